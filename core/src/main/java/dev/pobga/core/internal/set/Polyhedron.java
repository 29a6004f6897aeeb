package dev.pobga.core.internal.set;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plans within bounds and linear constraints. {@link Polyhedra} and {@link GraphPolyhedra} build
 * them.
 */
public final class Polyhedron extends OracleSet {
  /**
   * A set's total.
   *
   * @param size the total
   * @param used how much of it a plan uses
   * @param withTotal solves over the set with another total
   */
  record Total(double size, Constraint used, DoubleFunction<Solver> withTotal) {}

  private static final double MORE = 0.01;

  /** How nearly the QP solver's answer must keep the constraints. On large sets it is iterative. */
  private static final double SOLVED = 1e-7;

  private final Items items;
  private final double[] max;
  private final List<Constraint> constraints;
  private final double[] sizes;
  private final Solver solver;
  private final @Nullable Total total;
  private final Function<RoundLimits, Polyhedron> limited;

  /**
   * Wraps a set that is known to be neither empty nor unbounded.
   *
   * @param max each item's own cap, which may be infinite
   * @param upper finite bounds that the caps and constraints imply
   * @param limited builds the same set under a round's limits
   */
  Polyhedron(
      Items items,
      double[] min,
      double[] max,
      double[] upper,
      double[] cost,
      List<Constraint> constraints,
      Solver solver,
      @Nullable Total total,
      Function<RoundLimits, Polyhedron> limited) {
    super(min, upper, cost);
    this.items = items;
    this.max = max;
    this.constraints = constraints;
    this.solver = solver;
    this.total = total;
    this.limited = limited;
    sizes = constraints.stream().mapToDouble(constraint -> constraint.size(upper)).toArray();
  }

  @Override
  public void maximise(double[] direction, double[] out) {
    warmOracle().accept(direction, out);
  }

  @Override
  public BiConsumer<double[], double[]> warmOracle() {
    return solver.oracle().andThen((direction, out) -> clampToBounds(out));
  }

  @Override
  public long oracleWork() {
    return dimension() * Math.max(500, solver instanceof Programs ? 80L * constraints.size() : 0);
  }

  /** A member that maximises a concave, piecewise linear reward. */
  public double[] maximise(Pieces pieces) {
    double[] plan = solver.maximise(pieces);
    clampToBounds(plan);
    return plan;
  }

  /**
   * The same oracle through the general LP solver, to measure and check the special ones against.
   */
  public BiConsumer<double[], double[]> generalOracle() {
    return new Programs(lower(), upper(), constraints).oracle();
  }

  @Override
  public boolean contains(double[] point, double tolerance) {
    for (int i = 0; i < point.length; i++) {
      double slack = tolerance * upper()[i];
      if (!(point[i] >= lower()[i] - slack && point[i] <= upper()[i] + slack)) {
        return false;
      }
    }
    for (int c = 0; c < sizes.length; c++) {
      Constraint constraint = constraints.get(c);
      double sum = constraint.sum(point);
      if (sum < constraint.min() - tolerance * sizes[c]
          || sum > constraint.max() + tolerance * sizes[c]) {
        return false;
      }
    }
    return true;
  }

  /** By a QP solver. Should that fail, the answer is a member that is only nearly the nearest. */
  @Override
  public void project(double[] point, double[] metric, double[] out) {
    double[] answer =
        contains(point, 0)
            ? point
            : new Programs(lower(), upper(), constraints).project(point, metric);
    if (answer != null && contains(answer, SOLVED)) {
      Vectors.copy(answer, out);
    } else {

      nearest(answer == null ? point : answer, metric, out);
    }
  }

  /** With no costs to go by, an item is priced by the shares of the capped sums that it takes. */
  @Override
  public double[] prices() {
    if (total != null || !(solver instanceof Programs)) {
      return cost();
    }
    double[] prices = new double[dimension()];
    for (Constraint row : constraints) {
      for (int k = 0; row.max() > 0 && k < row.items().length; k++) {
        prices[row.items()[k]] += Math.max(0, row.weights()[k]) / row.max();
      }
    }
    Arrays.setAll(
        prices,
        i -> prices[i] > 0 ? prices[i] : upper()[i] > 0 ? 1 / upper()[i] / prices.length : 1);
    return prices;
  }

  @Override
  public double total() {
    return total == null ? super.total() : total.size();
  }

  @Override
  public boolean hasTotal() {
    return total != null;
  }

  @Override
  public double unspent(double[] plan) {
    double left = total == null ? 0 : total.size() - total.used().sum(plan);
    return left > 1e-9 * total() ? left : 0;
  }

  @Override
  public double worth(double[] slopes) {
    if (total == null || total.size() == 0) {
      return 0;
    }
    double[] now = new double[slopes.length];
    double[] then = new double[slopes.length];
    total.withTotal().apply(total.size()).oracle().accept(slopes, now);
    total.withTotal().apply(total.size() * (1 + MORE)).oracle().accept(slopes, then);
    return Math.max(0, Vectors.dot(slopes, then) - Vectors.dot(slopes, now))
        / (MORE * total.size());
  }

  @Override
  public List<String> touching(double[] plan, double near) {
    List<String> labels = new ArrayList<>();
    if (total != null && unspent(plan) <= near * total.size()) {
      labels.add("total");
    }
    for (int c = 0; c < sizes.length; c++) {
      Constraint constraint = constraints.get(c);
      double sum = constraint.sum(plan);
      if (!constraint.label().isEmpty()
          && Math.min(constraint.max() - sum, sum - constraint.min()) <= near * sizes[c]) {
        labels.add(constraint.label());
      }
    }
    IntStream.range(0, plan.length)
        .forEach(
            i -> labels.addAll(Bounds.touching(items.name(i), plan[i], lower()[i], max[i], near)));
    return labels;
  }

  @Override
  public PlanSet limitedTo(RoundLimits limits) {
    if (total == null && limits.total() > 0) {
      throw new InvalidInputException(
          "this kind of set has no total, though 'total: 0' closes it. Give each item a 'max'.");
    }
    return limited.apply(limits);
  }

  /** This set with some items held at their amounts in a feasible plan. */
  public Polyhedron pinning(IntPredicate pinned, double[] plan) {
    double[] held = new double[plan.length];
    Arrays.setAll(held, i -> pinned.test(i) ? plan[i] : Double.NaN);
    return limited.apply(new RoundLimits(Double.NaN, held, held));
  }

  @Override
  public long hash() {
    long hash =
        SeededRandom.hash(
            String.join("\n", items.names())
                + Bounds.bits(lower())
                + Bounds.bits(max)
                + Bounds.bits(cost()));
    for (Constraint row : constraints) {
      hash +=
          SeededRandom.hash(
              Arrays.toString(row.items())
                  + Bounds.bits(row.weights())
                  + Bounds.bits(row.min(), row.max()));
    }
    return hash;
  }
}
