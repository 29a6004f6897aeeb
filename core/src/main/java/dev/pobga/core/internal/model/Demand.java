package dev.pobga.core.internal.model;

import dev.pobga.core.internal.solver.DemandHindsight;
import dev.pobga.core.internal.solver.SeparableHindsight;

/**
 * Stock against demand: each unit that meets demand earns its item's value.
 *
 * @param value what one unit sold earns, by item
 */
public record Demand(double[] value) implements Separable {
  /** Demand must pass stock by more than rounding error, or a change of units could flip a tie. */
  private static final double TIE = 1 + 1e-12;

  @Override
  public double earned(int item, double amount, double observed) {
    return value[item] * Math.min(amount, observed);
  }

  @Override
  public void gradient(double[] plan, double[] observation, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = slope(i, plan[i], observation[i]);
    }
  }

  /**
   * The value if demand is above stock. A processor would guess that branch wrongly half the time.
   */
  private double slope(int item, double amount, double observed) {
    long above = Double.doubleToRawLongBits(amount * TIE + 0.0 - observed) >> 63;
    return Double.longBitsToDouble(Double.doubleToRawLongBits(value[item]) & above);
  }

  @Override
  public Local at(double[] plan, double[] x) {
    return new Local() {
      @Override
      public double earned(int item, double observed) {
        return Demand.this.earned(item, plan[item], observed);
      }

      @Override
      public double slope(int item, double observed) {
        return Demand.this.slope(item, x[item], observed);
      }
    };
  }

  @Override
  public boolean hasBoundedGradient() {
    return true;
  }

  @Override
  public Range observed() {
    return Range.FROM_ZERO;
  }

  @Override
  public SeparableHindsight hindsight() {
    return new DemandHindsight(value, Integer.MAX_VALUE);
  }
}
