package dev.pobga.core.internal.set;

import dev.pobga.core.internal.Vectors;

/**
 * Maximises a separable, concave reward on a budget. Under each cap, from the innermost out, it
 * searches by halving for the price of money at which the items' amounts just meet that cap.
 */
public final class PriceSearch {
  /** How much of an item is worth having. */
  public interface Amounts {
    /** The amount at which one more unit of money returns {@code price}. It falls as that rises. */
    double at(int item, double price);
  }

  private PriceSearch() {}

  /**
   * The best plan. What it leaves unspent would return nothing.
   *
   * @param highest a price at which no item is worth more than its floor
   */
  public static double[] best(Budget set, Amounts amounts, double highest, int halvings) {
    double[] lower = set.lower();
    double[] cost = set.cost();
    double[] plan = new double[lower.length];
    for (int i = 0; i < plan.length; i++) {
      plan[i] = Vectors.clamp(amounts.at(i, 0), lower[i], set.upper()[i]);
    }
    double[] less = new double[plan.length];
    double[] tried = new double[plan.length];
    for (Cap cap : set.caps()) {
      double spentAtLow = cap.spend(plan, cost);
      if (spentAtLow <= cap.max()) {
        continue;
      }
      // The plan holds the amounts at the low price, and less holds those at the high one.
      copy(cap, lower, less);
      double spentAtHigh = cap.spend(lower, cost);
      double low = 0;
      double high = highest;
      for (int n = 0; n < halvings; n++) {
        double price = (low + high) / 2;
        double spent = 0;
        for (int i : cap.items()) {
          tried[i] =
              less[i] == plan[i] ? less[i] : Vectors.clamp(amounts.at(i, price), less[i], plan[i]);
          spent += cost[i] * tried[i];
        }
        if (spent > cap.max()) {
          low = price;
          spentAtLow = spent;
          copy(cap, tried, plan);
        } else {
          high = price;
          spentAtHigh = spent;
          copy(cap, tried, less);
        }
      }
      double part = Vectors.clamp((cap.max() - spentAtHigh) / (spentAtLow - spentAtHigh), 0, 1);
      for (int i : cap.items()) {
        plan[i] = less[i] + part * (plan[i] - less[i]);
      }
    }
    set.repair(plan);
    return plan;
  }

  private static void copy(Cap cap, double[] from, double[] to) {
    if (cap.items().length == to.length) {
      Vectors.copy(from, to);
      return;
    }
    for (int i : cap.items()) {
      to[i] = from[i];
    }
  }
}
