package dev.pobga.core.internal.model;

import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.solver.SeparableHindsight;
import org.jspecify.annotations.Nullable;

/** A concave model in which each item earns on its own. */
public interface Separable extends Model {
  /** What {@code amount} of one item earns, given that item's observed number. */
  double earned(int item, double amount, double observed);

  @Override
  default double reward(double[] plan, double[] observation) {
    double sum = 0;
    for (int i = 0; i < plan.length; i++) {
      sum += earned(i, plan[i], observation[i]);
    }
    return sum;
  }

  /** One block's view of a model in which an observed 0 earns nothing and has no slope. */
  interface Local {
    /** What the plan earned from an item. */
    double earned(int item, double observed);

    /** The item's entry of the gradient at x. */
    double slope(int item, double observed);
  }

  /**
   * The model at a plan and a point that stay as they are, with the same results bit for bit; or
   * null.
   */
  default @Nullable Local at(double[] plan, double[] x) {
    return null;
  }

  @Override
  default boolean isConcave() {
    return true;
  }

  @Override
  SeparableHindsight hindsight();

  /** How much more than the plan any other could earn: a concave reward lies below its tangent. */
  default double tangentGap(PlanSet set, double[] plan, double[] observation) {
    double[] slope = new double[plan.length];
    gradient(plan, observation, slope);
    return set.gap(slope, plan);
  }
}
