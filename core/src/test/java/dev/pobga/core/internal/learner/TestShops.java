package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.outlook.Outlook;
import java.time.LocalDate;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Four shops' daily demand, and the means to take a learner through their days. */
final class TestShops {
  static final long DAY = 86_400_000;

  /** A Monday. */
  static final long FIRST_DAY = LocalDate.of(2026, 1, 5).toEpochDay();

  static final String ITEMS = "items: [a, b, c, d]; ";

  private TestShops() {}

  /** Shop a is busy on weekdays and shop b at weekends, by the given share; the rest are steady. */
  static double[][] demand(int days, double weekly, long seed) {
    Random random = new Random(seed * 7919 + 13);
    double[][] demand = new double[days][];
    for (int day = 0; day < days; day++) {
      double shift = day % 7 < 5 ? weekly : -weekly;
      double[] means = {40 * (1 + shift), 30 * (1 - shift), 20, 10};
      demand[day] =
          IntStream.range(0, 4)
              .mapToDouble(i -> means[i] * Math.exp(0.15 * random.nextGaussian()))
              .toArray();
    }
    return demand;
  }

  static TestLearner learner(String spec) {
    return new TestLearner(spec.startsWith("items:") ? spec : ITEMS + spec, FIRST_DAY * DAY);
  }

  static String date(long day) {
    return LocalDate.ofEpochDay(FIRST_DAY + day).toString();
  }

  static Outlook total(long day, double total) {
    return new Outlook(date(day), null, null, total, null, null, Map.of());
  }

  static Outlook max(long day, String item, double max) {
    return new Outlook(
        date(day), null, null, null, null, Amounts.byName(Map.of(item, max)), Map.of());
  }

  static Outlook feature(long day, String name, String item, double value) {
    return new Outlook(
        date(day), null, null, null, null, null, Map.of(name, Amounts.byName(Map.of(item, value))));
  }

  static void announce(TestLearner tested, Outlook outlook) {
    tested.learner.accept(new Input.NewOutlook(outlook), tested.now);
  }

  /** Plays the present day, closes it, and returns the plan that was played. */
  static double[] play(TestLearner tested, double... demand) {
    double[] plan = tested.learner.played();
    boolean sales = tested.learner.spec().censored();
    tested.feed(
        IntStream.range(0, demand.length)
            .mapToDouble(i -> sales ? Math.min(plan[i], demand[i]) : demand[i])
            .toArray());
    close(tested);
    return plan;
  }

  static void close(TestLearner tested) {
    if (tested.learner.deadline() != Learner.NEVER) {
      tested.now = tested.learner.deadline();
      tested.learner.accept(Input.TICK, tested.now);
    }
  }

  /** What the plans from a given day on lose against knowing each day's demand. */
  static double loss(String spec, double[][] demand, int from) {
    TestLearner tested = learner(spec);
    double loss = 0;
    for (int day = 0; day < demand.length; day++) {
      double[] plan = play(tested, demand[day]);
      double sold = 0;
      double wanted = 0;
      for (int i = 0; i < plan.length; i++) {
        sold += Math.min(plan[i], demand[day][i]);
        wanted += demand[day][i];
      }
      loss += day < from ? 0 : Math.min(wanted, tested.learner.spec().set().total()) - sold;
    }
    return loss;
  }
}
