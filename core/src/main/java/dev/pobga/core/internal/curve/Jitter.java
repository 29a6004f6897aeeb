package dev.pobga.core.internal.curve;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.Spec;
import org.jspecify.annotations.Nullable;

/**
 * Moves each item's budget up or down, by as much as pays.
 *
 * <p>A move of j costs about j squared, in the same terms in which not knowing the best amount
 * costs that amount's relative variance. Over the coming rounds moves lower that variance. The j
 * here makes the sum of the two least, and spend that varies by itself counts toward it.
 */
public final class Jitter {
  /** What is learnt pays for this share of {@code curve_memory}. */
  private static final double HORIZON = 0.3;

  private static final double LONGEST_HORIZON = 500;

  /** Smaller moves teach next to nothing. */
  private static final double LEAST = 0.02;

  /** The move while nothing is known. */
  private static final double FIRST = 0.2;

  private final Spec spec;
  private final SeededRandom signs;

  public Jitter(Spec spec, String key) {
    this.spec = spec;
    signs = new SeededRandom(spec.algorithm().seed(), key, "jitter");
  }

  /**
   * What to multiply each of a plan's budgets by. The signs follow from the round, so a plan that
   * is corrected keeps them, and each second round undoes the one before.
   *
   * @param curves null while nothing is known
   * @param keepsTotal whether the moves must leave the plan's sum as it is
   */
  public double[] factors(
      @Nullable RoundCurves curves, double[] plan, long round, boolean keepsTotal) {
    double[] factors = Vectors.filled(plan.length, 1);
    double[] cost = spec.set().cost();
    double moved = 0;
    for (int i = 0; i < plan.length; i++) {
      double size =
          plan[i] <= 0
              ? 0
              : Math.min(
                  spec.guard().explore(), curves == null ? FIRST : worthwhile(curves, i, plan[i]));
      boolean up =
          (signs.uniform(Math.floorDiv(round, 2) * Limits.MAX_ITEMS + i) < 0.5)
              == (Math.floorMod(round, 2) == 0);
      factors[i] = size < LEAST ? 1 : up ? 1 + size : 1 - size;
      moved += cost[i] * plan[i] * factors[i];
    }
    for (int i = 0; i < plan.length; i++) {
      if (plan[i] > 0) {
        factors[i] *= keepsTotal ? Vectors.dot(cost, plan) / moved : 1;
        factors[i] = Math.max(factors[i], Math.min(1, spec.minIfUsed()[i] / plan[i]));
      }
    }
    return factors;
  }

  private double worthwhile(RoundCurves curves, int item, double budget) {
    double amount = curves.spend(item, budget) / curves.size(item);
    Curve curve = curves.curve(item);
    double value = curve.at(amount);
    if (!(value > 0) || budget >= 0.99 * curves.usefulBudget(item)) {
      return 0;
    }
    double bend = Math.max(0.3, curve.bend(amount));
    double elasticity = Math.max(0.1, amount * curve.slope(amount) / value);
    double doubt = curve.slopeSpread(amount) / bend;
    double horizon = Math.min(LONGEST_HORIZON, HORIZON * spec.algorithm().curveMemory());
    // The best amount's relative variance, were it learnt only from moves of 1 over the horizon.
    double learnt = curves.noise(item) / value / horizon / (elasticity * elasticity * bend * bend);
    double squared =
        Math.sqrt(learnt) - learnt / (doubt * doubt) - curves.delivery(item).variance();
    return squared > 0 ? Math.sqrt(squared) : 0;
  }
}
