package dev.pobga.core.internal.curve;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves for a round's plan on its curves. A unit that is spent is charged a price, which starts at
 * {@code min_return}, and rises until the plan keeps {@code average_return} and the round's
 * allowance.
 */
public final class CurveSolver {
  /**
   * A plan, and what held it back.
   *
   * @param price what its last unit of spend had to return
   * @param byAverage whether {@code average_return} set that price
   * @param byAllowance whether the allowance did
   */
  public record Solution(double[] plan, double price, boolean byAverage, boolean byAllowance) {}

  private static final double ROUNDING = 1e-9;

  private final Spec spec;
  private final RoundCurves curves;
  private final double minReturn;

  /** {@code spec} is under the round's limits. */
  public CurveSolver(Spec spec, RoundCurves curves) {
    this.spec = spec;
    this.curves = curves;
    minReturn = spec.minReturn();
  }

  /**
   * The best plan that spends at most the allowance, unless its floors do.
   *
   * <p>{@code min_if_used} is not convex. The plan is first found as if an item could have a part
   * of its least budget. The few that then do are settled by solving again with each item on or
   * off.
   */
  public Solution best(double allowance) {
    double[] least = spec.minIfUsed();
    Solution relaxed = within(spec.set(), allowance);
    double[] plan = relaxed.plan;
    int[] between =
        IntStream.range(0, plan.length)
            .filter(i -> plan[i] > ROUNDING * least[i] && plan[i] < least[i])
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -plan[i] / least[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    if (between.length == 0) {
      return relaxed;
    }
    double[] cost = spec.set().cost();
    double money =
        Arrays.stream(between).mapToDouble(i -> cost[i] * plan[i]).sum() * (1 + ROUNDING);
    int fitting = 0;
    for (;
        fitting < between.length && money >= cost[between[fitting]] * least[between[fitting]];
        fitting++) {
      money -= cost[between[fitting]] * least[between[fitting]];
    }
    Solution best = null;
    for (int on = fitting; on <= Math.min(fitting + 1, between.length); on++) {
      Solution tried = settled(plan, Arrays.copyOf(between, on), allowance);
      if (tried != null
          && (best == null
              || (keeps(tried.plan, allowance) && gain(tried.plan) > gain(best.plan)))) {
        best = tried;
      }
    }
    return best == null ? relaxed : best;
  }

  /**
   * Solves with the given items and those that have their least budget on, and the rest off; null
   * if nothing fits.
   */
  private @Nullable Solution settled(double[] relaxed, int[] alsoOn, double allowance) {
    double[] least = spec.minIfUsed();
    double[] amounts = relaxed.clone();
    Arrays.stream(alsoOn).forEach(i -> amounts[i] = least[i]);
    double[] min = Vectors.filled(least.length, Double.NaN);
    double[] max = min.clone();
    for (int i = 0; i < least.length; i++) {
      if (least[i] > 0 && (amounts[i] >= least[i] || spec.set().lower()[i] > 0)) {
        min[i] = Math.max(least[i], spec.set().lower()[i]);
      } else if (least[i] > 0) {
        max[i] = 0;
      }
    }
    try {
      return within(spec.set().limitedTo(new RoundLimits(Double.NaN, min, max)), allowance);
    } catch (InvalidInputException noPlanFits) {
      return null;
    }
  }

  private boolean keeps(double[] plan, double allowance) {
    return curves.spend(plan) <= allowance * (1 + 1e-6)
        && aboveAverage(plan) >= -1e-6 * curves.earned(plan);
  }

  /** Under {@code average_return} the aim is to earn the most, as it is with no objective. */
  private double gain(double[] plan) {
    return curves.earned(plan) - minReturn * curves.spend(plan);
  }

  /** How much more a plan earns than {@code average_return} asks for. */
  public double aboveAverage(double[] plan) {
    return curves.earned(plan) - spec.averageReturn() * curves.spend(plan);
  }

  private Solution within(PlanSet set, double allowance) {
    PricedPlans plans = new PricedPlans(curves, set, spec.minIfUsed());
    Solution found = new Solution(plans.at(minReturn), minReturn, false, false);
    // No plan is further above the average than the one whose last unit returns just that.
    if (aboveAverage(found.plan) < 0 && spec.averageReturn() > minReturn) {
      found =
          search(
              plans,
              found,
              new Solution(plans.at(spec.averageReturn()), spec.averageReturn(), true, false),
              this::aboveAverage);
    }
    double spend = curves.spend(found.plan);
    if (spend <= allowance) {
      return found;
    }
    double price = Math.max(found.price, curves.earned(found.plan) / spend / 4);
    double[] plan = found.plan;
    for (int raised = 0; raised < 12 && curves.spend(plan) > allowance; raised++) {
      price *= 4;
      plan = plans.at(price);
    }
    return search(
        plans,
        found,
        new Solution(plan, price, false, true),
        tried -> allowance - curves.spend(tried));
  }

  /**
   * The plan between a low price and a high one that just leaves no room, or the high one's if that
   * has none either.
   */
  private Solution search(
      PricedPlans plans, Solution low, Solution high, ToDoubleFunction<double[]> room) {
    double[] more = low.plan;
    double[] less = high.plan;
    if (room.applyAsDouble(less) < 0) {
      return high;
    }
    double lowPrice = low.price;
    double highPrice = high.price;
    for (int halving = 0; halving < (plans.isQuick() ? 24 : 7); halving++) {
      double price = (lowPrice + highPrice) / 2;
      double[] plan = plans.at(price);
      if (room.applyAsDouble(plan) < 0) {
        more = plan;
        lowPrice = price;
      } else {
        less = plan;
        highPrice = price;
      }
    }
    double left = room.applyAsDouble(less);
    double[] plan = less.clone();
    Vectors.moveToward(plan, left / (left - room.applyAsDouble(more)), more);
    return new Solution(plan, highPrice, high.byAverage, high.byAllowance);
  }
}
