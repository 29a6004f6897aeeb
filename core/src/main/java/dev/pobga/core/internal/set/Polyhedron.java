package dev.pobga.core.internal.set;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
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
   * @param strict whether a plan must use the least that {@code used} states, as a flow must. A
   *     budget that is spent exactly may leave what whole units cannot use
   * @param withTotal solves over the set with another total
   */
  record Total(double size, Constraint used, boolean strict, DoubleFunction<Solver> withTotal) {}

  private static final double MORE = 0.01;

  /** How nearly the QP solver's answer must keep the constraints. On large sets it is iterative. */
  private static final double SOLVED = 1e-7;

  /** Published plans keep the constraints to this share of their size. */
  private static final double KEPT = 1e-9;

  /** What a unit of money in a limit that is to stay full is worth, where moving one costs 1. */
  private static final double REFILLED = 100;

  private final Items items;
  private final double[] max;
  private final List<Constraint> constraints;
  private final double[] sizes;
  private final Solver solver;
  private final @Nullable Total total;
  private final Function<RoundLimits, Polyhedron> limited;
  private final boolean projects;
  private final @Nullable ArcGraph graph;

  /**
   * Wraps a set that is known to be neither empty nor unbounded.
   *
   * @param max each item's own cap, which may be infinite
   * @param upper finite bounds that the caps and constraints imply
   * @param limited builds the same set under a round's limits
   * @param projects whether the nearest member is found by projection, and not through the oracle
   * @param graph null unless it projects through potentials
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
      Function<RoundLimits, Polyhedron> limited,
      boolean projects,
      @Nullable ArcGraph graph) {
    super(min, upper, cost);
    this.items = items;
    this.max = max;
    this.constraints = constraints;
    this.solver = solver;
    this.total = total;
    this.limited = limited;
    this.projects = projects;
    this.graph = graph;
    sizes = constraints.stream().mapToDouble(constraint -> constraint.size(upper)).toArray();
  }

  /**
   * This set with a {@link #nearest} that is exact, and quick on many items. It is not the default,
   * as that would change the plans of the specs that the first release took.
   */
  public Polyhedron projecting() {
    return projecting(limited.andThen(Polyhedron::projecting), null);
  }

  private Polyhedron projecting(
      Function<RoundLimits, Polyhedron> underLimits, @Nullable ArcGraph arcs) {
    return new Polyhedron(
        items, lower(), max, upper(), cost(), constraints, solver, total, underLimits, true, arcs);
  }

  /** This assignment or flow, with every projection found through its nodes' potentials. */
  public Polyhedron withPotentials() {
    return projecting(
        limited.andThen(Polyhedron::withPotentials), new ArcGraph((Circulation) solver));
  }

  public boolean hasPotentials() {
    return graph != null;
  }

  /** Starts a run of projections onto this assignment or flow. */
  public Potentials potentials() {
    return new Potentials(this, graph == null ? new ArcGraph((Circulation) solver) : graph);
  }

  @Override
  public double[] max() {
    return max;
  }

  @Override
  public boolean projectsQuickly() {
    return projects && total != null && !total.strict();
  }

  /** Whether this is an assignment or a flow, whose vertices are whole if its limits are. */
  public boolean isGraph() {
    return solver instanceof Circulation;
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
    return dimension()
        * Math.max(
            solver instanceof NestedGroups ? 20 : 500,
            solver instanceof Programs ? 80L * constraints.size() : 0);
  }

  List<Constraint> rows() {
    return constraints;
  }

  boolean needsPrograms() {
    return solver instanceof Programs;
  }

  /** One oracle call, in the units of {@link SetWork}. */
  double callWork() {
    int items = dimension();
    return needsPrograms()
        ? SetWork.program(items, constraints.size())
        : isGraph() ? items * (1 + Math.sqrt(items) / 40) : items / 5.0;
  }

  /** A member that maximises a concave, piecewise linear reward. */
  public double[] maximise(Pieces pieces) {
    double[] plan = solver.maximise(pieces);
    clampToBounds(plan);
    return plan;
  }

  /**
   * The same within other bounds, the pieces starting at the lows. It has to be checked by {@link
   * #keeps}.
   */
  double[] maximise(double[] low, double[] high, Pieces pieces) {
    double[] plan =
        (total != null && fillsTotal() ? total.withTotal().apply(total.size()) : solver)
            .maximise(low, pieces.withoutEmpty());
    Arrays.setAll(plan, i -> Vectors.clamp(plan[i], low[i], high[i]));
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
    return isWithinBounds(point, tolerance) && holds(constraints, point, tolerance);
  }

  @Override
  public boolean keeps(double[] plan) {
    return isWithinBounds(plan, KEPT) && holds(strictRows(), plan, KEPT);
  }

  @Override
  public boolean fillsTotal() {
    return total != null && !total.strict() && Double.isFinite(total.used().min());
  }

  /** The constraints, less the least that a budget is to spend. */
  private List<Constraint> strictRows() {
    return !fillsTotal()
        ? constraints
        : constraints.stream()
            .map(row -> isTotal(row) ? row.withMin(Double.NEGATIVE_INFINITY) : row)
            .toList();
  }

  private boolean isTotal(Constraint row) {
    return total != null && row.equals(total.used());
  }

  private boolean isWithinBounds(double[] point, double tolerance) {
    for (int i = 0; i < point.length; i++) {
      double slack = tolerance * upper()[i];
      if (!(point[i] >= lower()[i] - slack && point[i] <= upper()[i] + slack)) {
        return false;
      }
    }
    return true;
  }

  private boolean holds(List<Constraint> rows, double[] point, double tolerance) {
    for (int c = 0; c < sizes.length; c++) {
      if (!rows.get(c).holds(point, tolerance * sizes[c])) {
        return false;
      }
    }
    return true;
  }

  @Override
  public double[] within(double[] target, double[] low, double[] high, Refill refill) {
    // Each item gives way in proportion to its size.
    double least = (1e-3 * total() + Limits.MIN_AMOUNT) / target.length;
    double[] metric = new double[target.length];
    Arrays.setAll(metric, i -> (Math.max(0, target[i]) + least / cost()[i]) / cost()[i]);
    return projected(
        target, metric, low, high, constraints.stream().map(row -> refilled(row, refill)).toList());
  }

  private Constraint refilled(Constraint row, Refill refill) {
    double used = row.sum(refill.like());
    boolean full = isTotal(row) ? refill.total() : refill.holds(used, row.max());
    return full ? row.withMin(Vectors.clamp(used, row.min(), row.max())) : row;
  }

  /** Each item's weight in the rows that are to be held up further than the strict ones are. */
  private double[] weightsInRaised(List<Constraint> rows) {
    double[] weights = new double[dimension()];
    List<Constraint> strict = strictRows();
    for (int c = 0; c < sizes.length; c++) {
      Constraint row = rows.get(c);
      for (int k = 0; row.min() > strict.get(c).min() && k < row.items().length; k++) {
        weights[row.items()[k]] += row.weights()[k];
      }
    }
    return weights;
  }

  /** Each item's weight in the limits that the plan fills. */
  double[] filling(double[] plan) {
    Refill refill = new Refill(plan, unspent(plan) == 0, true);
    return weightsInRaised(constraints.stream().map(row -> refilled(row, refill)).toList());
  }

  /** How much more of an item the plan has room for under the constraints' caps. */
  double roomFor(int item, double[] plan) {
    double room = Double.POSITIVE_INFINITY;
    for (Constraint row : constraints) {
      int at = Arrays.binarySearch(row.items(), item);
      room = at < 0 ? room : Math.min(room, (row.max() - row.sum(plan)) / row.weights()[at]);
    }
    return room;
  }

  /**
   * Where the projection does not settle, one solve takes its answer the shortest way into the set.
   */
  private double[] projected(
      double[] target, double[] metric, double[] low, double[] high, List<Constraint> rows) {
    double[] near =
        solver instanceof NestedGroups
            ? RowProjection.ofNested(rows, target, metric, low, high)
            : RowProjection.of(rows, target, metric, low, high);
    return holds(rows, near, KEPT / 10)
        ? near
        : shortestWayIn(near, low, high, weightsInRaised(rows));
  }

  /** The member that the least money has to move to reach, from a point within the bounds. */
  double[] shortestWayIn(double[] near) {
    return shortestWayIn(near, lower(), upper(), new double[near.length]);
  }

  private double[] shortestWayIn(double[] near, double[] low, double[] high, double[] raised) {
    Pieces pieces = new Pieces(new double[near.length][], new double[near.length][]);
    for (int i = 0; i < near.length; i++) {
      pieces.lengths()[i] = new double[] {near[i] - low[i], high[i] - near[i]};
      pieces.slopes()[i] =
          new double[] {REFILLED * raised[i] + cost()[i], REFILLED * raised[i] - cost()[i]};
    }
    return maximise(low, high, pieces);
  }

  /** What a closed or capped item cannot take goes to the others, as it does in a budget. */
  @Override
  public double[] scaleInto(double[] point, boolean spendsAll) {
    double[] member = super.scaleInto(point, spendsAll);
    if (!projects || !spendsAll || unspent(member) == 0) {
      return member;
    }
    double[] fuller = within(member, lower(), upper(), new Refill(upper(), true, false));
    return contains(fuller, KEPT) ? fuller : member;
  }

  @Override
  public void nearest(double[] point, double[] metric, double[] out) {
    if (hasPotentials()) {
      potentials().project(point, metric, out);
      return;
    }
    double[] member = projects ? projected(point, metric, lower(), upper(), constraints) : point;
    if (projects && contains(member, KEPT)) {
      Vectors.copy(member, out);
    } else {
      super.nearest(point, metric, out);
    }
  }

  /** By a QP solver. Should that fail, the answer is a member that is only nearly the nearest. */
  @Override
  public void project(double[] point, double[] metric, double[] out) {
    if (projectsQuickly() || hasPotentials()) {
      nearest(point, metric, out);
      return;
    }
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

  @Override
  public BiConsumer<double[], double[]> warmProjection(double[] metric) {
    if (!hasPotentials()) {
      return super.warmProjection(metric);
    }
    Potentials potentials = potentials();
    return (point, out) -> potentials.project(point, metric, out);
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

  /** The items in a group that the plan comes within a share of a limit of. */
  public BitSet heldByGroups(double[] plan, double near) {
    BitSet held = new BitSet();
    for (Constraint row : constraints) {
      double sum = row.sum(plan);
      if (!isTotal(row) && (sum >= (1 - near) * row.max() || sum <= (1 + near) * row.min())) {
        Arrays.stream(row.items()).forEach(held::set);
      }
    }
    return held;
  }

  @Override
  public double worth(double[] plan, double[] slopes) {
    if (total == null || total.size() == 0) {
      return 0;
    }
    if (graph != null) {
      return FlowWorth.of(graph, plan, slopes, total.used().sum(plan), MORE * total.size());
    }
    double[] now = new double[slopes.length];
    double[] then = new double[slopes.length];
    total.withTotal().apply(total.size()).oracle().accept(slopes, now);
    total.withTotal().apply(total.size() * (1 + MORE)).oracle().accept(slopes, then);
    return Math.max(0, Vectors.dot(slopes, then) - Vectors.dot(slopes, now))
        / (MORE * total.size());
  }

  @Override
  public List<String> touching(double[] plan, double near, @Nullable Units units) {
    List<String> labels = new ArrayList<>();
    if (total != null
        && unspent(plan) <= Math.max(near * total.size(), total.used().lessThanAStep(units))) {
      labels.add("total");
    }
    for (int c = 0; c < sizes.length; c++) {
      Constraint constraint = constraints.get(c);
      double sum = constraint.sum(plan);
      if (!constraint.label().isEmpty()
          && Math.min(constraint.max() - sum, sum - constraint.min())
              <= Math.max(near * sizes[c], constraint.lessThanAStep(units))) {
        labels.add(constraint.label());
      }
    }
    for (int i = 0; i < plan.length; i++) {
      labels.addAll(Bounds.touching(items.name(i), plan[i], lower()[i], max[i], near));
    }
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
