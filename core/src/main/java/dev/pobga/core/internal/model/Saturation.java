package dev.pobga.core.internal.model;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.solver.SeparableHindsight;
import java.util.Arrays;

/**
 * Channels that saturate: an item earns {@code value * v * (1 - exp(-x / scale))}, where the
 * observation v is what it would have earned with unlimited spend.
 *
 * @param value what one unit of v is worth, by item
 * @param scale the amount at which an item reaches 63% of v
 */
public record Saturation(double[] value, double[] scale) implements Separable {
  @Override
  public double earned(int item, double amount, double observed) {
    return -StrictMath.expm1(-amount / scale[item]) * observed * value[item];
  }

  @Override
  public void gradient(double[] plan, double[] observation, double[] out) {
    for (int i = 0; i < out.length; i++) {
      double v = observation[i];
      out[i] = v == 0 ? 0 : StrictMath.exp(-plan[i] / scale[i]) * v * value[i] / scale[i];
    }
  }

  @Override
  public Local at(double[] plan, double[] x) {
    double[] reached = new double[plan.length];
    double[] left = new double[plan.length];
    Arrays.setAll(reached, i -> -StrictMath.expm1(-plan[i] / scale[i]));
    Arrays.setAll(left, i -> StrictMath.exp(-x[i] / scale[i]));
    return new Local() {
      @Override
      public double earned(int item, double observed) {
        return reached[item] * observed * value[item];
      }

      @Override
      public double slope(int item, double observed) {
        return observed == 0 ? 0 : left[item] * observed * value[item] / scale[item];
      }
    };
  }

  @Override
  public boolean hasBoundedGradient() {
    return false;
  }

  @Override
  public Range observed() {
    return Range.ANY;
  }

  /** The reward is linear in the observation, so the rounds' sum stands for them all. */
  @Override
  public SeparableHindsight hindsight() {
    double[] sum = new double[value.length];
    return new SeparableHindsight() {
      @Override
      public void add(double[] observation) {
        Vectors.addScaled(sum, 1, observation);
      }

      @Override
      public double earned(int item, double amount) {
        return Saturation.this.earned(item, amount, sum[item]);
      }

      @Override
      public double[] best(Budget set) {
        return Saturation.this.best(set, sum);
      }

      @Override
      public double gap(Budget set, double[] best) {
        return tangentGap(set, best, sum);
      }
    };
  }

  /** Equal slopes per unit of money put each amount on a line in the logarithm of that slope. */
  public double[] best(Budget set, double[] observation) {
    double[] base = new double[value.length];
    double[] plan = set.upper().clone();
    for (int i = 0; i < plan.length; i++) {
      double slopeAtZero = value[i] * observation[i] / scale[i] / set.cost()[i];
      if (slopeAtZero > 0) {
        base[i] = scale[i] * StrictMath.log(Math.min(slopeAtZero, Double.MAX_VALUE));
      } else {
        plan[i] = set.lower()[i];
      }
    }
    set.fill(base, scale, set.lower(), plan);
    return plan;
  }
}
