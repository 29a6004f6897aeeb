package dev.pobga.core.internal.solver;

import dev.pobga.core.internal.set.PlanSet;

/** Rounds whose total reward has a gradient, which is all that {@link PlanSearch} needs. */
public interface SummedRounds extends Hindsight {
  /** Writes the gradient of {@link #reward}. */
  void gradient(double[] plan, double[] out);

  /** A bound on the second derivative along any unit direction: 0 if concave, or else infinite. */
  double convexity();

  @Override
  default Best solve(PlanSet set) {
    return PlanSearch.thorough(this, set);
  }

  @Override
  default double[] goodPlan(PlanSet set) {
    return PlanSearch.quick(this, set);
  }
}
