package dev.pobga.replay.internal.hindsight;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.PriceSearch;
import dev.pobga.core.internal.solver.SeparableHindsight;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** The rounds of a separable model on a budget, less a charge on each unit placed in each round. */
final class ChargedHindsight implements SeparableHindsight {
  private static final int PRICE_HALVINGS = 45;

  /** Each step narrows the range of an item's amount to this share of it. */
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private static final int AMOUNT_STEPS = 45;

  private final SeparableHindsight gross;
  private final double[] charge;
  private final boolean spendsExactly;
  private double rounds;

  ChargedHindsight(SeparableHindsight gross, double[] charge, boolean spendsExactly) {
    this.gross = gross;
    this.charge = charge;
    this.spendsExactly = spendsExactly;
  }

  @Override
  public void add(double[] observation) {
    gross.add(observation);
    rounds++;
  }

  @Override
  public double earned(int item, double amount) {
    return gross.earned(item, amount) - rounds * charge[item] * amount;
  }

  @Override
  public double[] rewards(double[]... plans) {
    double[] rewards = gross.rewards(plans);
    Arrays.setAll(rewards, p -> rewards[p] - rounds * Vectors.dot(charge, plans[p]));
    return rewards;
  }

  @Override
  public double[] best(Budget set) {
    double highest = 0;
    double dearest = 0;
    for (int i = 0; i < charge.length; i++) {
      double step = 1e-9 * set.upper()[i];
      if (step > 0) {
        highest =
            Math.max(highest, (gross.earned(i, step) - gross.earned(i, 0)) / step / set.cost()[i]);
      }
      dearest = Math.max(dearest, rounds * charge[i] / set.cost()[i]);
    }
    // Where all must be spent the price of money may be below zero, so it is counted from there.
    double lowest = spendsExactly ? -2 * dearest : 0;
    return PriceSearch.best(
        set, (i, price) -> amountAt(set, i, lowest + price), 2 * highest - lowest, PRICE_HALVINGS);
  }

  /** A golden-section search for the amount that earns most beyond its price. */
  private double amountAt(Budget set, int item, double price) {
    DoubleUnaryOperator gain = amount -> earned(item, amount) - price * set.cost()[item] * amount;
    double low = set.lower()[item];
    double high = set.upper()[item];
    double left = high - GOLDEN * (high - low);
    double right = low + GOLDEN * (high - low);
    double atLeft = gain.applyAsDouble(left);
    double atRight = gain.applyAsDouble(right);
    for (int step = 0; step < AMOUNT_STEPS; step++) {
      if (atLeft >= atRight) {
        high = right;
        right = left;
        atRight = atLeft;
        left = high - GOLDEN * (high - low);
        atLeft = gain.applyAsDouble(left);
      } else {
        low = left;
        left = right;
        atLeft = atRight;
        right = low + GOLDEN * (high - low);
        atRight = gain.applyAsDouble(right);
      }
    }
    return high == set.upper()[item] ? high : low;
  }

  @Override
  public double gap(Budget set, double[] best) {
    return 0;
  }
}
