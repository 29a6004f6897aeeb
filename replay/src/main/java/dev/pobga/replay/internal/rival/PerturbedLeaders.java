package dev.pobga.replay.internal.rival;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;

/**
 * One agent's K online linear maximisers, each following its perturbed leader (Kalai and Vempala).
 * The perturbation is uniform, drawn once, and grows as the root of the sum of the squared
 * gradients, so it needs no bound on them.
 */
final class PerturbedLeaders {
  private final double[] cost;
  private final double noise;
  private final SeededRandom draws;
  private final double[][] sums;
  private final double[] spread;

  /** {@code noise} multiplies the perturbation, and so is the inverse of a step. */
  PerturbedLeaders(int count, double[] cost, double noise, SeededRandom draws) {
    this.cost = cost;
    this.noise = noise;
    this.draws = draws;
    sums = new double[count][cost.length];
    spread = new double[count];
  }

  /** Writes the direction that the k-th maximises. */
  void direction(int k, double[] out) {
    double size = spread[k] == 0 ? 1 : noise * spread[k];
    for (int i = 0; i < out.length; i++) {
      out[i] = sums[k][i] + size * cost[i] * draws.uniform((long) k * out.length + i);
    }
  }

  void observe(int k, double[] gradient) {
    Vectors.addScaled(sums[k], 1, gradient);
    double largest = 0;
    for (int i = 0; i < gradient.length; i++) {
      largest = Math.max(largest, Math.abs(gradient[i] / cost[i]));
    }
    spread[k] = Vectors.norm(new double[] {spread[k], largest});
  }
}
