package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.Amounts;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FeedbackWarningsTest {
  private static final String STOCK =
      "items: [a, b, c]; set: {total: 90}; reward: {model: demand%s}; algorithm: {block: 1}";
  private static final String ADS =
      "items: [a, b]; set: {total: 10}; feedback: rewards; algorithm: {%s}";
  private static final long DAY = 86_400_000;

  @ParameterizedTest
  @ValueSource(strings = {"", ", censored: true"})
  void anEventForEachSaleBringsAWarningUntilRoundsAreWhole(String censored) {
    TestLearner tested = new TestLearner(STOCK.formatted(censored));
    for (int n = 0; n < 40; n++) {
      tested.feed(Event.of(Amounts.byName(Map.of(n % 5 == 0 ? "a" : "c", 1))));
      tested.restart();
    }
    assertThat(tested.last().warnings()).singleElement().asString().contains("algorithm.every");
    tested.feed(20, 1, 30);
    assertThat(tested.last().warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0.33, 0.33", "0.02, 0.02", "1, 0", "0.9, 0.05"})
  void sparseDemandBringsNone(double first, double others) {
    Random random = new Random(1);
    TestLearner tested = new TestLearner(STOCK.formatted(""));
    for (int n = 0; n < 1000; n++) {
      tested.feed(
          DoubleStream.of(first, others, others)
              .map(chance -> random.nextDouble() < chance ? 1 : 0)
              .toArray());
    }
    assertThat(tested.decisions).allMatch(decision -> decision.warnings().isEmpty());
  }

  /** Each day's spend comes first, and its outcomes some days later. On some days b has none. */
  private static TestLearner daily(String rest, int blankEvery, int delay) {
    TestLearner tested = new TestLearner(ADS.formatted("every: day") + rest, DAY / 2);
    for (int day = 0; day < 40; day++) {
      tested.feed(Event.of(Amounts.byName(Map.of())).withSpent(Amounts.inOrder(tested.plan())));
      if (day >= delay) {
        Map<String, Integer> values =
            day % blankEvery == 0 ? Map.of("a", 3) : Map.of("a", 3, "b", 4);
        tested.feed(Event.of(Amounts.byName(values)).withTime(tested.now - delay * DAY));
      }
      tested.now += DAY;
      tested.learner.accept(Input.TICK, tested.now);
      tested.restart();
    }
    return tested;
  }

  @Test
  void spendThatOftenHasNoOutcomeBringsAWarning() {
    assertThat(daily("", 3, 0).last().warnings())
        .singleElement()
        .asString()
        .contains("'b'", "reports.blank");
    assertThat(daily("; reports: {blank: zero}", 3, 0).last().warnings()).isEmpty();
    assertThat(daily("", 20, 9).decisions).allMatch(decision -> decision.warnings().isEmpty());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onlySpendThatAnEventNamesCounts(boolean namesBoth) {
    TestLearner tested = new TestLearner(ADS.formatted("block: 2"));
    for (int n = 0; n < 20; n++) {
      Amounts own = Amounts.byName(Map.of(n % 2 == 0 ? "a" : "b", 4 + n % 3));
      tested.feed(Event.of(own).withSpent(namesBoth ? Amounts.inOrder(tested.plan()) : own));
    }
    assertThat(tested.last().warnings()).hasSize(namesBoth ? 1 : 0);
  }
}
