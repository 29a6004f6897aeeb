package dev.pobga.core.internal.publish;

import dev.pobga.core.internal.Ranking;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Refill;
import dev.pobga.core.internal.set.RemainingCaps;
import dev.pobga.core.internal.set.Units;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rounds a plan in a budget: all down, and then up again while the limits allow. */
final class BudgetRounding implements Rounding {
  private final Budget set;
  private final Units units;
  private final boolean spendExactly;

  BudgetRounding(Budget set, Units units, boolean spendExactly) {
    this.set = set;
    this.units = units;
    this.spendExactly = spendExactly;
  }

  /** Items that have no unit make room for the others' rounding, or take what it leaves. */
  @Override
  public double[] apply(double[] plan, Box box, @Nullable IntToDoubleFunction draws) {
    if (units.coversAll()) {
      return round(plan, box, draws, spendExactly);
    }
    double[] low = round(plan, box, draws, false);
    double[] high = low.clone();
    Arrays.setAll(high, i -> units.covers(i) ? low[i] : box.high()[i]);
    double[] target = low.clone();
    Arrays.setAll(target, i -> units.covers(i) ? low[i] : plan[i]);
    double[] fitted =
        set.within(
            target, low, high, new Refill(plan, spendExactly || set.unspent(plan) == 0, false));
    set.repair(fitted, low);
    return spendExactly ? round(fitted, new Box(fitted, box.high()), draws, true) : fitted;
  }

  /**
   * The largest remainders go up first, and the earlier item wins a tie. Items that have no unit
   * are left at the box's lows.
   */
  private double[] round(
      double[] plan, Box box, @Nullable IntToDoubleFunction draws, boolean spendsAll) {
    int d = plan.length;
    double[] counts = new double[d];
    double[] rounded = new double[d];
    RemainingCaps remaining = set.remainingCaps(rounded);
    Ranking ranking = new Ranking(d);
    double unplaced = 0;
    int ranked = 0;
    for (int i = 0; i < d; i++) {
      if (!units.covers(i)) {
        remaining.set(i, box.low()[i]);
        continue;
      }
      counts[i] = units.countIn(i, Math.max(plan[i], box.low()[i]));
      if (!remaining.canAfford(i, units.times(i, counts[i]))) {
        counts[i]--;
      }
      remaining.set(i, units.times(i, counts[i]));
      double remainder = Math.max(0, plan[i] / units.size(i) - counts[i]);
      unplaced += remainder * unitCost(i);
      // Pareto sampling. Without draws, remainders that differ by rounding error alone are tied.
      double draw = draws == null ? 0.5 : draws.applyAsDouble(i);
      double even = Math.rint(remainder / Units.ROUNDING) * Units.ROUNDING;
      ranking.add(i, even / Math.max(Units.ROUNDING, 1 - even) * (1 - draw) / draw);
      ranked++;
    }
    int[] order = IntStream.generate(ranking::take).limit(ranked).toArray();
    for (int i : order) {
      double more = units.times(i, counts[i] + 1);
      boolean due = spendsAll || (unplaced >= unitCost(i) / 2 && plan[i] > rounded[i]);
      if (due && more <= box.high()[i] && remaining.canAfford(i, more)) {
        remaining.set(i, more);
        counts[i]++;
        unplaced -= unitCost(i);
      }
    }
    // Money that a costly item could not use may still buy several of a cheap one.
    for (int k = 0; spendsAll && k < ranked; k++) {
      int i = order[k];
      double most =
          units.down(
              i,
              Math.min(
                  box.high()[i],
                  rounded[i]
                      + (remaining.left(i) + PlanSet.ROUNDING * set.total() / 2) / set.cost()[i]));
      remaining.set(i, Math.max(rounded[i], most));
    }
    return rounded;
  }

  private double unitCost(int item) {
    return units.size(item) * set.cost()[item];
  }
}
