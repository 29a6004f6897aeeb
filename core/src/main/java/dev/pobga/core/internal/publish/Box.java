package dev.pobga.core.internal.publish;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Units;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Bounds on each amount, within the set's own, whose lows together are feasible.
 *
 * @param low the least amounts
 * @param high the most
 */
record Box(double[] low, double[] high) {
  static Box of(PlanSet set) {
    return new Box(set.lower(), set.upper());
  }

  /** The whole amounts within {@code money} of the last plan's, each within its own bounds. */
  static Box reachable(Spec spec, double[] last, double money) {
    PlanSet set = spec.set();
    Units units = spec.units();
    double[] low = new double[last.length];
    double[] high = new double[last.length];
    for (int i = 0; i < last.length; i++) {
      double move = money / set.cost()[i];
      high[i] = units == null ? last[i] + move : units.down(i, last[i] + move);
      low[i] =
          Math.min(
              high[i], units == null ? last[i] - move : units.up(i, Math.max(0, last[i] - move)));
    }
    set.clampToBounds(low);
    set.clampToBounds(high);
    return new Box(low, high);
  }

  /**
   * The same in a budget. Where the set's limits forbid that they win, and the box gives way as
   * little as it can.
   *
   * @param mustSpendAll whether the box has to hold a plan that spends all that can be spent
   */
  static Box around(Spec spec, double[] last, double money, boolean mustSpendAll) {
    Budget set = spec.budget();
    Units units = spec.units();
    Box box = reachable(spec, last, money);
    double[] low = box.low;
    double[] high = box.high;
    double[] equalMoney = Arrays.stream(set.cost()).map(price -> 1 / price).toArray();
    if (!set.contains(low, PlanSet.ROUNDING)) {
      double[] wanted = low.clone();
      set.fill(wanted, equalMoney, set.lower(), low);
      Arrays.setAll(low, i -> units == null ? low[i] : units.whole(i, low[i]));
    }
    if (mustSpendAll) {
      double[] fullest = high.clone();
      set.fill(low, equalMoney, low, fullest);
      if (set.reach() - set.aboveFloor(fullest) > PlanSet.ROUNDING * set.total()) {
        double[] topped = set.upper().clone();
        set.fill(high, equalMoney, fullest, topped);
        Arrays.setAll(
            high,
            i ->
                Math.max(
                    high[i],
                    units == null || !units.covers(i)
                        ? topped[i]
                        : units.up(i, topped[i] * (1 - PlanSet.ROUNDING))));
        set.clampToBounds(high);
      }
    }
    return new Box(low, high);
  }

  /** The part of this box within a share of each amount of a plan in it. */
  Box near(double[] plan, double share) {
    double[] least = new double[plan.length];
    double[] most = new double[plan.length];
    Arrays.setAll(least, i -> Math.max(low[i], plan[i] * (1 - share)));
    Arrays.setAll(most, i -> Math.max(least[i], Math.min(high[i], plan[i] * (1 + share))));
    return new Box(least, most);
  }

  /** This box, widened to hold the plans and the whole amounts either side of them. */
  Box holding(@Nullable Units units, double[]... plans) {
    double[] least = low.clone();
    double[] most = high.clone();
    for (double[] plan : plans) {
      Arrays.setAll(
          least, i -> Math.min(least[i], units == null ? plan[i] : units.whole(i, plan[i])));
      Arrays.setAll(
          most,
          i ->
              Math.max(
                  most[i],
                  units == null ? plan[i] : units.up(i, plan[i] * (1 - PlanSet.ROUNDING))));
    }
    return new Box(least, most);
  }

  double[] clamp(double[] plan) {
    return IntStream.range(0, plan.length)
        .mapToDouble(i -> Vectors.clamp(plan[i], low[i], high[i]))
        .toArray();
  }

  boolean holds(double[] plan) {
    return IntStream.range(0, plan.length).allMatch(i -> plan[i] >= low[i] && plan[i] <= high[i]);
  }
}
