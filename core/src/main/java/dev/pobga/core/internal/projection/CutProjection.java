package dev.pobga.core.internal.projection;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.ActiveSet;
import dev.pobga.core.internal.set.PlanSet;
import java.util.function.BiConsumer;

/**
 * An oracle-based projection that needs far fewer calls than the paper's.
 *
 * <p>Each call reveals a half-space that holds the set. Algorithm 4 moves y a small fixed step
 * toward it; here y goes all the way, which still brings it no further from any feasible point. And
 * where Algorithm 3 takes one Frank-Wolfe step, x here moves to the best mix of all the vertices
 * met so far, which costs arithmetic but no calls.
 */
final class CutProjection implements Projection {
  /**
   * A half-space is used only once it cuts off this much of the way from y to x. One that is met
   * earlier lies at an angle, and moving onto it throws away part of the gradient step.
   */
  private static final double LEAST_CUT = 0.9;

  /** From this far out y is first moved inside the bounds, which hold the set too. */
  private static final double OVERFLOW_NEAR = 1e200;

  /**
   * Items with equal gradients tie in the oracle. This slight change breaks the tie by position; if
   * rounding error broke it, a change of units would change the plan.
   */
  private static final double TIE_BREAK = 1e-6;

  private final PlanSet set;
  private final int maxCalls;

  CutProjection(PlanSet set, int maxCalls) {
    this.set = set;
    this.maxCalls = maxCalls;
  }

  @Override
  public int apply(double[] x, double[] y, double[] metric, double epsilon) {
    if (!(Vectors.squaredDistance(x, y, metric) < OVERFLOW_NEAR)) {
      set.clampToBounds(y);
    }
    double[] direction = new double[x.length];
    double[] vertex = new double[x.length];
    BiConsumer<double[], double[]> oracle = set.warmOracle();
    ActiveSet activeSet = new ActiveSet(x, metric);
    int calls = 0;
    double apart = Vectors.squaredDistance(x, y, metric);
    while (apart > 3 * epsilon && calls < maxCalls) {
      for (int i = 0; i < x.length; i++) {
        direction[i] = (y[i] - x[i]) / metric[i] * (1 - TIE_BREAK * i / x.length);
      }
      oracle.accept(direction, vertex);
      calls++;
      double outside = 0;
      double length = 0;
      for (int i = 0; i < x.length; i++) {
        outside += direction[i] * (y[i] - vertex[i]);
        length += direction[i] * direction[i] * metric[i];
      }
      if (outside > (calls == maxCalls ? 0 : LEAST_CUT * length)) {
        for (int i = 0; i < x.length; i++) {
          y[i] -= outside / length * direction[i] * metric[i];
        }
      }
      activeSet.approach(y, vertex, x);
      apart = Vectors.squaredDistance(x, y, metric);
    }
    return calls;
  }
}
