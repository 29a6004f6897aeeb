package dev.pobga.core.internal.publish;

import dev.pobga.core.internal.Ranking;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.RemainingCaps;
import dev.pobga.core.internal.set.Units;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rounds a feasible plan to whole units: all down, and then up again while the limits allow. */
final class Rounding {
  private final Budget set;
  private final Units units;
  private final boolean spendExactly;

  Rounding(Budget set, Units units, boolean spendExactly) {
    this.set = set;
    this.units = units;
    this.spendExactly = spendExactly;
  }

  /**
   * Rounds within a box whose bounds are whole units. The largest remainders go up first, and the
   * earlier item wins a tie.
   *
   * @param draws a uniform draw for each item, which makes its remainder its chance of going up; or
   *     null for no chance at all
   */
  double[] apply(double[] plan, Box box, @Nullable IntToDoubleFunction draws) {
    int d = plan.length;
    double[] counts = new double[d];
    double[] rounded = new double[d];
    RemainingCaps remaining = set.remainingCaps(rounded);
    Ranking ranking = new Ranking(d);
    double unplaced = 0;
    for (int i = 0; i < d; i++) {
      counts[i] = units.countIn(Math.max(plan[i], box.low()[i]));
      if (!remaining.canAfford(i, units.times(counts[i]))) {
        counts[i]--;
      }
      remaining.set(i, units.times(counts[i]));
      double remainder = Math.max(0, plan[i] / units.size() - counts[i]);
      unplaced += remainder * unitCost(i);
      // Pareto sampling. Without draws, remainders that differ by rounding error alone are tied.
      double draw = draws == null ? 0.5 : draws.applyAsDouble(i);
      double even = Math.rint(remainder / Units.ROUNDING) * Units.ROUNDING;
      ranking.add(i, even / Math.max(Units.ROUNDING, 1 - even) * (1 - draw) / draw);
    }
    int[] order = IntStream.generate(ranking::take).limit(d).toArray();
    for (int i : order) {
      double more = units.times(counts[i] + 1);
      boolean due = spendExactly || (unplaced >= unitCost(i) / 2 && plan[i] > rounded[i]);
      if (due && more <= box.high()[i] && remaining.canAfford(i, more)) {
        remaining.set(i, more);
        counts[i]++;
        unplaced -= unitCost(i);
      }
    }
    // Money that a costly item could not use may still buy several of a cheap one.
    for (int k = 0; spendExactly && k < d; k++) {
      int i = order[k];
      double most =
          units.down(
              Math.min(
                  box.high()[i],
                  rounded[i]
                      + (remaining.left(i) + PlanSet.ROUNDING * set.total() / 2) / set.cost()[i]));
      remaining.set(i, Math.max(rounded[i], most));
    }
    return rounded;
  }

  private double unitCost(int item) {
    return units.size() * set.cost()[item];
  }
}
