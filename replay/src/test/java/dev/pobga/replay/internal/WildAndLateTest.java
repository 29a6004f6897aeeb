package dev.pobga.replay.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Event;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WildAndLateTest {
  private static final String SPEC =
      "items: [a, b]; set: {total: 2}; algorithm: {boost: false, block: %d}";

  /** Gradients of a reward whose best plan is (0.5, 1.5). */
  private static double[] gradient(double[] plan, double size) {
    return new double[] {size * Math.exp(-plan[0]), size * Math.exp(1 - plan[1])};
  }

  private static void learn(TestLearner rig, int events, double size) {
    for (int n = 0; n < events; n++) {
      rig.feed(gradient(rig.plan(), size));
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
  void aWildGradientIsClippedAndNanIsRejected(int before, int block, double wild) {
    TestLearner rig = new TestLearner(SPEC.formatted(block));
    learn(rig, before, 1);
    rig.feed(wild, 1);
    assertThatThrownBy(() -> rig.feed(Double.NaN, 1))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("NaN", "'a'");
    learn(rig, 100 * block, 1);
    assertThat(rig.plan()).containsExactly(new double[] {0.5, 1.5}, within(0.02));
    assertThat(rig.last().explanation().marginal()[0]).isCloseTo(Math.exp(-0.5), within(0.05));
    assertThat(rig.learner.tally().clipped()).isEqualTo(before == 0 ? 0 : 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e4, 1e-4})
  void aLastingChangeOfScaleGetsThrough(double size) {
    TestLearner rig = new TestLearner(SPEC.formatted(1));
    rig.repeat(100, 1, 0.1);
    learn(rig, 200, size);
    assertThat(rig.plan()).containsExactly(new double[] {0.5, 1.5}, within(0.02));
  }

  @Test
  void aRareLargeSaleGetsThrough() {
    TestLearner rig = new TestLearner(SPEC.formatted(1));
    for (int n = 0; n < 2000; n++) {
      rig.feed(1, n % 40 == 0 ? 200 : 0);
    }
    assertThat(rig.plan()[1]).isGreaterThan(1.7);
  }

  @Test
  void lateGradientsDoNotOvershoot() {
    assertThat(meanError(true)).isLessThan(0.05).isLessThan(meanError(false) / 3);
  }

  /** With a lag of 200 blocks, told or untold. */
  private static double meanError(boolean told) {
    TestLearner rig = new TestLearner(SPEC.formatted(1));
    for (int n = 0; n < 6000; n++) {
      Decision answered = rig.decisions.get(Math.max(0, n - 200));
      Event event = Event.of(gradient(answered.amounts(), 1));
      rig.feed(told ? event.withBlock(answered.block()) : event);
    }
    return rig.decisions.stream()
        .skip(4000)
        .mapToDouble(d -> Math.abs(d.amounts()[0] - 0.5))
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "cuts", "paper"})
  void thePapersScheduleClipsNothingAndStaysFeasible(String projection) {
    TestLearner rig =
        new TestLearner(
            "items: [a, b]; set: {total: 2}; algorithm: {schedule: fixed, eta: 0.2, epsilon: 1e-4, projection: %s}"
                .formatted(projection));
    rig.feed(1e300, 1);
    learn(rig, 200, 1);
    assertThat(rig.decisions)
        .allMatch(decision -> rig.learner.spec().set().contains(decision.amounts(), 0));
    assertThat(rig.plan()).containsExactly(new double[] {0.5, 1.5}, within(0.1));
    assertThat(rig.learner.tally().clipped()).isZero();
  }
}
