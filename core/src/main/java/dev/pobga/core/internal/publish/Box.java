package dev.pobga.core.internal.publish;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Units;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;
import java.util.stream.IntStream;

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

  /**
   * The amounts within {@code money} of the last plan's. Where the set's limits forbid that they
   * win, and the box gives way as little as it can.
   *
   * @param mustSpendAll whether the box has to hold a plan that spends all that can be spent
   */
  static Box around(Spec spec, double[] last, double money, boolean mustSpendAll) {
    Budget set = spec.budget();
    Units units = spec.units();
    int d = last.length;
    double[] low = new double[d];
    double[] high = new double[d];
    double[] equalMoney = new double[d];
    for (int i = 0; i < d; i++) {
      double move = money / set.cost()[i];
      high[i] = units == null ? last[i] + move : units.down(last[i] + move);
      low[i] =
          Math.min(high[i], units == null ? last[i] - move : units.up(Math.max(0, last[i] - move)));
      equalMoney[i] = 1 / set.cost()[i];
    }
    set.clampToBounds(low);
    set.clampToBounds(high);
    if (!set.contains(low, PlanSet.ROUNDING)) {
      double[] wanted = low.clone();
      set.fill(wanted, equalMoney, set.lower(), low);
      Arrays.setAll(low, i -> units == null ? low[i] : units.times(units.countIn(low[i])));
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
                    units == null ? topped[i] : units.up(topped[i] * (1 - PlanSet.ROUNDING))));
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

  /**
   * The feasible plan in this box that is nearest the target. What one item cannot take or give up
   * is shared by the others, in proportion to their size.
   *
   * @param spendsAll whether to spend all that the box and the set allow
   */
  double[] nearest(Budget set, double[] target, boolean spendsAll) {
    double[] rate = new double[target.length];
    double[] plan = new double[target.length];
    for (int i = 0; i < plan.length; i++) {
      rate[i] =
          Math.max(0, target[i])
              + (1e-6 * set.total() + Limits.MIN_AMOUNT) / plan.length / set.cost()[i];
      plan[i] = spendsAll ? high[i] : Vectors.clamp(target[i], low[i], high[i]);
    }
    set.fill(target, rate, low, plan);
    return plan;
  }

  boolean holds(double[] plan) {
    return IntStream.range(0, plan.length).allMatch(i -> plan[i] >= low[i] && plan[i] <= high[i]);
  }
}
