package dev.pobga.core.internal.set;

import dev.pobga.core.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The limits on single amounts that no convex set can state.
 *
 * @param units what amounts are whole multiples of, if anything
 * @param minIfUsed the least that each item gets unless it gets nothing, in whole units
 */
public record AllowedAmounts(@Nullable Units units, double[] minIfUsed) {
  /** An amount this near to 0 or to the minimum, as a share of the minimum, is there. */
  private static final double ROUNDING = 1e-9;

  public boolean hasMinimums() {
    return Vectors.maxAbs(minIfUsed) > 0;
  }

  /** Whether plans in the set have to be searched for. Greedy finds whole units in a budget. */
  public boolean needsSearch(PlanSet set) {
    return hasMinimums() || (units != null && !(set instanceof Budget));
  }

  /** The allowed amount at or just under this one, give or take rounding error. */
  double below(int item, double amount) {
    double least = minIfUsed[item];
    if (amount < least * (1 - ROUNDING)) {
      return 0;
    }
    return Math.max(least, units == null ? amount : units.whole(item, amount));
  }

  /** The same from above. It equals {@link #below} for an amount that is allowed. */
  double above(int item, double amount) {
    double below = below(item, amount);
    if (below < minIfUsed[item]) {
      return amount <= ROUNDING * minIfUsed[item] ? 0 : minIfUsed[item];
    }
    return units == null || amount - below <= Units.ROUNDING * units.size(item)
        ? below
        : units.up(item, amount);
  }

  /**
   * A round's limits with each bound moved inward to an allowed amount. An item is closed if its
   * cap or the total is less than its minimum.
   */
  public RoundLimits narrow(RoundLimits limits, PlanSet set) {
    double[] min = units == null ? limits.min().clone() : units.floors(limits.min());
    double[] max = units == null ? limits.max().clone() : units.caps(limits.max());
    for (int i = 0; i < min.length; i++) {
      min[i] = min[i] > 0 ? Math.max(min[i], minIfUsed[i]) : min[i];
      if (max[i] < minIfUsed[i]
          || limits.total() * (1 + PlanSet.ROUNDING) < minIfUsed[i] * set.cost()[i]) {
        max[i] = 0;
      }
    }
    double total = limits.total();
    // Whole amounts on a flow's edges can carry only a whole total.
    if (total > 0
        && units != null
        && units.isUniform()
        && set instanceof Polyhedron graph
        && graph.isGraph()) {
      total = units.down(0, total);
    }
    return new RoundLimits(total, min, max);
  }
}
