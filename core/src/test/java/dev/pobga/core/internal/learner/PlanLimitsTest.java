package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.gradient.Exploration;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.publish.PublishedPlans;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.OwnSet;
import dev.pobga.core.internal.set.Pieces;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Polyhedron;
import dev.pobga.core.internal.set.PriceSearch;
import dev.pobga.core.internal.set.Refill;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code min_if_used}, a group's {@code min} and units on every kind of set come to. */
class PlanLimitsTest {
  private static final String FLOW =
      "kind: flow, source: s, sink: t, total: 10, edges: [{item: a, from: s, to: u}, {item: b,"
          + " from: u, to: t}, {item: c, from: s, to: v}, {item: d, from: v, to: t}]";

  private static Spec spec(String set) {
    return TestLearner.spec(TestShops.ITEMS + "set: {" + set + "}");
  }

  private static double[] plain(Spec spec, double... point) {
    return new PlanPublisher(spec, "test").plain(point);
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" +", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  private static RoundLimits limits(double total, String min, String max) {
    return new RoundLimits(
        total, numbers(min.replace("-", "NaN")), numbers(max.replace("-", "NaN")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          total: 900, min_if_used: 100                                   | 49 51 100 0     | 0 100 100 0
          total: 200, min_if_used: 100                                   | 48 49 51 52     | 0 0 100 100
          total: 100, min_if_used: 100                                   | 24 25 27 24     | 0 0 100 0
          total: 900, min_if_used: 100, groups: [{items: [a, b, c], max: 120}] | 39 41 40 200 | 0 120 0 200
          total: 1000, min_if_used: 100, max: {a: 970, c: 0, d: 0}, spend: exactly | 970 30 0 0      | 900 100 0 0
          total: 900, min_if_used: 100, min: {a: 1}                      | 0 0 0 0         | 100 0 0 0
          total: 900, min_if_used: 100, unit: 30                         | 70 20 0 0       | 120 0 0 0
          total: 100, unit: {a: 10}                                      | 18 82 0 0       | 20 80 0 0
          total: 100, unit: {a: 10, b: 4}                                | 11 7 0.5 0      | 10 8 0.5 0
          total: 100, unit: 10, groups: [{items: [a, b], min: 22}]       | 13 9 0 0        | 20 10 0 0
          total: 100, unit: 7, spend: exactly, groups: [{items: [a], min: 22}] | 22 78 0 0 | 28 70 0 0
          """)
  void aPointIsPublishedAs(String set, String point, String plan) {
    assertThat(plain(spec(set), numbers(point))).containsExactly(numbers(plan), within(1e-4));
  }

  @Test
  void aWholeFlowIsConserved() {
    assertThat(plain(spec(FLOW + ", unit: 1"), 3.6, 3.6, 6.4, 6.4)).containsExactly(4, 4, 6, 6);
    assertThat(plain(spec(FLOW + ", unit: {a: 3, d: 2}"), 4.6, 4.6, 5.4, 5.4))
        .containsExactly(new double[] {6, 6, 4, 4}, within(1e-9));
  }

  @Test
  void graphsTakeFloorsForARound() {
    Polyhedron set =
        (Polyhedron) spec(FLOW).limitedTo(limits(Double.NaN, "- 3 - -", "- - - -")).set();
    double[] plan = new double[4];
    set.maximise(new double[] {-5, -5, 1, 1}, plan);
    assertThat(plan).containsExactly(3, 3, 7, 7);
    double[][] lengths = {{10}, {7}, {4, 6}, {10}};
    assertThat(set.maximise(new Pieces(lengths, new double[][] {{0}, {1}, {2, 0}, {0}})))
        .containsExactly(6, 6, 4, 4);
    assertThatThrownBy(() -> spec(FLOW).limitedTo(limits(Double.NaN, "6 - 6 -", "- - - -")))
        .hasMessageContaining("minimums of 'a', 'c'");
  }

  @Test
  void aCapOrTotalUnderTheMinimumGivesNothing() {
    Spec spec = spec("total: 900, min_if_used: 100, min: {a: 100}, spend: exactly");
    assertThat(plain(spec.limitedTo(limits(Double.NaN, "- - - -", "99 - 0 0")), 900, 0, 0, 0))
        .containsExactly(0, 900, 0, 0);
    assertThat(plain(spec.limitedTo(RoundLimits.ofTotal(99, 4)), 900, 0, 0, 0)).containsOnly(0);
    Spec flow = spec(FLOW + ", min_if_used: 4").limitedTo(RoundLimits.ofTotal(3, 4));
    assertThat(plain(flow, flow.set().even())).containsOnly(0);
  }

  @Test
  void aGroupsFloorBindsUntilItsItemsAreClosed() {
    TestLearner tested =
        TestShops.learner(
            "set: {total: 100, groups: [{name: brand, items: [a, b], min: 30}]}; reward: {model:"
                + " demand}; algorithm: {every: day}");
    for (int day = 0; day < 60; day++) {
      TestShops.play(tested, 1, 1, 90, 90);
    }
    assertThat(tested.plan()[0] + tested.plan()[1]).isBetween(30 - 1e-9, 31.0);
    assertThat(tested.last().explanation().binding()).contains("total", "group_min:brand");
    assertThat(tested.last().explanation().worth()).isCloseTo(1, within(0.01));
    TestShops.announce(tested, TestShops.max(60, "a", 0));
    assertThat(tested.plan()[1]).isGreaterThan(30 - 1e-9);
    TestShops.announce(tested, TestShops.max(60, "b", 0));
    assertThat(tested.plan()).startsWith(0, 0);
    assertThat(Vectors.sum(tested.plan())).isCloseTo(100, within(1e-6));
    TestShops.announce(tested, TestShops.total(60, 0));
    assertThat(tested.plan()).containsOnly(0);
  }

  @Test
  void nestedFloorsMatchTheLp() {
    Polyhedron set =
        (Polyhedron)
            spec("total: 100, cost: {a: 2, c: 0.5}, max: {b: 9}, groups: [{items: [a, b], min: 20,"
                    + " max: 50}, {items: [a, b, c], min: 45, max: 70}]")
                .set();
    Random random = new Random(1);
    double[] greedy = new double[4];
    double[] general = new double[4];
    for (int n = 0; n < 100; n++) {
      double[] direction = random.doubles(4, -1, 1).toArray();
      set.maximise(direction, greedy);
      set.generalOracle().accept(direction, general);
      assertThat(set.contains(greedy, 1e-12)).isTrue();
      assertThat(Vectors.dot(direction, greedy))
          .isCloseTo(Vectors.dot(direction, general), within(1e-7));
      // No member lies further along the way from the nearest one to the point.
      double[] point = random.doubles(4, -20, 80).toArray();
      set.project(point, Vectors.filled(4, 1), greedy);
      Vectors.addScaled(point, -1, greedy);
      assertThat(set.contains(greedy, 1e-9)).isTrue();
      assertThat(set.gap(point, greedy)).isLessThan(1e-6);
    }
  }

  @Test
  void aSetOfYourOwnIsJitteredWithinItself() {
    PlanSet set = new OwnSet(spec("total: 100").set(), 4, "own");
    double[] base = {40, 30, 20, 10};
    double[] low = {36, 27, 18, 9};
    double[] high = {44, 33, 22, 11};
    double[] plan =
        set.within(new double[] {44, 33, 18, 9}, low, high, new Refill(base, false, false));
    assertThat(set.keeps(plan)).isTrue();
    IntStream.range(0, 4).forEach(i -> assertThat(plan[i]).isBetween(low[i], high[i]));
    assertThat(plan[2]).isLessThan(19);
  }

  @Test
  void aLearnersOwnMovesAreKept() {
    Exploration moves = new Exploration(0.2, 0.01, new double[] {1.2, 1, 0.8, 1});
    PublishedPlans plans =
        new PlanPublisher(spec("total: 600, min_if_used: 100"), "test")
            .publish(new double[] {100, 0, 400, 100}, moves, null, false, 1);
    assertThat(plans.base()).containsExactly(100, 0, 400, 100);
    assertThat(plans.plan()).containsExactly(120, 0, 320, 100);
  }

  @Test
  void aSwitchWinsOverTheGuardWhichHoldsOtherwise() {
    PlanPublisher publisher =
        new PlanPublisher(
            TestLearner.spec(
                TestShops.ITEMS
                    + "set: {total: 1000, min_if_used: 100}; guard: {max_change: 0.05}"),
            "test");
    double[] point = {0, 300, 200, 0};
    double[] plan = {230, 0, 200, 0};
    for (String expected :
        List.of("180 100 200 0", "130 150 200 0", "0 200 200 0", "0 250 200 0")) {
      plan = publisher.publish(point, Exploration.NONE, plan, false, 1).plan();
      assertThat(plan).containsExactly(numbers(expected));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"feedback: rewards", "reward: {model: demand, censored: true}"})
  void anItemAtNothingIsTriedAndTakenUp(String feedback) {
    TestLearner tested =
        TestShops.learner(
            "set: {total: 400, min_if_used: 60}; algorithm: {every: day, start: {a: 200, b: 200}}; "
                + feedback);
    double[] demand = {100, 100, 200, 0};
    int lateTrials = 0;
    for (int day = 0; day < 300; day++) {
      double[] plan = tested.learner.played();
      lateTrials += day >= 100 && plan[3] > 0 ? 1 : 0;
      TestShops.play(
          tested, IntStream.range(0, 4).mapToDouble(i -> Math.min(plan[i], demand[i])).toArray());
    }
    double[] base = tested.last().base().length > 0 ? tested.last().base() : tested.plan();
    assertThat(base[2]).isGreaterThan(150);
    assertThat(base[3]).isZero();
    assertThat(lateTrials).isBetween(1, 30);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        FLOW,
        FLOW + ", unit: 0.5",
        "total: 10, groups: [{items: [a, b], max: 9}, {items: [b, c], max: 9}]"
      })
  void rewardsAreLearntBeyondBudgets(String set) {
    TestLearner tested =
        TestShops.learner("set: {" + set + "}; feedback: rewards; algorithm: {every: day}");
    double[] worth = {2, 2, 1, 1};
    for (int day = 0; day < 150; day++) {
      double[] plan = tested.learner.played();
      TestShops.play(
          tested, IntStream.range(0, 4).mapToDouble(i -> worth[i] * Math.sqrt(plan[i])).toArray());
    }
    double[] base = tested.last().base();
    assertThat(base[0] / (base[0] + base[2])).isCloseTo(0.8, within(0.07));
  }

  /** The figures in docs/explanation/planning-within-a-set.md. The minimum is in even shares. */
  @ParameterizedTest
  @CsvSource({"0.5, 0.9999, 0.998", "1, 0.998, 0.978", "2, 0.995, 0.916"})
  void switchingIsNearlyAsGoodAsTryingEveryWay(double shares, double mean, double worst) {
    int items = 8;
    double least = 100 * shares;
    Spec spec =
        TestLearner.spec(
            "items: [a, b, c, d, e, f, g, h]; set: {total: 800, min_if_used: " + least + "}");
    DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
    Random random = new Random(3);
    for (int n = 0; n < 100; n++) {
      double[] slope = random.doubles(items, 0.5, 3).toArray();
      double[] scale = random.doubles(items, 30, 300).toArray();
      PriceSearch.Amounts amounts = (i, price) -> scale[i] * Math.log(slope[i] / price);
      ToDoubleFunction<double[]> reward =
          plan ->
              IntStream.range(0, items)
                  .mapToDouble(i -> -slope[i] * scale[i] * Math.expm1(-plan[i] / scale[i]))
                  .sum();
      double best = 0;
      for (int way = 1; way < 1 << items; way++) {
        if (Integer.bitCount(way) * least <= 800) {
          int on = way;
          double[] held =
              IntStream.range(0, items).mapToDouble(i -> (on >> i & 1) * least).toArray();
          double[] caps = Arrays.stream(held).map(floor -> floor > 0 ? 800 : 0).toArray();
          best =
              Math.max(
                  best,
                  reward.applyAsDouble(
                      PriceSearch.best(
                          (Budget) spec.set().limitedTo(new RoundLimits(Double.NaN, held, caps)),
                          amounts,
                          3,
                          30)));
        }
      }
      ratios.accept(
          reward.applyAsDouble(plain(spec, PriceSearch.best(spec.budget(), amounts, 3, 30)))
              / best);
    }

    assertThat(ratios.getAverage()).isGreaterThan(mean);
    assertThat(ratios.getMin()).isGreaterThan(worst);
    assertThat(ratios.getMax()).isLessThan(1 + 1e-6);
  }
}
