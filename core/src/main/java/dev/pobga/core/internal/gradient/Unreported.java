package dev.pobga.core.internal.gradient;

import dev.pobga.core.internal.set.PlanSet;

/** Slopes for items about which nothing is known. */
public final class Unreported {
  private Unreported() {}

  /**
   * Replaces each NaN by the slope that neither raises nor lowers its item: the others' mean return
   * on money, weighted by what they spend.
   *
   * @return that mean
   */
  public static double fill(PlanSet set, double[] x, double[] gradient) {
    double earned = 0;
    double money = 0;
    for (int i = 0; i < x.length; i++) {
      if (!Double.isNaN(gradient[i])) {
        double amount = x[i] - set.lower()[i];
        earned += gradient[i] * amount;
        money += set.cost()[i] * amount;
      }
    }
    double mean = money > 0 ? earned / money : 0;
    for (int i = 0; i < x.length; i++) {
      gradient[i] = Double.isNaN(gradient[i]) ? mean * set.cost()[i] : gradient[i];
    }
    return mean;
  }
}
