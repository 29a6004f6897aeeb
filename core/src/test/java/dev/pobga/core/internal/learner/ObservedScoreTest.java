package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.gain.Gain;
import dev.pobga.core.internal.state.Pages;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ObservedScoreTest {
  private static final long DAY = 86_400_000;
  private static final String SHOPS = "items: [a, b]; set: {total: 10}; ";
  private static final String DEMAND = SHOPS + "reward: {model: demand}; ";
  private static final String DAILY = DEMAND + "algorithm: {every: day, start: {a: 2, b: 8}}";

  static Gain gain(TestLearner test) {
    return requireNonNull(test.learner.gain());
  }

  static Gain.Against against(TestLearner test, String rival) {
    return requireNonNull(gain(test).against().get(rival));
  }

  static void endDay(TestLearner test) {
    test.now = test.learner.deadline();
    test.learner.accept(Input.TICK, test.now);
  }

  /** Returns the learner to a copy of its earlier pages, as the service does. */
  static TestLearner rolledBack(TestLearner test, Pages.InMemory earlier) {
    TestLearner back = new TestLearner(test.learner.spec(), test.now);
    earlier.forEach(back.pages::write);
    back.learner = Learner.restore(test.learner.spec(), "test", back.pages, back);
    back.learner.replace(test.learner, false, test.now);
    return back;
  }

  static Pages.InMemory copyOfPages(TestLearner test) {
    test.learner.save();
    Pages.InMemory copy = new Pages.InMemory();
    ((Pages.InMemory) test.pages).forEach(copy::write);
    return copy;
  }

  private static void day(TestLearner test, double... demand) {
    test.feed(demand);
    endDay(test);
  }

  @Test
  void eachRivalIsScoredOnThePlanThatItWouldHaveMade() {
    TestLearner test = new TestLearner(DAILY);
    test.feed(9, 1);
    assertThat(test.learner.gain()).isNull();
    endDay(test);
    double second = Math.min(9, test.plan()[0]) + Math.min(1, test.plan()[1]);
    day(test, 9, 1);

    assertThat(gain(test).rounds()).isEqualTo(2);
    assertThat(gain(test).earned()).isCloseTo(3 + second, within(1e-9));
    assertThat(against(test, Gain.START).earned()).isCloseTo(3 + 3, within(1e-9));
    assertThat(against(test, Gain.EVEN).earned()).isCloseTo(6 + 6, within(1e-9));
    assertThat(against(test, Gain.RESOLVER).earned()).isCloseTo(3 + 10, within(1e-9));
  }

  @Test
  void aRestatedReportReplacesEvenAWildScore() {
    TestLearner test =
        new TestLearner(
            SHOPS
                + "reward: {model: saturation, scale: 5}; algorithm: {every: day}; reports: {mode:"
                + " replace}");
    day(test, 1e25, 1);
    day(test, 2, 1);
    test.feed(Event.of(4, 1).withTime(0));
    endDay(test);

    assertThat(gain(test).rounds()).isEqualTo(2);
    assertThat(against(test, Gain.EVEN).earned()).isCloseTo(8 * -Math.expm1(-1), within(1e-9));
  }

  @Test
  void aLateReportMeetsThePlansOfItsOwnDayAndOneFromBeforeTheLearnerIsNotScored() {
    TestLearner test = new TestLearner(DAILY, 10 * DAY);
    endDay(test);
    test.revise(DAILY.replace("total: 10", "total: 100"));
    test.feed(Event.of(9, 1).withTime(10 * DAY));
    test.feed(Event.of(9, 1).withTime(5 * DAY));
    endDay(test);

    assertThat(gain(test).summary())
        .isEqualTo(
            "Over 1 day these plans earned 3 (50.0%) less than the even split, and the same as the"
                + " starting plan.");
  }

  @Test
  void afterASellOutTheGainIsARange() {
    TestLearner test = new TestLearner(DAILY.replace("demand}", "demand, censored: true}"));
    double[] stock = test.plan();
    day(test, stock[0], 7);

    // The even split had 5 of a, which sells from 2 to 5 of them, and would have sold 5 of b.
    assertThat(gain(test).lowerBound()).isTrue();
    assertThat(against(test, Gain.EVEN).gain()).isCloseTo(-1, within(0.01));
    assertThat(against(test, Gain.EVEN).atMost()).isCloseTo(2, within(0.01));
    assertThat(gain(test).summary()).contains("between 0.997 less and 2 more than the even split");
  }

  @Test
  void shadowModeScoresTheProposal() {
    TestLearner shadow = new TestLearner(DAILY + "; guard: {shadow: true}");
    TestLearner live = new TestLearner(DAILY);
    for (int day = 0; day < 20; day++) {
      day(shadow, 9, 1);
      day(live, 9, 1);
    }
    assertThat(gain(shadow).earned()).isCloseTo(gain(live).earned(), within(1e-9));
    assertThat(gain(shadow).summary()).contains("the proposed plans would have earned");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "algorithm: {block: 3}",
        "algorithm: {block: 25}",
        "algorithm: {every: day, late_blocks: 4}",
        "algorithm: {every: day}; forecast: {lead: 2}",
        "algorithm: {block: 1}; forecast: {lead: 1}"
      })
  void restartsChangeNothing(String rest) {
    TestLearner steady = new TestLearner(DEMAND + rest);
    TestLearner restarted = new TestLearner(DEMAND + rest);
    Random random = new Random(1);
    for (int n = 0; n < 90; n++) {
      double[] demand = {9 * random.nextDouble(), 3 * random.nextDouble()};
      for (TestLearner test : List.of(steady, restarted)) {
        test.feed(demand);
        if (rest.contains("every")) {
          endDay(test);
        }
      }
      restarted.restart();
    }
    assertThat(gain(restarted)).isEqualTo(gain(steady));
    assertThat(gain(steady).rounds()).isEqualTo(90);
    assertThat(gain(steady).against().containsKey(Gain.RESOLVER)).isEqualTo(!rest.contains("25"));
  }

  @Test
  void theResolverKeepsOnePageForEachRoundOfItsWindowHoweverOftenItIsSaved() {
    TestLearner steady = new TestLearner(DEMAND + "algorithm: {block: 1}");
    TestLearner restarted = new TestLearner(steady.learner.spec(), 0);
    Random random = new Random(1);
    for (int n = 1; n <= 300; n++) {
      double[] demand = {9 * random.nextDouble(), 3 * random.nextDouble()};
      steady.feed(demand);
      restarted.feed(demand);
      if (random.nextInt(n < 150 ? 3 : 25) == 0) {
        restarted.restart();
      }
    }
    assertThat(gain(restarted)).isEqualTo(gain(steady));
    assertThat(copyOfPages(restarted).all(Pages.Kind.RESOLVER_ROUND)).hasSize(28);
    restarted.revise(DEMAND + "algorithm: {block: 25}");
    assertThat(copyOfPages(restarted).all(Pages.Kind.RESOLVER_ROUND)).isEmpty();
  }

  @Test
  void aLearnerStoredWithoutAScoreStartsOneAndClaimsNothingOverAResolverThatKnowsLess() {
    TestLearner test = new TestLearner(DAILY);
    for (int day = 0; day < 30; day++) {
      day(test, 9, 1);
    }
    Pages.InMemory released = new Pages.InMemory();
    copyOfPages(test)
        .forEach(
            (kind, number, bytes) -> {
              if (kind != Pages.Kind.OBSERVED_SCORE && kind != Pages.Kind.RESOLVER_ROUND) {
                released.write(kind, number, bytes);
              }
            });
    test.learner = Learner.restore(test.learner.spec(), "test", released, test);
    assertThat(test.learner.gain()).isNull();
    day(test, 9, 1);

    assertThat(gain(test).rounds()).isEqualTo(1);
    assertThat(against(test, Gain.START).earned()).isCloseTo(3, within(1e-9));
    assertThat(against(test, Gain.RESOLVER).gain()).isZero();
  }

  @Test
  void aRollbackTakesBackTheScoreAndAResentDayMeetsThePlanThatWasInForce() {
    TestLearner test = new TestLearner(DAILY);
    day(test, 9, 1);
    Gain first = gain(test);
    Pages.InMemory earlier = copyOfPages(test);
    day(test, 0, 50);
    double[] third = test.plan();
    day(test, 0, 50);

    TestLearner back = rolledBack(test, earlier);
    assertThat(gain(back)).isEqualTo(first);
    back.feed(Event.of(9, 0).withTime(2 * DAY));
    endDay(back);
    assertThat(gain(back).earned()).isCloseTo(3 + third[0], within(1e-9));
  }

  @Test
  void aHeldPlanIsScoredAndTheTotalOutlastsAChangeOfItemsAndCalendar() {
    TestLearner test = new TestLearner(DAILY);
    test.learner.accept(new Input.Pause(Map.of("a", 10.0, "b", 0.0)), 0);
    day(test, 9, 1);
    test.revise(DEMAND.replace("[a, b]", "[c, a]") + "algorithm: {block: 1}");
    test.restart();
    test.feed(Event.of(1, 9).withRevision(2));

    assertThat(gain(test).earned()).isEqualTo(18);
    assertThat(against(test, Gain.EVEN).earned()).isEqualTo(12);
  }

  @Test
  void aLongStreamOfEventsLosesItsResolverAndKeepsItsScore() {
    TestLearner test = new TestLearner(DEMAND + "algorithm: {block: 10}");
    test.repeat(9_999, 9, 1);
    assertThat(gain(test).against()).containsKey(Gain.RESOLVER);
    test.repeat(6, 9, 1);
    test.restart();

    assertThat(gain(test).against()).containsOnlyKeys(Gain.START, Gain.EVEN);
    assertThat(against(test, Gain.EVEN).earned()).isCloseTo(6 * 10_005, within(1e-4));
  }

  @Test
  void aSumHasOnlyTheRivalsThatAllItsLearnersHave() {
    TestLearner small = new TestLearner(DEMAND + "algorithm: {block: 1, start: {a: 8, b: 2}}");
    TestLearner large = new TestLearner(DEMAND + "algorithm: {block: 50, start: {a: 7, b: 3}}");
    small.feed(9, 1);
    large.feed(9, 1);
    Gain sum = Gain.sums(List.of(gain(small), gain(large))).get(0);

    assertThat(sum.against()).containsOnlyKeys(Gain.START, Gain.EVEN);
    assertThat(sum.summary())
        .startsWith("Over 2 rounds of 2 learners these plans earned 5 (41.7%) more than the even");
  }
}
