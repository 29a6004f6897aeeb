package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small inputs of the kinds that break online learners. Outliers are in OutlierAndLateTest. */
class LearningPitfallsTest {
  private static final String ITEMS = "items: [a, b, c]; set: {total: 3}; ";

  private static Event named(Map<String, Number> values) {
    return Event.of(Amounts.byName(values));
  }

  private static double curve(TestLearner tested, int item, double amount) {
    return tested.learner.fit().curves().at(item, amount);
  }

  @Test
  void itemsAreMatchedByNameAndAnUnknownOneIsRejectedByName() {
    TestLearner inOrder = new TestLearner(ITEMS + "feedback: gradients");
    TestLearner byName = new TestLearner(ITEMS + "feedback: gradients");
    inOrder.feed(1, 0, 3);
    assertThatThrownBy(() -> byName.feed(named(Map.of("a", 9, "z", 1))))
        .hasMessageContaining("'z', which is not an item");
    byName.feed(Event.of(new Amounts(new String[] {"c", "a"}, new double[] {3, 1})));
    assertThat(byName.transcript()).isEqualTo(inOrder.transcript());
  }

  @ParameterizedTest
  @CsvSource({"rewards, 0", "rewards, 1", "rewards, 40", "totals, 0", "totals, 40"})
  void anOutlyingOutcomeIsClippedOrForgotten(String feedback, int before) {
    TestLearner tested = new TestLearner(ITEMS + "feedback: " + feedback);
    for (int n = 0; n < 600; n++) {
      double[] plan = tested.plan();
      double[] rewards = {
        n == before ? 1e200 : Math.sqrt(plan[0]), Math.sqrt(plan[1]), 2 * Math.sqrt(plan[2])
      };
      tested.feed(
          feedback.equals("totals") ? Event.ofTotal(Vectors.sum(rewards)) : Event.of(rewards));
    }
    double[] base = tested.last().base();
    // The best plan, (0.5, 0.5, 2), earns sqrt(18), and the even split 0.94 of that.
    assertThat((Math.sqrt(base[0]) + Math.sqrt(base[1]) + 2 * Math.sqrt(base[2])) / Math.sqrt(18))
        .isGreaterThan(0.99);
  }

  @Test
  void onePlatformsReportsLeaveTheOthersCurvesUntouched() {
    TestLearner tested = new TestLearner(ITEMS + "feedback: rewards");
    tested.repeat(20, 1, 2, 3);
    double[] before = tested.learner.fit().curves().heights().clone();
    for (int n = 0; n < 500; n++) {
      tested.feed(named(Map.of("a", 5)));
    }
    double[] after = tested.learner.fit().curves().heights();
    assertThat(Arrays.copyOfRange(after, before.length / 3, before.length))
        .containsExactly(Arrays.copyOfRange(before, before.length / 3, before.length));
    assertThat(curve(tested, 0, tested.plan()[0])).isCloseTo(5, within(0.5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"feedback: rewards", "reward: {model: demand, censored: true}"})
  void anItemThatIsNeverReportedKeepsItsShare(String kind) {
    TestLearner tested = new TestLearner(ITEMS + kind);
    for (int n = 0; n < 200; n++) {
      tested.feed(named(Map.of("a", tested.plan()[0], "b", 0)));
    }
    assertThat(tested.plan()[1]).isLessThan(0.1);
    assertThat(tested.plan()[2]).isGreaterThan(0.6);
  }

  @Test
  void negativeGradientsAndRewardsAreUsedAndNegativeDemandIsRefused() {
    TestLearner gradients = new TestLearner(ITEMS + "feedback: gradients");
    gradients.feed(-1, 0, 0);
    assertThat(gradients.plan()[0]).isLessThan(1);

    TestLearner rewards =
        new TestLearner(ITEMS + "feedback: rewards; guard: {explore: 0}; algorithm: {block: 200}");
    for (int n = 0; n < 200; n++) {
      rewards.feed(n % 2 == 0 ? 3 : -1, 1, 1);
    }
    assertThat(curve(rewards, 0, 1)).isCloseTo(1, within(0.05));

    assertThatThrownBy(() -> new TestLearner(ITEMS + "reward: {model: demand}").feed(-1, 0, 0))
        .hasMessageContaining("zero or more");
  }

  @Test
  void aLateEventIsTiedToThePlanThatItMeasured() {
    String spec = ITEMS + "feedback: rewards; algorithm: {block: 4, max_wait: 1s}";
    List<Function<TestLearner, Event>> fourths =
        List.of(
            tested ->
                Event.of(1, 2, 3).withSpent(Amounts.inOrder(tested.decisions.get(0).amounts())),
            tested -> Event.of(1, 2, 3).withBlock(1),
            tested -> Event.of(1, 2, 3).withTime(500),
            tested -> Event.of(1, 2, 3));
    List<double[]> plans = new ArrayList<>();
    for (Function<TestLearner, Event> fourth : fourths) {
      TestLearner tested = new TestLearner(spec);
      tested.repeat(3, 1, 2, 3);
      tested.now = 1000;
      tested.learner.accept(Input.TICK, tested.now);
      assertThat(tested.last().reason()).isEqualTo(Reason.MAX_WAIT);
      tested.restart();
      tested.feed(fourth.apply(tested));
      tested.learner.accept(Input.TICK, 2000);
      plans.add(tested.plan());
    }
    assertThat(plans.get(0))
        .isEqualTo(plans.get(1))
        .isEqualTo(plans.get(2))
        .isNotEqualTo(plans.get(3));
  }

  @Test
  void anOutcomeTooOldToPairIsRejectedUnlessItSaysWhatWasSpent() {
    TestLearner tested = new TestLearner(ITEMS + "feedback: rewards; algorithm: {late_blocks: 5}");
    tested.repeat(6, 1, 2, 3);
    Event old = named(Map.of("b", 2)).withBlock(1).withId("e1");
    assertThatThrownBy(() -> tested.feed(old)).hasMessageContainingAll("too old to pair", "'b'");
    assertThat(tested.feed(Event.of(1, 2, 3).withBlock(2))).isTrue();
    assertThat(tested.feed(old.withSpent(Amounts.byName(Map.of("b", 1))))).isTrue();
  }

  @Test
  void oneIdSentTwiceCountsOnce() {
    TestLearner tested = new TestLearner(ITEMS + "feedback: rewards");
    assertThat(
            List.of(
                tested.feed(Event.of(1, 2, 3).withId("e")),
                tested.feed(Event.of(1, 2, 3).withId("e"))))
        .containsExactly(true, false);
    assertThat(tested.decisions).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rewards", "gradients"})
  void readsChangeNothing(String feedback) {
    TestLearner read = new TestLearner(ITEMS + "feedback: " + feedback);
    TestLearner unread = new TestLearner(ITEMS + "feedback: " + feedback);
    for (int n = 0; n < 10; n++) {
      for (int reads = 0; reads < 100; reads++) {
        assertThat(read.learner.decision()).usingRecursiveComparison().isEqualTo(read.last());
      }
      read.feed(1, n, 3);
      unread.feed(1, n, 3);
    }
    assertThat(read.transcript()).isEqualTo(unread.transcript());
  }
}
