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
  private static TestLearner trained(String rest) {
    TestLearner tested = new TestLearner("items: [a, b]; set: {total: 12}; " + rest);
    for (int n = 0; n < 300; n++) {
      double[] plan = tested.plan();
      tested.feed(Math.sqrt(plan[0]), Math.sqrt(3 * plan[1]));
    }
    return tested;
  }

  @Test
  void anArrayForTheOldItemsIsNotReadAsTheNewOnes() {
    String rest = "feedback: rewards; algorithm: {block: 7}";
    TestLearner tested = trained(rest);
    double learnt = tested.learner.fit().curves().at(1, 9);
    tested.revise("items: [b, c]; set: {total: 12}; " + rest);
    tested.restart();

    assertThat(tested.last().revision()).isEqualTo(2);
    assertThat(tested.learner.fit().curves().at(0, 9)).isEqualTo(learnt);
    assertThat(tested.last().base()).containsExactly(new double[] {6, 6}, within(1e-9));
    assertThatThrownBy(() -> tested.feed(1000, 4)).hasMessageContaining("its order is in doubt");
    tested.feed(Event.of(1000, Math.sqrt(3 * 6)).withRevision(1));
    assertThat(tested.last().reason()).isEqualTo(Reason.BLOCK);
    assertThat(tested.learner.fit().knows(1)).isFalse();
    assertThat(tested.learner.fit().curves().at(0, 9)).isCloseTo(learnt, withinPercentage(5));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"feedback: rewards", "feedback: gradients", "reward: {model: saturation}"})
  void reorderingItemsKeepsThePlan(String kind) {
    TestLearner tested = trained(kind);
    double[] before = tested.learner.base();
    double[] marginal = tested.last().explanation().marginal();
    tested.revise("items: [b, a]; set: {total: 12}; " + kind);
    assertThat(tested.learner.base())
        .containsExactly(new double[] {before[1], before[0]}, within(1e-9));
    assertThat(tested.last().explanation().marginal())
        .containsExactly(new double[] {marginal[1], marginal[0]}, within(1e-9));
  }

  @Test
  void aNewItemGetsAFairTrialThoughEventsForTheOldSpecStillCome() {
    TestLearner tested =
        new TestLearner("items: [a, b]; set: {total: 12}; algorithm: {start: {a: 9, b: 3}}");
    tested.revise("items: [a, b, c]; set: {total: 12}; algorithm: {start: {a: 9, b: 3}}");
    assertThat(tested.plan()).containsExactly(new double[] {6, 2, 4}, within(1e-9));
    for (int n = 0; n < 50; n++) {
      tested.feed(Event.of(1, 1).withRevision(1));
    }
    assertThat(tested.plan()[2]).isCloseTo(4, within(1e-6));
    assertThat(tested.last().explanation().worth()).isCloseTo(1, within(1e-9));
  }

  @Test
  void maxChangeHoldsUntilASpecMakesItImpossible() {
    String spec =
        "items: [a, b, c]; set: {total: %d, spend: exactly, min: {a: %d}}; guard: {max_change:"
            + " 0.05}";
    TestLearner tested = new TestLearner(spec.formatted(90, 0));
    tested.feed(0, 0, 1);
    assertThat(tested.plan()).containsExactly(new double[] {27.75, 27.75, 34.5}, within(1e-9));
    tested.revise(spec.formatted(100, 0));
    assertThat(tested.last().warnings()).isEmpty();

    double[] before = tested.plan();
    tested.revise(spec.formatted(100, 38));
    assertThat(tested.last().warnings())
        .singleElement()
        .asString()
        .contains("max_change", "the limits won");
    assertThat(tested.plan()[0]).isEqualTo(38);
    assertThat(tested.plan()[1]).isCloseTo(before[1], within(5 + 1e-9));
    assertThat(tested.plan()[2]).isCloseTo(before[2], within(5 + 1e-9));
    tested.feed(Event.of(0, 0, 1));
    assertThat(tested.last().warnings()).isEmpty();
  }

  @Test
  void inShadowTheStartIsPublishedAndOnlySpentIsLearntFrom() {
    String spec =
        "items: [a, b]; set: {total: 12}; feedback: rewards; algorithm: {start: {a: 8, b: 4}};"
            + " guard: {max_change: 0.1, shadow: %s}";
    TestLearner tested = new TestLearner(spec.formatted(true));
    tested.repeat(20, Math.sqrt(8), Math.sqrt(12));
    assertThat(tested.last().warnings())
        .singleElement()
        .asString()
        .contains("no item's spend has varied");
    for (int n = 0; n < 200; n++) {
      double a = 2 + n % 8;
      tested.feed(
          Event.of(Math.sqrt(a), Math.sqrt(3 * (12 - a)))
              .withSpent(Amounts.inOrder(new double[] {a, 12 - a})));
    }
    assertThat(tested.decisions)
        .allSatisfy(decision -> assertThat(decision.amounts()).containsExactly(8, 4));
    assertThat(tested.last().proposed()).containsExactly(new double[] {3, 9}, within(0.5));
    assertThat(tested.last().warnings()).isEmpty();

    tested.revise(spec.formatted(false));
    assertThat(tested.last().base()).containsExactly(new double[] {6.8, 5.2}, within(1e-9));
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
