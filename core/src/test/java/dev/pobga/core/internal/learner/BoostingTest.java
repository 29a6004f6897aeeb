package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pobga.core.internal.Boosting;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BoostingTest {
  /** Equation (2)'s gradient, the integral of e^(z - 1) f'(z x), for f = 1 - e^(-x). */
  private static double integral(double floor, double x) {
    return IntStream.range(0, 100_000)
        .mapToDouble(k -> (k + 0.5) / 100_000)
        .map(z -> Math.exp(z - 1) * Math.exp(-floor - z * (x - floor)))
        .average()
        .orElseThrow();
  }

  @Test
  void theMeanBoostedGradientMatchesItsIntegral() {
    // One block whose step is the mean of its boosted gradients, far from any limit.
    TestLearner tested =
        new TestLearner(
            "items: [a, b]; set: {total: 100, min: {b: 1}}; reward: {model: saturation}; algorithm:"
                + " {schedule: fixed, eta: 5e-6, epsilon: 1, projection: exact, block: 200000,"
                + " start: {a: 3, b: 2}}");
    tested.repeat(200_000, 1, 1);
    assertThat(tested.plan()[0] - 3).isCloseTo(integral(0, 3), withinPercentage(0.5));
    assertThat(tested.plan()[1] - 2).isCloseTo(integral(1, 2), withinPercentage(0.5));
  }

  @Test
  void gradientsAtTheProbesHaveTheSameMean() {
    TestLearner tested = new TestLearner("items: [a]; set: {total: 4, min: 1}");
    tested.repeat(100_000, 0);
    assertThat(tested.decisions).allMatch(decision -> decision.amounts()[0] == 4);
    double mean =
        tested.decisions.stream()
            .mapToDouble(decision -> Math.exp(-decision.probe().point()[0]))
            .average()
            .orElseThrow();
    assertThat(Boosting.ALPHA * mean).isCloseTo(integral(1, 4), withinPercentage(1));
  }
}
