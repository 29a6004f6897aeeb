package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.InvalidInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutlierAndLateTest {
  private static final String SPEC =
      "items: [a, b]; set: {total: 2}; algorithm: {boost: false, block: %d}";

  /** Gradients of a reward whose best plan is (0.5, 1.5). */
  private static double[] gradient(double[] plan, double size) {
    return new double[] {size * Math.exp(-plan[0]), size * Math.exp(1 - plan[1])};
  }

  private static void learn(TestLearner tested, int events, double size) {
    for (int n = 0; n < events; n++) {
      tested.feed(gradient(tested.plan(), size));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1, 1e200",
    "1, 1, 1e200",
    "5, 1, 1e200",
    "0, 5, 1e200",
    "7, 5, 1.7e308",
    "0, 1, 1e6"
  })
  void anOutlyingGradientIsClippedAndNanIsRejected(int before, int block, double outlier) {
    TestLearner tested = new TestLearner(SPEC.formatted(block));
    learn(tested, before, 1);
    tested.feed(outlier, 1);
    assertThatThrownBy(() -> tested.feed(Double.NaN, 1))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("NaN", "'a'");
    learn(tested, 100 * block, 1);
    assertThat(tested.plan()).containsExactly(new double[] {0.5, 1.5}, within(0.02));
    assertThat(tested.last().explanation().marginal()[0]).isCloseTo(Math.exp(-0.5), within(0.05));
    assertThat(tested.learner.counts().clipped()).isEqualTo(before == 0 ? 0 : 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e4, 1e-4})
  void aLastingChangeOfScaleGetsThrough(double size) {
    TestLearner tested = new TestLearner(SPEC.formatted(1));
    tested.repeat(100, 1, 0.1);
    learn(tested, 200, size);
    assertThat(tested.plan()).containsExactly(new double[] {0.5, 1.5}, within(0.02));
  }

  @Test
  void aRareLargeSaleGetsThrough() {
    TestLearner tested = new TestLearner(SPEC.formatted(1));
    for (int n = 0; n < 2000; n++) {
      tested.feed(1, n % 40 == 0 ? 200 : 0);
    }
    assertThat(tested.plan()[1]).isGreaterThan(1.7);
  }

  @Test
  void lateGradientsDoNotOvershoot() {
    assertThat(meanError(true)).isLessThan(0.05).isLessThan(meanError(false) / 3);
  }

  /** With a lag of 200 blocks, told or untold. */
  private static double meanError(boolean told) {
    TestLearner tested = new TestLearner(SPEC.formatted(1));
    for (int n = 0; n < 6000; n++) {
      Decision answered = tested.decisions.get(Math.max(0, n - 200));
      Event event = Event.of(gradient(answered.amounts(), 1));
      tested.feed(told ? event.withBlock(answered.block()) : event);
    }
    return tested.decisions.stream()
        .skip(4000)
        .mapToDouble(d -> Math.abs(d.amounts()[0] - 0.5))
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "cuts", "paper"})
  void thePapersScheduleClipsNothingAndStaysFeasible(String projection) {
    TestLearner tested =
        new TestLearner(
            "items: [a, b]; set: {total: 2}; algorithm: {schedule: fixed, eta: 0.2, epsilon: 1e-4, projection: %s}"
                .formatted(projection));
    tested.feed(1e300, 1);
    learn(tested, 200, 1);
    assertThat(tested.decisions)
        .allMatch(decision -> tested.learner.spec().set().contains(decision.amounts(), 0));
    assertThat(tested.plan()).containsExactly(new double[] {0.5, 1.5}, within(0.1));
    assertThat(tested.learner.counts().clipped()).isZero();
  }
}
