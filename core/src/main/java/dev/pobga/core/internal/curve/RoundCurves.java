package dev.pobga.core.internal.curve;

import dev.pobga.core.internal.Vectors;
import java.util.Arrays;
import java.util.List;

/** What each item is expected to spend and earn in one round, for any budget. */
public final class RoundCurves {
  /**
   * Spend follows the budget up to this share of a ceiling, and then at half the rate. So a budget
   * goes a little over the ceiling, which is how it is seen to lift.
   */
  private static final double NEAR_CEILING = 0.88;

  /** The normal distribution's ninth decile. */
  private static final double NINTH_DECILE = 1.2816;

  /** A curve is shown at these multiples of the planned spend. */
  private static final double[] SHOWN = {0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3};

  public static final int SHOWN_POINTS = SHOWN.length;

  private final CurveModel model;
  private final double[] cost;
  private final double[][] columns;
  private final double[] sizes;

  RoundCurves(CurveModel model, double[] cost, double[][] columns) {
    this.model = model;
    this.cost = cost;
    this.columns = columns;
    sizes = model.fitted.size().in(columns);
  }

  Curve curve(int item) {
    return model.fitted.curves().get(item);
  }

  Delivery delivery(int item) {
    return model.deliveries.get(item);
  }

  /** An outcome's variance over its mean. */
  double noise(int item) {
    return model.fitted.noise()[item];
  }

  double size(int item) {
    return sizes[item];
  }

  /** What the round earns with no spend at all. */
  public double baseline() {
    return model.fitted.baseline() * Vectors.sum(sizes) / sizes.length;
  }

  /** What an item has lately spent in a round of this size. */
  public double usualSpend(int item) {
    return sizes[item] * curve(item).usual;
  }

  /** The budget beyond which an item spends no more, which may be infinite. */
  public double usefulBudget(int item) {
    return (2 - NEAR_CEILING) * delivery(item).ceilingAt(sizes[item]) / delivery(item).rate();
  }

  /** How much of an item a budget is expected to spend. */
  public double spend(int item, double budget) {
    double free = delivery(item).rate() * budget;
    double ceiling = delivery(item).ceilingAt(sizes[item]);
    return free <= NEAR_CEILING * ceiling
        ? free
        : Math.min(ceiling, (free + NEAR_CEILING * ceiling) / 2);
  }

  /** The money that a plan is expected to spend. */
  public double spend(double[] plan) {
    double sum = 0;
    for (int i = 0; i < plan.length; i++) {
      sum += cost[i] * spend(i, plan[i]);
    }
    return sum;
  }

  /** What so much spend is expected to earn. */
  public double earnedBy(int item, double spend) {
    return sizes[item] * curve(item).at(spend / sizes[item]);
  }

  /** What a budget is expected to earn. */
  public double earned(int item, double budget) {
    return earnedBy(item, spend(item, budget));
  }

  public double earned(double[] plan) {
    double sum = 0;
    for (int i = 0; i < plan.length; i++) {
      sum += earned(i, plan[i]);
    }
    return sum;
  }

  /** The return on one more unit that is spent under this budget. */
  public double marginal(int item, double budget) {
    return curve(item).slope(spend(item, budget) / sizes[item]);
  }

  /** What a budget earns, less a price on the money that it spends. */
  public double net(int item, double budget, double price) {
    return earned(item, budget) - price * cost[item] * spend(item, budget);
  }

  /** The standard deviation of what a budget earns on the true curve. */
  double doubt(int item, double budget) {
    return earned(item, budget) * curve(item).spread(spend(item, budget) / sizes[item]);
  }

  /**
   * The best budget for an item, given a price on the money that it spends and another on the money
   * that it is given.
   */
  public double budgetAt(int item, double onSpend, double onBudget) {
    double rate = delivery(item).rate();
    double ceiling = delivery(item).ceilingAt(sizes[item]);
    double spend = sizes[item] * curve(item).amountAt(cost[item] * (onSpend + onBudget / rate));
    double near = NEAR_CEILING * ceiling;
    if (spend <= near) {
      return spend / rate;
    }
    spend = sizes[item] * curve(item).amountAt(cost[item] * (onSpend + 2 * onBudget / rate));
    return (2 * Vectors.clamp(spend, near, ceiling) - near) / rate;
  }

  /**
   * What a budget earns, with the range that holds eight rounds of ten.
   *
   * @param noisy whether the item has an outcome of its own, whose noise the range then includes
   */
  public CurvePoint outcome(int item, double budget, boolean noisy) {
    return point(item, spend(item, budget), noisy);
  }

  /** Some points of an item's curve around a budget, or around its usual spend if that is 0. */
  public List<CurvePoint> points(int item, double budget) {
    double middle = spend(item, budget) > 0 ? spend(item, budget) : usualSpend(item);
    return Arrays.stream(SHOWN).mapToObj(share -> point(item, share * middle, false)).toList();
  }

  private CurvePoint point(int item, double spend, boolean noisy) {
    double mean = earnedBy(item, spend);
    if (!(mean > 0)) {
      return new CurvePoint(spend, 0, 0, 0);
    }
    double spread = curve(item).spread(spend / sizes[item]);
    double variance = spread * spread;
    if (noisy) {
      double elasticity = spend * curve(item).slope(spend / sizes[item]) / mean;
      variance += noise(item) / mean + elasticity * elasticity * delivery(item).variance();
    }
    return new CurvePoint(
        spend,
        mean,
        mean * Math.min(1, gammaQuantile(variance, -NINTH_DECILE)),
        mean * Math.max(1, gammaQuantile(variance, NINTH_DECILE)));
  }

  /** Wilson and Hilferty's approximation, for a mean of 1. */
  private static double gammaQuantile(double variance, double normalQuantile) {
    double root = Math.max(0, 1 - variance / 9 + normalQuantile * Math.sqrt(variance / 9));
    return root * root * root;
  }

  /** What each feature multiplies an item's market by. */
  public double[] effects(int item, int features) {
    return model.fitted.size().effects(item, columns, features);
  }
}
