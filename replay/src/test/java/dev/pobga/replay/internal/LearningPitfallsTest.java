package dev.pobga.replay.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.learner.Amounts;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Reason;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small inputs of the kinds that break online learners. Wild gradients are in WildAndLateTest. */
class LearningPitfallsTest {
  private static final String ITEMS = "items: [a, b, c]; set: {total: 3}; ";

  private static Event named(Map<String, Number> values) {
    return Event.of(Amounts.byName(values));
  }

  private static double curve(TestLearner rig, int item, double amount) {
    return rig.learner.fit().curves().at(item, amount);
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
  void aWildOutcomeIsClippedOrForgotten(String feedback, int before) {
    TestLearner rig = new TestLearner(ITEMS + "feedback: " + feedback);
    for (int n = 0; n < 600; n++) {
      double[] plan = rig.plan();
      double[] rewards = {
        n == before ? 1e200 : Math.sqrt(plan[0]), Math.sqrt(plan[1]), 2 * Math.sqrt(plan[2])
      };
      rig.feed(feedback.equals("totals") ? Event.ofTotal(Vectors.sum(rewards)) : Event.of(rewards));
    }
    double[] base = rig.last().base();
    // The best plan, (0.5, 0.5, 2), earns sqrt(18), and the even split 0.94 of that.
    assertThat((Math.sqrt(base[0]) + Math.sqrt(base[1]) + 2 * Math.sqrt(base[2])) / Math.sqrt(18))
        .isGreaterThan(0.99);
  }

  @Test
  void onePlatformsReportsLeaveTheOthersCurvesUntouched() {
    TestLearner rig = new TestLearner(ITEMS + "feedback: rewards");
    rig.repeat(20, 1, 2, 3);
    double[] before = rig.learner.fit().curves().heights().clone();
    for (int n = 0; n < 500; n++) {
      rig.feed(named(Map.of("a", 5)));
    }
    double[] after = rig.learner.fit().curves().heights();
    assertThat(Arrays.copyOfRange(after, before.length / 3, before.length))
        .containsExactly(Arrays.copyOfRange(before, before.length / 3, before.length));
    assertThat(curve(rig, 0, rig.plan()[0])).isCloseTo(5, within(0.5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"feedback: rewards", "reward: {model: demand, censored: true}"})
  void anItemThatIsNeverReportedKeepsItsShare(String kind) {
    TestLearner rig = new TestLearner(ITEMS + kind);
    for (int n = 0; n < 200; n++) {
      rig.feed(named(Map.of("a", rig.plan()[0], "b", 0)));
    }
    assertThat(rig.plan()[1]).isLessThan(0.1);
    assertThat(rig.plan()[2]).isGreaterThan(0.6);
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
            rig -> Event.of(1, 2, 3).withSpent(Amounts.inOrder(rig.decisions.get(0).amounts())),
            rig -> Event.of(1, 2, 3).withBlock(1),
            rig -> Event.of(1, 2, 3).withTime(500),
            rig -> Event.of(1, 2, 3));
    List<double[]> plans = new ArrayList<>();
    for (Function<TestLearner, Event> fourth : fourths) {
      TestLearner rig = new TestLearner(spec);
      rig.repeat(3, 1, 2, 3);
      rig.now = 1000;
      rig.learner.tick(rig.now);
      assertThat(rig.last().reason()).isEqualTo(Reason.MAX_WAIT);
      rig.restart();
      rig.feed(fourth.apply(rig));
      rig.learner.tick(2000);
      plans.add(rig.plan());
    }
    assertThat(plans.get(0))
        .isEqualTo(plans.get(1))
        .isEqualTo(plans.get(2))
        .isNotEqualTo(plans.get(3));
  }

  @Test
  void anOutcomeTooOldToPairIsRejectedUnlessItSaysWhatWasSpent() {
    TestLearner rig = new TestLearner(ITEMS + "feedback: rewards; algorithm: {late_blocks: 5}");
    rig.repeat(6, 1, 2, 3);
    Event old = named(Map.of("b", 2)).withBlock(1).withId("e1");
    assertThatThrownBy(() -> rig.feed(old)).hasMessageContainingAll("too old to pair", "'b'");
    assertThat(rig.feed(Event.of(1, 2, 3).withBlock(2))).isTrue();
    assertThat(rig.feed(old.withSpent(Amounts.byName(Map.of("b", 1))))).isTrue();
  }

  @Test
  void oneIdSentTwiceCountsOnce() {
    TestLearner rig = new TestLearner(ITEMS + "feedback: rewards");
    assertThat(
            List.of(
                rig.feed(Event.of(1, 2, 3).withId("e")), rig.feed(Event.of(1, 2, 3).withId("e"))))
        .containsExactly(true, false);
    assertThat(rig.decisions).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rewards", "gradients"})
  void readsChangeNothing(String feedback) {
    TestLearner read = new TestLearner(ITEMS + "feedback: " + feedback);
    TestLearner unread = new TestLearner(ITEMS + "feedback: " + feedback);
    for (int n = 0; n < 10; n++) {
      for (int reads = 0; reads < 100; reads++) {
        assertThat(read.learner.verdict()).usingRecursiveComparison().isEqualTo(read.last());
      }
      read.feed(1, n, 3);
      unread.feed(1, n, 3);
    }
    assertThat(read.transcript()).isEqualTo(unread.transcript());
  }
}
