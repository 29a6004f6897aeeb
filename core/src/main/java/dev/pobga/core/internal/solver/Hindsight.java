package dev.pobga.core.internal.solver;

import dev.pobga.core.internal.set.PlanSet;
import java.util.Arrays;

/** Collects rounds, and then scores fixed plans on all of them together. */
public interface Hindsight {
  /** Adds a round. The array is not retained. */
  void add(double[] observation);

  /** What the plan would have earned over all the rounds. */
  double reward(double[] plan);

  /** Each plan's {@link #reward}, for the cost of one where the rounds must be read again. */
  default double[] rewards(double[]... plans) {
    return Arrays.stream(plans).mapToDouble(this::reward).toArray();
  }

  /** The best plan in the set for all the rounds, as far as it can be found. */
  Best solve(PlanSet set);

  /** A plan for a caller who solves often and needs no bound, so the search may be shorter. */
  default double[] goodPlan(PlanSet set) {
    return solve(set).plan();
  }

  /**
   * A best fixed plan.
   *
   * @param plan the plan
   * @param upperBound what no plan in the set can beat
   */
  record Best(double[] plan, double upperBound) {}
}
