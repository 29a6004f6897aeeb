package dev.pobga.core.internal.projection;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import java.util.Arrays;
import java.util.function.BiConsumer;

/** The paper's Algorithms 3 and 4 as printed, with the set's floor as the origin. */
final class InfeasibleProjection implements Projection {
  private final PlanSet set;
  private final double radius;
  private final int maxCalls;

  InfeasibleProjection(PlanSet set, double radius, int maxCalls) {
    this.set = set;
    this.radius = radius;
    this.maxCalls = maxCalls;
  }

  @Override
  public int apply(double[] x, double[] y, double[] metric, double epsilon) {
    double apart = Vectors.squaredDistance(x, y, metric);
    int calls = Double.isNaN(radius) ? 1 : 0;
    pullIntoBall(y, metric, Double.isNaN(radius) ? set.radius(metric) : radius);
    if (apart <= 3 * epsilon) {
      return calls;
    }
    double gamma = 2 * epsilon / apart;
    double[] direction = new double[x.length];
    double[] vertex = new double[x.length];
    BiConsumer<double[], double[]> oracle = set.warmOracle();
    // One loop serves both algorithms: each pass is a step of Algorithm 3, and where that would
    // return, lines 8 to 11 of Algorithm 4 run instead.
    while (calls < maxCalls) {
      for (int i = 0; i < x.length; i++) {
        direction[i] = (y[i] - x[i]) / metric[i];
      }
      oracle.accept(direction, vertex);
      calls++;
      if (Vectors.squaredDistance(x, y, metric) <= 3 * epsilon) {
        break;
      }
      double gap = 0;
      for (int i = 0; i < x.length; i++) {
        gap += direction[i] * (vertex[i] - x[i]);
      }
      if (gap <= epsilon) {
        Vectors.moveToward(y, gamma, x);
      } else {
        double sigma = gap / Vectors.squaredDistance(vertex, x, metric);
        Vectors.moveToward(x, Vectors.clamp(sigma, 0, 1), vertex);
      }
    }
    return calls;
  }

  private void pullIntoBall(double[] y, double[] metric, double ballRadius) {
    double[] origin = set.lower();
    double[] offset = new double[y.length];
    Arrays.setAll(offset, i -> (y[i] - origin[i]) / Math.sqrt(metric[i]));
    double norm = Vectors.norm(offset);
    if (norm > ballRadius) {
      Arrays.setAll(y, i -> origin[i] + (y[i] - origin[i]) * (ballRadius / norm));
    }
  }
}
