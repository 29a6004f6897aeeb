package dev.pobga.replay.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pobga.core.internal.learner.Amounts;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Reason;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.simulation.internal.MovingTotal;
import dev.pobga.simulation.internal.SparseSales;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LiveChangesTest {
  private static TestLearner taught(String rest) {
    TestLearner rig = new TestLearner("items: [a, b]; set: {total: 12}; " + rest);
    for (int n = 0; n < 300; n++) {
      double[] plan = rig.plan();
      rig.feed(Math.sqrt(plan[0]), Math.sqrt(3 * plan[1]));
    }
    return rig;
  }

  @Test
  void anArrayForTheOldItemsIsNotReadAsTheNewOnes() {
    String rest = "feedback: rewards; algorithm: {block: 7}";
    TestLearner rig = taught(rest);
    double learnt = rig.learner.fit().curves().at(1, 9);
    rig.revise("items: [b, c]; set: {total: 12}; " + rest);
    rig.restart();

    assertThat(rig.last().revision()).isEqualTo(2);
    assertThat(rig.learner.fit().curves().at(0, 9)).isEqualTo(learnt);
    assertThat(rig.last().base()).containsExactly(new double[] {6, 6}, within(1e-9));
    assertThatThrownBy(() -> rig.feed(1000, 4)).hasMessageContaining("its order is in doubt");
    rig.feed(Event.of(1000, Math.sqrt(3 * 6)).withRevision(1));
    assertThat(rig.last().reason()).isEqualTo(Reason.BLOCK);
    assertThat(rig.learner.fit().knows(1)).isFalse();
    assertThat(rig.learner.fit().curves().at(0, 9)).isCloseTo(learnt, withinPercentage(5));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"feedback: rewards", "feedback: gradients", "reward: {model: saturation}"})
  void reorderingItemsKeepsThePlan(String kind) {
    TestLearner rig = taught(kind);
    double[] before = rig.learner.base();
    double[] marginal = rig.last().explanation().marginal();
    rig.revise("items: [b, a]; set: {total: 12}; " + kind);
    assertThat(rig.learner.base())
        .containsExactly(new double[] {before[1], before[0]}, within(1e-9));
    assertThat(rig.last().explanation().marginal())
        .containsExactly(new double[] {marginal[1], marginal[0]}, within(1e-9));
  }

  @Test
  void aNewItemGetsAFairTrialThoughEventsForTheOldSpecStillCome() {
    TestLearner rig =
        new TestLearner("items: [a, b]; set: {total: 12}; algorithm: {start: {a: 9, b: 3}}");
    rig.revise("items: [a, b, c]; set: {total: 12}; algorithm: {start: {a: 9, b: 3}}");
    assertThat(rig.plan()).containsExactly(new double[] {6, 2, 4}, within(1e-9));
    for (int n = 0; n < 50; n++) {
      rig.feed(Event.of(1, 1).withRevision(1));
    }
    assertThat(rig.plan()[2]).isCloseTo(4, within(1e-6));
    assertThat(rig.last().explanation().worth()).isCloseTo(1, within(1e-9));
  }

  @Test
  void maxChangeHoldsUntilASpecMakesItImpossible() {
    String spec =
        "items: [a, b, c]; set: {total: %d, spend: exactly, min: {a: %d}}; guard: {max_change:"
            + " 0.05}";
    TestLearner rig = new TestLearner(spec.formatted(90, 0));
    rig.feed(0, 0, 1);
    assertThat(rig.plan()).containsExactly(new double[] {27.75, 27.75, 34.5}, within(1e-9));
    rig.revise(spec.formatted(100, 0));
    assertThat(rig.last().warnings()).isEmpty();

    double[] before = rig.plan();
    rig.revise(spec.formatted(100, 38));
    assertThat(rig.last().warnings())
        .singleElement()
        .asString()
        .contains("max_change", "the limits won");
    assertThat(rig.plan()[0]).isEqualTo(38);
    assertThat(rig.plan()[1]).isCloseTo(before[1], within(5 + 1e-9));
    assertThat(rig.plan()[2]).isCloseTo(before[2], within(5 + 1e-9));
    rig.feed(Event.of(0, 0, 1));
    assertThat(rig.last().warnings()).isEmpty();
  }

  @Test
  void inShadowTheStartIsPublishedAndOnlySpentCanTeach() {
    String spec =
        "items: [a, b]; set: {total: 12}; feedback: rewards; algorithm: {start: {a: 8, b: 4}};"
            + " guard: {max_change: 0.1, shadow: %s}";
    TestLearner rig = new TestLearner(spec.formatted(true));
    rig.repeat(20, Math.sqrt(8), Math.sqrt(12));
    assertThat(rig.last().warnings())
        .singleElement()
        .asString()
        .contains("no item's spend has varied");
    for (int n = 0; n < 200; n++) {
      double a = 2 + n % 8;
      rig.feed(
          Event.of(Math.sqrt(a), Math.sqrt(3 * (12 - a)))
              .withSpent(Amounts.inOrder(new double[] {a, 12 - a})));
    }
    assertThat(rig.decisions)
        .allSatisfy(decision -> assertThat(decision.amounts()).containsExactly(8, 4));
    assertThat(rig.last().proposed()).containsExactly(new double[] {3, 9}, within(0.5));
    assertThat(rig.last().warnings()).isEmpty();

    rig.revise(spec.formatted(false));
    assertThat(rig.last().base()).containsExactly(new double[] {6.8, 5.2}, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aMovingTotalIsFollowedAndItsWorthIsKnown(long seed) {
    assertThat(new MovingTotal(FeedbackKind.OBSERVATIONS, seed).shareOver(500)).isGreaterThan(0.97);
    DoubleSummaryStatistics worths =
        new MovingTotal(FeedbackKind.OBSERVATIONS, seed).settledWorths();
    assertThat(List.of(worths.getMin(), worths.getMax()))
        .allSatisfy(ratio -> assertThat(ratio).isBetween(0.9, 1.1));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void deadStoresAreStarvedOnSalesAlone(long seed) {
    assertThat(Replay.inMemory(SparseSales.playback(1000, seed), PlanSink.NONE).share())
        .isGreaterThan(0.9);
  }
}
