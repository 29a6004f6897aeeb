package dev.pobga.core.internal.projection;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import java.util.Arrays;

/** The paper's Algorithm 4, the oracle O_IP, as printed, with the set's floor as the origin. */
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
    // Line 2. Deriving R takes one oracle call.
    int calls = Double.isNaN(radius) ? 1 : 0;
    pullIntoBall(y, metric, Double.isNaN(radius) ? set.radius(metric) : radius);
    // Lines 3 to 5.
    if (apart <= 3 * epsilon) {
      return calls;
    }
    // Lines 6 to 13.
    double gamma = 2 * epsilon / apart;
    FrankWolfe frankWolfe = new FrankWolfe(set, metric, epsilon, maxCalls - calls);
    while (frankWolfe.run(x, y) && Vectors.squaredDistance(x, y, metric) > 3 * epsilon) {
      Vectors.moveToward(y, gamma, x);
    }
    return calls + frankWolfe.calls();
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
