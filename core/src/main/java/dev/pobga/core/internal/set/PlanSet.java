package dev.pobga.core.internal.set;

import dev.pobga.core.FeasibleSet;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Vectors;
import java.util.Arrays;
import java.util.function.BiConsumer;

/** A set of plans, with all that learners, publishers and rivals ask of one. */
public interface PlanSet extends FeasibleSet {
  /** Sums this close to a limit, relative to its size, are at the limit. */
  double ROUNDING = 1e-12;

  /** The money that one unit of each item takes: 1, where the set has no costs. */
  double[] cost();

  /** Each item's own cap, which may be infinite; {@link #upper} also counts the shared limits. */
  default double[] max() {
    return upper();
  }

  /** The set's total, or else the most that a plan can spend. Shares and tolerances are of this. */
  double total();

  /** Whether a round can be given another total. */
  default boolean hasTotal() {
    return false;
  }

  /** Whether the set itself holds only the plans that spend all they can of a budget's total. */
  default boolean fillsTotal() {
    return false;
  }

  /**
   * Whether a plan may be published: it is a member, though it may spend less than {@link
   * #fillsTotal} asks.
   */
  default boolean keeps(double[] plan) {
    return contains(plan, 1e-9);
  }

  /**
   * The member within some bounds that is nearest the target. What one item cannot take or give up
   * is shared by the others, in proportion to their size. If the bounds hold no member, the answer
   * is none.
   */
  double[] within(double[] target, double[] low, double[] high, Refill refill);

  /** The most money that a plan can spend above the floors. */
  double reach();

  /** The same money for every item, or as near to that as the limits allow. */
  double[] even();

  /** Writes the member nearest to {@code point} in the norm {@code sum(u^2 / metric)}, exactly. */
  void project(double[] point, double[] metric, double[] out);

  /** {@link #project} for a run of calls in one norm, which may start each from the last. */
  default BiConsumer<double[], double[]> warmProjection(double[] metric) {
    return (point, out) -> project(point, metric, out);
  }

  /**
   * Whether {@link #project} is the better choice for a learner than projecting by oracle calls.
   */
  default boolean projectsQuickly() {
    return false;
  }

  /** The same as {@link #project}, or only nearly where that would take a solver. */
  default void nearest(double[] point, double[] metric, double[] out) {
    project(point, metric, out);
  }

  /**
   * How much of the set's room one unit of each item takes, which the adaptive step measures in.
   */
  default double[] prices() {
    return cost();
  }

  /** The metric in which a unit of money counts alike for every item. */
  default double[] equalMoney() {
    return Arrays.stream(cost()).map(price -> 1 / (price * price)).toArray();
  }

  /** Removes rounding error from a member, so that the bounds hold exactly. */
  void repair(double[] plan);

  /** The same, leaving no amount under these floors. */
  default void repair(double[] plan, double[] floors) {
    Arrays.setAll(plan, i -> Math.max(floors[i], Math.min(plan[i], upper()[i])));
  }

  /** Spends what a feasible plan leaves over. */
  void topUp(double[] plan);

  /**
   * This set with some limits replaced.
   *
   * @throws InvalidInputException if it has no such limits, or no plan keeps them
   */
  PlanSet limitedTo(RoundLimits limits);

  /**
   * A member in nearly the proportions of a point that may lie outside the set.
   *
   * @param spendsAll whether to scale it up as far as the set allows, and not only down
   */
  default double[] scaleInto(double[] point, boolean spendsAll) {
    double[] cost = cost();
    double most = reach() + Vectors.dot(cost, lower());
    double money = Vectors.dot(cost, point);
    double[] target = point.clone();
    if (money > most || (spendsAll && money > 0)) {
      Vectors.scale(target, most / money);
    }
    // Each item gives way in proportion to its size.
    double least = 0.01 * most / point.length + Limits.MIN_AMOUNT;
    double[] metric = new double[point.length];
    Arrays.setAll(metric, i -> (target[i] + least / cost[i]) / cost[i]);
    double[] member = new double[point.length];
    nearest(target, metric, member);
    return member;
  }

  /** A hash of the items and limits, the same on every machine. */
  long hash();

  default int dimension() {
    return lower().length;
  }

  /** Roughly what one oracle call costs, where a greedy one costs 1 for each item. */
  default long oracleWork() {
    return dimension();
  }

  /** An oracle for a run of calls, which may start each from the last one's answer. */
  default BiConsumer<double[], double[]> warmOracle() {
    return this::maximise;
  }

  /** The money that the plan spends above the floors. */
  default double aboveFloor(double[] plan) {
    double[] cost = cost();
    double[] lower = lower();
    double sum = 0;
    for (int i = 0; i < plan.length; i++) {
      sum += cost[i] * (plan[i] - lower[i]);
    }
    return sum;
  }

  /** What the plan leaves of the total; rounding error counts as nothing. */
  default double unspent(double[] plan) {
    double left = total() - Vectors.dot(cost(), plan);
    return left > ROUNDING * total() ? left : 0;
  }

  /** How much of the total a plan takes. */
  default double used(double[] plan) {
    return total() - unspent(plan);
  }

  /** How much further than the plan any member goes along the slope. */
  default double gap(double[] slope, double[] plan) {
    double[] vertex = new double[plan.length];
    maximise(slope, vertex);
    Vectors.addScaled(vertex, -1, plan);
    return Math.max(0, Vectors.dot(slope, vertex));
  }

  /**
   * An upper bound on the distance from {@link #lower} to any member in the norm {@code sum(u^2 /
   * metric)}, for one oracle call: u^2 is at most u times its range, which is linear.
   */
  default double radius(double[] metric) {
    double[] direction = new double[dimension()];
    Arrays.setAll(direction, i -> (upper()[i] - lower()[i]) / metric[i]);
    return Math.sqrt(gap(direction, lower()));
  }

  /** Moves each amount inside its own bounds. */
  default void clampToBounds(double[] point) {
    double[] lower = lower();
    double[] upper = upper();
    for (int i = 0; i < point.length; i++) {
      point[i] = Vectors.clamp(point[i], lower[i], upper[i]);
    }
  }
}
