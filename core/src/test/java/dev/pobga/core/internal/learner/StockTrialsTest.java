package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.Amounts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Daily sales of whole units, in which the last store is the new one. */
class StockTrialsTest {
  private static final long DAY = 86_400_000;

  private static String spec(int stores, int total, String rest) {
    return "items: %s; set: {total: %d, unit: 1}; reward: {model: demand, censored: true}; algorithm: {every: day}; %s"
        .formatted(IntStream.range(0, stores).mapToObj(i -> "s" + i).toList(), total, rest);
  }

  /** Returns each day's plan. As from a till, a store that sold nothing is left out if asked. */
  private static List<double[]> play(
      TestLearner tested, int days, IntToDoubleFunction demand, boolean till) {
    List<double[]> plans = new ArrayList<>();
    for (int day = 0; day < days; day++) {
      double[] plan = tested.learner.played();
      plans.add(plan);
      assertThat(tested.learner.spec().set().keeps(plan)).isTrue();
      double[] sales =
          IntStream.range(0, plan.length)
              .mapToDouble(i -> Math.min(plan[i], demand.applyAsDouble(i)))
              .map(sold -> till && sold == 0 ? Double.NaN : sold)
              .toArray();
      tested.feed(Event.of(Amounts.reported(tested.learner.spec().items(), sales)));
      tested.now += DAY;
      tested.learner.accept(Input.TICK, tested.now);
      if (day % 3 == 0) {
        tested.restart();
      }
    }
    return plans;
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "forecast: {}"})
  void everyStoreIsTriedInItsFirstWeekThoughAllThatIsStockedSells(String rest) {
    TestLearner tested = new TestLearner(spec(20, 8, rest), DAY / 2);
    List<double[]> week = play(tested, 7, store -> 4, false);
    assertThat(IntStream.range(0, 20))
        .allMatch(store -> week.stream().anyMatch(plan -> plan[store] > 0));

    play(tested, 30, store -> 4, false);
    tested.revise(spec(21, 8, rest));
    assertThat(play(tested, 7, store -> 4, true)).anyMatch(plan -> plan[20] > 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "forecast: {}"})
  void oneThatWasListedLongBeforeItSoldIsTriedWeeklyAndThenStocked(String rest) {
    Random random = new Random(1);
    TestLearner tested = new TestLearner(spec(5, 40, rest), DAY / 2);
    List<double[]> before =
        play(tested, 80, store -> store == 4 ? 0 : 6 + random.nextInt(12), false);
    assertThat(before.stream().skip(40).mapToDouble(plan -> plan[4]).average().orElseThrow())
        .isLessThan(0.5);

    List<double[]> after = play(tested, 35, store -> 6 + random.nextInt(12), false);
    assertThat(after.subList(0, 7)).anyMatch(plan -> plan[4] > 0);
    assertThat(after.get(34)[4]).isGreaterThan(3);
  }

  @Test
  void manyDeadStoresShareAFewTrials() {
    TestLearner tested = new TestLearner(spec(60, 20, ""), DAY / 2);
    List<double[]> plans = play(tested, 160, store -> store < 20 ? 1 : 0, false);
    assertThat(
            plans.stream().skip(60).mapToDouble(plan -> Arrays.stream(plan).skip(20).sum()).sum())
        .isBetween(10.0, 30.0);
    assertThat(tested.plansHash()).isEqualTo(-1904772138249709951L);
  }

  @Test
  void noExplorationMeansNoTrials() {
    TestLearner tested = new TestLearner(spec(20, 8, "guard: {explore: 0}"), DAY / 2);
    assertThat(play(tested, 14, store -> 4, false)).allMatch(plan -> plan[19] == 0);
  }
}
