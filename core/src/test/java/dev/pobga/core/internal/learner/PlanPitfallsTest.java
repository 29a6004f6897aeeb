package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.publish.Explanation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small inputs of the kinds that break allocators. */
class PlanPitfallsTest {
  @Test
  void minimumsAboveTheTotalAreRefused() {
    assertThatThrownBy(
            () -> TestLearner.spec("items: [a, b]; set: {total: 100, min: {a: 60, b: 50}}"))
        .hasMessageContainingAll("110 > 100", "'a', 'b'");
    assertThatThrownBy(() -> TestLearner.spec("items: [a, b]; set: {total: 3, min: 1.2, unit: 1}"))
        .hasMessageContainingAll("4 > 3", "whole units");
    assertThatThrownBy(
            () -> TestLearner.spec("items: [a]; set: {total: 3, min: 1.2, max: 1.8, unit: 1}"))
        .hasMessageContainingAll("'a'", "no whole");
  }

  @ParameterizedTest
  @ValueSource(strings = {"even", "zero", "{a: 99, b: 99}"})
  void aFeasibleStartIsFound(String start) {
    TestLearner tested =
        new TestLearner(
            "items: [a, b]; set: {total: 100, min: {a: 35, b: 10}, max: {a: 36, b: 80}}; algorithm:"
                + " {start: "
                + start
                + "}");
    assertThat(tested.plan())
        .containsExactly(start.equals("zero") ? new double[] {35, 10} : new double[] {36, 64});
  }

  @ParameterizedTest
  @ValueSource(strings = {"at-most", "exactly"})
  void capsBelowTheTotalAreReachedAndReported(String spend) {
    TestLearner tested =
        new TestLearner(
            "items: [a, b, c]; set: {total: 1000, spend: %s, max: {a: 100, b: 200, c: 300}}; algorithm: {start: zero}"
                .formatted(spend));
    tested.repeat(20, 1, 1, 1);
    assertThat(tested.plan()).containsExactly(100, 200, 300);
    Explanation why = tested.last().explanation();
    assertThat(why.unspent()).isEqualTo(400);
    assertThat(why.binding()).containsExactly("max:a", "max:b", "max:c");
    assertThat(why.worth()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"[a, b]|0|1", "[a]|5|1", "[a, b]|5|0"})
  void degenerateProblemsStayPut(String items, double total, double gradient) {
    for (String projection : List.of("exact", "cuts", "paper")) {
      TestLearner tested =
          new TestLearner(
              "items: %s; set: {total: %s}; algorithm: {projection: %s}"
                  .formatted(items, total, projection));
      double[] start = tested.plan();
      tested.repeat(5, Vectors.filled(start.length, gradient));
      assertThat(tested.plan()).containsExactly(start, within(1e-12));
      assertThat(tested.transcript().get(5).replace("z=NaN", "")).doesNotContain("NaN", "Infinity");
    }
  }

  @Test
  void theSizeOfTheTotalChangesNoShare() {
    List<double[]> shares = new ArrayList<>();
    for (double total : new double[] {1, 1e6, 1e8}) {
      TestLearner tested = new TestLearner("items: [a, b, c]; set: {total: " + total + "}");
      for (int n = 0; n < 200; n++) {
        double[] probe = tested.last().probe().point();
        tested.feed(
            IntStream.range(0, 3)
                .mapToDouble(i -> (i + 1) * Math.exp(-5 * probe[i] / total) / total)
                .toArray());
      }
      shares.add(Arrays.stream(tested.plan()).map(amount -> amount / total).toArray());
    }
    assertThat(shares)
        .allSatisfy(share -> assertThat(share).containsExactly(shares.get(0), within(1e-9)));
    assertThat(shares.get(0)[2]).isGreaterThan(0.4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gradients", "rewards"})
  void pinnedItemsAreExactInEveryPlanAndProbe(String feedback) {
    TestLearner tested =
        new TestLearner(
            "items: [a, b, c, d]; set: {total: 170.3, spend: exactly, min: {b: 100}, max: {a: 0, b:"
                + " 100}}; feedback: "
                + feedback);
    tested.repeat(200, 9, 0.1, 1, 2);
    for (Decision decision : tested.decisions) {
      assertThat(decision.amounts()).startsWith(0, 100);
      assertThat(decision.probe() == null ? decision.base() : decision.probe().point())
          .startsWith(0, 100);
    }
  }

  @Test
  void equalItemsAreRoundedByAFixedRule() {
    TestLearner tested = new TestLearner("items: [a, b, c]; set: {total: 200, unit: 1}");
    tested.repeat(50, 1, 1, 1);
    assertThat(tested.decisions)
        .allSatisfy(decision -> assertThat(decision.amounts()).containsExactly(67, 67, 66));
    assertThat(new TestLearner("items: [a, b, c]; set: {total: 0.9, unit: 0.1, max: 0.3}").plan())
        .containsExactly(0.3, 0.3, 0.3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "feedback: gradients",
        "feedback: rewards",
        "reward: {model: demand, censored: true}"
      })
  void anItemDrivenToZeroIsNeverNegativeAndRecovers(String kind) {
    TestLearner tested = new TestLearner("items: [a, b]; set: {total: 1}; " + kind);
    boolean slopes = kind.contains("gradients");
    for (int n = 0; n < 10_300; n++) {
      double[] plan = tested.plan();
      assertThat(Math.copySign(1, plan[0])).isPositive();
      if (n == 10_000) {
        assertThat(plan[0]).isLessThan(0.02);
      }
      double[] worth = n < 10_000 ? new double[] {0, 1} : new double[] {1, 0.1};
      tested.feed(slopes ? worth : new double[] {worth[0] * plan[0], worth[1] * plan[1]});
    }
    assertThat(tested.plan()[0]).isGreaterThan(0.8);
  }

  @Test
  void aCappedBestItemShowsItsReturnAndItsCap() {
    TestLearner tested =
        new TestLearner("items: [best, b, c]; set: {total: 100, max: {best: 5}, cost: {b: 2}}");
    tested.repeat(100, 9, 3, 1);
    Explanation why = tested.last().explanation();
    assertThat(why.marginal()).containsExactly(new double[] {9, 3, 1}, within(1e-9));
    assertThat(why.binding()).containsExactly("total", "max:best");
    assertThat(why.worth()).isCloseTo(1.5, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.02, 0.3})
  void jitterKeepsTheLimitsAndItsBound(double explore) {
    TestLearner tested =
        new TestLearner(
            "items: [a, b, c, d]; feedback: rewards; guard: {explore: %s}; ".formatted(explore)
                + "set: {total: 10, spend: exactly, min: {a: 1}, max: {b: 2}, cost: {c: 2}, groups:"
                + " [{items: [b, c], max: 5}]}");
    for (int n = 0; n < 300; n++) {
      tested.feed(Arrays.stream(tested.plan()).map(Math::sqrt).toArray());
    }
    double most = 0;
    for (Decision decision : tested.decisions) {
      assertThat(tested.learner.spec().set().contains(decision.amounts(), 0)).isTrue();
      assertThat(decision.explanation().unspent()).isZero();
      for (int i = 0; i < 4; i++) {
        most = Math.max(most, Math.abs(decision.amounts()[i] / decision.base()[i] - 1));
      }
    }
    assertThat(most).isBetween(explore / 2, explore + 1e-12);
  }
}
