package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.state.Pages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RevisionTest {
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

  @Test
  void aFlowFollowsAChangedTotalAndKnowsItsWorth() {
    String flow =
        "set: {kind: flow, source: s, sink: t, total: %d, edges: [{from: s, to: t, max: 4}, {from:"
            + " s, to: m}, {from: m, to: t}]}; guard: {max_change: 0.05}";
    TestLearner tested = new TestLearner(flow.formatted(10));
    tested.repeat(50, 5, 1, 2);
    assertThat(tested.plan()).containsExactly(new double[] {4, 6, 6}, within(0.05));
    assertThat(tested.last().explanation().binding()).containsExactly("total", "max:s-t");
    assertThat(tested.last().explanation().worth()).isCloseTo(3, within(1e-6));
    tested.revise(flow.formatted(20));
    assertThat(tested.plan()[0] + tested.plan()[1]).isCloseTo(20, within(1e-8));
    assertThat(tested.last().warnings()).singleElement().asString().contains("max_change");
  }

  @ParameterizedTest
  @CsvSource({"5, 40, 5", "7, 4, 4", "6, 6, 6"})
  void rememberedPlansOutlastAChangeOfLateBlocks(int before, int after, int kept) {
    String spec =
        "items: [a, b]; set: {total: 12}; feedback: rewards; algorithm: {block: 1, late_blocks:"
            + " %d}";
    TestLearner tested = new TestLearner(spec.formatted(before));
    tested.repeat(22, 1, 2);
    tested.revise(spec.formatted(after));
    tested.learner.save();

    long open = tested.learner.block();
    PastPlans plans = new PastPlans(tested.pages, after);
    for (long block = open - kept; block < open; block++) {
      assertThat(plans.get(block).amounts())
          .isEqualTo(tested.decisions.get((int) block - 1).amounts());
    }
    assertThat(((Pages.InMemory) tested.pages).all(Pages.Kind.PLAN)).hasSize(kept);
    assertThatThrownBy(() -> tested.feed(Event.of(1, 2).withBlock(open - kept - 1)))
        .hasMessageContaining("too old");
    assertThat(tested.feed(Event.of(1, 2).withBlock(open - kept))).isTrue();
  }
}
