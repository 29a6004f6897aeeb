package dev.pobga.core.internal.projection;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import java.util.function.BiConsumer;

/**
 * The paper's Algorithm 3, SHFW. It moves a feasible x toward y until x is near y, or y - x is a
 * hyperplane that separates y from the set. One instance serves one projection, whose calls it
 * counts.
 */
final class FrankWolfe {
  private final BiConsumer<double[], double[]> oracle;
  private final double[] metric;
  private final double epsilon;
  private final int maxCalls;
  private final double[] direction;
  private final double[] v;
  private int calls;

  FrankWolfe(PlanSet set, double[] metric, double epsilon, int maxCalls) {
    oracle = set.warmOracle();
    this.metric = metric;
    this.epsilon = epsilon;
    this.maxCalls = maxCalls;
    direction = new double[metric.length];
    v = new double[metric.length];
  }

  /** Updates x in place. Returns false if the limit on calls ended the run before line 5 did. */
  boolean run(double[] x, double[] y) {
    while (calls < maxCalls) {
      // Line 3. Our oracle maximises, so the direction is y - x.
      for (int i = 0; i < x.length; i++) {
        direction[i] = (y[i] - x[i]) / metric[i];
      }
      oracle.accept(direction, v);
      calls++;
      // Lines 4 to 6.
      double gap = 0;
      for (int i = 0; i < x.length; i++) {
        gap += direction[i] * (v[i] - x[i]);
      }
      if (gap <= epsilon || Vectors.squaredDistance(x, y, metric) <= 3 * epsilon) {
        return true;
      }
      // Lines 7 and 8.
      double sigma = Vectors.clamp(gap / Vectors.squaredDistance(v, x, metric), 0, 1);
      Vectors.moveToward(x, sigma, v);
    }
    return false;
  }

  int calls() {
    return calls;
  }
}
