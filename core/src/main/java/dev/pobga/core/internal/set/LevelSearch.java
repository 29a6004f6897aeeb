package dev.pobga.core.internal.set;

import dev.pobga.core.internal.Vectors;

/**
 * Finds the level t at which amounts {@code clamp(base + t * rate, low, high)} just meet a cap.
 *
 * <p>Bitran and Hax's pegging: solve as if no bound applied, pin the items on whichever side
 * overshoots more, and repeat. Each pass is linear and a few passes are usual.
 */
final class LevelSearch {
  private LevelSearch() {}

  /** Lowers {@code high}, the cap's items only, to their amounts at that level if they pass it. */
  static void meet(
      Cap cap, double[] cost, double[] base, double[] rate, double[] low, double[] high) {
    if (cap.spend(high, cost) <= cap.max()) {
      return;
    }
    int[] free = cap.items().clone();
    int count = free.length;
    double money = cap.max();
    while (count > 0) {
      double baseCost = 0;
      double rateCost = 0;
      for (int k = 0; k < count; k++) {
        baseCost += cost[free[k]] * base[free[k]];
        rateCost += cost[free[k]] * rate[free[k]];
      }
      double level = (money - baseCost) / rateCost;
      double shortfall = 0;
      double excess = 0;
      for (int k = 0; k < count; k++) {
        int i = free[k];
        double amount = base[i] + level * rate[i];
        if (amount < low[i]) {
          shortfall += cost[i] * (low[i] - amount);
        } else if (amount > high[i]) {
          excess += cost[i] * (amount - high[i]);
        }
      }
      int kept = 0;
      for (int k = 0; k < count; k++) {
        int i = free[k];
        double amount = base[i] + level * rate[i];
        if (shortfall > excess ? amount >= low[i] : excess > shortfall && amount <= high[i]) {
          free[kept++] = i;
        } else {
          high[i] = Vectors.clamp(amount, low[i], high[i]);
          money -= cost[i] * high[i];
        }
      }
      count = kept;
    }
  }
}
