package dev.pobga.core.internal.advice;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;

/**
 * Weighs each adviser by its positive regret over the sum of that regret's squares: ML-Poly, of
 * Gaillard, Stoltz and van Erven (2014), with the past slowly forgotten. A regret is measured along
 * the gradient at the blend, so for a concave reward the blend competes with every fixed mix.
 */
final class Blend {
  private static final double KEEP = StrictMath.pow(0.5, 1.0 / 500);

  private final double[] regrets;
  private final double[] squares;

  Blend(int advisers) {
    regrets = new double[advisers];
    squares = new double[advisers];
  }

  /** A convex mix of the plans, which is feasible because they are. */
  double[] of(double[][] plans) {
    double[] weights = new double[plans.length];
    Arrays.setAll(weights, k -> regrets[k] > 0 && squares[k] > 0 ? regrets[k] / squares[k] : 0);
    if (!(Vectors.sum(weights) > 0)) {
      Arrays.fill(weights, 1);
    }
    double sum = Vectors.sum(weights);
    double[] blend = new double[plans[0].length];
    for (int k = 0; k < plans.length; k++) {
      Vectors.addScaled(blend, weights[k] / sum, plans[k]);
    }
    return blend;
  }

  void learn(double[][] plans, double[] blend, double[] gradient) {
    double[] gains = new double[plans.length];
    for (int k = 0; k < plans.length; k++) {
      for (int i = 0; i < blend.length; i++) {
        gains[k] += (plans[k][i] - blend[i]) * gradient[i];
      }
    }
    double largest = Vectors.maxAbs(gains);
    for (int k = 0; k < plans.length; k++) {
      regrets[k] = KEEP * regrets[k] + gains[k];
      // An adviser that has been the blend itself must not get an endless weight from one gain.
      squares[k] = KEEP * squares[k] + gains[k] * gains[k] + 1e-3 * largest * largest;
    }
  }

  void transfer(Transfer io) {
    io.numbers(regrets);
    io.numbers(squares);
  }
}
