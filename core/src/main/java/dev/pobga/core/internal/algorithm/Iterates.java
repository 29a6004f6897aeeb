package dev.pobga.core.internal.algorithm;

import dev.pobga.core.internal.set.PlanSet;
import java.util.Arrays;

/**
 * What one agent's POBGA shows to another's.
 *
 * @param x its feasible point
 * @param y its infeasible point
 * @param pace what its step rule shares, if anything
 */
public record Iterates(double[] x, double[] y, double[] pace) {
  /** Whether this could have come from POBGA on the set. Anything else is not mixed. */
  public boolean fits(PlanSet set) {
    return x.length == set.dimension()
        && y.length == x.length
        && set.contains(x, 1e-6)
        && Arrays.stream(y).allMatch(Double::isFinite)
        && Arrays.stream(pace).allMatch(value -> value >= 0 && Double.isFinite(value));
  }
}
