package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.outlook.Outlook;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A daily learner of three campaigns that each earn {@code height * size * log(1 + spend / (100
 * size))}.
 */
final class TestAccount {
  static final long DAY = 86_400_000;
  static final double[] HEIGHTS = {300, 500, 800};

  /** 1 September 2026, a Tuesday, in days since 1970. */
  static final long SEPTEMBER = LocalDate.of(2026, 9, 1).toEpochDay();

  final TestLearner run;
  long today;

  /** Starts on a day, with these keys beside the items and the calendar. */
  TestAccount(String keys, long day) {
    today = day;
    run = new TestLearner(spec(keys), day * DAY + DAY / 24);
  }

  static String spec(String keys) {
    return "items: [a, b, c]; algorithm: {every: day}; "
        + (keys.contains("feedback") || keys.contains("reward:") ? "" : "feedback: rewards; ")
        + keys;
  }

  /** An account on the first of September, which has been told of 60 days of varied spend. */
  static TestAccount withHistory(String keys) {
    TestAccount account = new TestAccount(keys, SEPTEMBER - 1);
    Random random = new Random(1);
    for (long day = SEPTEMBER - 60; day < SEPTEMBER; day++) {
      double[] spent = random.doubles(3, 40, 500).toArray();
      account.run.feed(
          report(day, spent, earned(spent, 1))
              .withPlanned(Amounts.inOrder(spent))
              .withReported(SEPTEMBER * DAY));
    }
    account.nextDay();
    return account;
  }

  static double[] earned(double[] spent, double size) {
    return IntStream.range(0, 3)
        .mapToDouble(i -> HEIGHTS[i] * size * Math.log1p(spent[i] / 100 / size))
        .toArray();
  }

  /** The spend at which each campaign's last unit returns this much. */
  static double[] best(double price) {
    return Arrays.stream(HEIGHTS).map(height -> Math.max(0, height / price - 100)).toArray();
  }

  static Event report(long day, double[] spent, double[] values) {
    return Event.of(values).withSpent(Amounts.inOrder(spent)).withTime(day * DAY);
  }

  void nextDay() {
    run.now = ++today * DAY + DAY / 24;
    run.learner.accept(Input.TICK, run.now);
  }

  /** Spends this much today, reports it at midnight, and goes on to tomorrow. */
  double[] spend(double[] spent, double size) {
    run.feed(report(today, spent, earned(spent, size)).withReported((today + 1) * DAY));
    nextDay();
    return spent;
  }

  /** Spends each budget as the function says. */
  double[] play(IntToDoubleFunction spent) {
    return spend(IntStream.range(0, 3).mapToDouble(spent).toArray(), 1);
  }

  double plan(int item) {
    return run.plan()[item];
  }

  void outlook(long day, Double total, Map<String, Double> features) {
    Map<String, Amounts> given = new HashMap<>();
    features.forEach((name, value) -> given.put(name, Amounts.inOrder(new double[] {value})));
    run.learner.accept(
        new Input.NewOutlook(
            new Outlook(Long.toString(day * DAY), null, null, total, null, null, given)),
        run.now);
  }
}
