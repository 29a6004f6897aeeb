package dev.pobga.core.internal.set;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Bounds on a weighted sum of some items.
 *
 * @param label what a decision calls it when it binds, as in {@code row:north}; empty if it always
 *     does
 * @param items the items' positions
 * @param weights their weights
 * @param min the least sum, which may be infinite
 * @param max the largest, likewise
 */
public record Constraint(String label, int[] items, double[] weights, double min, double max) {
  double sum(double[] plan) {
    double sum = 0;
    for (int k = 0; k < items.length; k++) {
      sum += weights[k] * plan[items[k]];
    }
    return sum;
  }

  boolean holds(double[] plan, double slack) {
    double sum = sum(plan);
    return !(sum < min - slack || sum > max + slack);
  }

  Constraint withMin(double least) {
    return new Constraint(label, items, weights, least, max);
  }

  /** The most that any one item can add to the sum, which tolerances are relative to. */
  double size(double[] upper) {
    return IntStream.range(0, items.length)
        .mapToDouble(k -> Math.abs(weights[k]) * upper[items[k]])
        .max()
        .orElse(0);
  }

  /** Just less than the least that one unit of an item adds to the sum. So little room is none. */
  double lessThanAStep(@Nullable Units units) {
    return units == null
        ? 0
        : (1 - Units.ROUNDING)
            * IntStream.range(0, items.length)
                .mapToDouble(k -> Math.abs(weights[k]) * units.size(items[k]))
                .min()
                .orElse(0);
  }
}
