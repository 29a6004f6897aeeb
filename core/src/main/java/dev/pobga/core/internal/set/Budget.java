package dev.pobga.core.internal.set;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Ranking;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Plans with each amount between its bounds, whose cost stays within a total and within each of
 * some nested groups' caps.
 *
 * <p>Group caps are in the total's units, money. Nested caps on money make the set a polymatroid,
 * on which greedy is an exact linear oracle, and a separable concave problem is solved exactly by
 * meeting each cap in turn from the innermost out.
 */
public final class Budget implements PlanSet {
  /** Thrown for groups that partly overlap, which need {@link Polyhedra#budget} instead. */
  public static final class GroupsCross extends InvalidInputException {
    private static final long serialVersionUID = 1;

    GroupsCross(String message) {
      super(message);
    }
  }

  private final Items items;
  private final double total;
  private final double[] lower;
  private final double[] max;
  private final double[] upper;
  private final double[] cost;
  private final CapTree tree;
  private final double[] leftAtFloor;
  private final double reach;
  private final double[] even;

  /**
   * Checks and builds the set.
   *
   * @param max each item's cap, which may be infinite
   * @throws InvalidInputException if no plan keeps every limit, or groups cross
   */
  public Budget(
      Items items, double total, double[] min, double[] max, double[] cost, List<Cap> groups) {
    this.items = items;
    this.total = total;
    this.lower = min;
    this.max = max;
    this.cost = cost;
    this.tree = new CapTree(items, groups, total);
    checkNotEmpty();
    leftAtFloor = leftAfter(min);
    upper = new double[min.length];
    RemainingCaps remaining = remainingCaps(new double[min.length]);
    // Slightly over, or the last whole unit that a cap allows could be lost to rounding error.
    Arrays.setAll(
        upper, i -> Math.min(max[i], (min[i] + remaining.left(i) / cost[i]) * (1 + 1e-15)));
    double[] fullest = new double[min.length];
    maximise(cost, fullest);
    reach = aboveFloor(fullest);
    even = splitEvenly();
  }

  private void checkNotEmpty() {
    Bounds.checkOrder(items, lower, max);
    for (Cap cap : caps()) {
      double needed = cap.spend(lower, cost);
      if (needed > cap.max() * (1 + ROUNDING)) {
        List<String> floored =
            Arrays.stream(cap.items()).filter(i -> lower[i] > 0).mapToObj(items::name).toList();
        throw new InvalidInputException(
            "the minimums of %s cost more than %s allows: %s > %s. Lower them or raise it."
                .formatted(
                    Text.list(floored),
                    isTotal(cap) ? "the total" : "group " + Text.quote(cap.name()),
                    Text.number(needed),
                    Text.number(cap.max())));
      }
    }
  }

  @Override
  public double[] lower() {
    return lower;
  }

  @Override
  public double[] upper() {
    return upper;
  }

  @Override
  public double[] max() {
    return max;
  }

  @Override
  public double[] cost() {
    return cost;
  }

  @Override
  public double total() {
    return total;
  }

  @Override
  public boolean hasTotal() {
    return true;
  }

  /** The groups, inner before outer, and last the total. */
  public List<Cap> caps() {
    return tree.caps();
  }

  @Override
  public double reach() {
    return reach;
  }

  /** Sets {@code plan} to the floors, and returns what is left to raise it with. */
  public RemainingCaps remainingCaps(double[] plan) {
    Vectors.copy(lower, plan);
    return new RemainingCaps(tree, cost, upper, plan, leftAtFloor.clone());
  }

  /** The money that the plan leaves under each of {@link #caps}. */
  public double[] leftAfter(double[] plan) {
    return caps().stream().mapToDouble(cap -> cap.max() - cap.spend(plan, cost)).toArray();
  }

  @Override
  public void maximise(double[] direction, double[] out) {
    Ranking ranking = new Ranking(out.length);
    for (int i = 0; i < out.length; i++) {
      if (direction[i] > 0) {
        ranking.add(i, direction[i] / cost[i]);
      }
    }
    RemainingCaps remaining = remainingCaps(out);
    while (!ranking.isEmpty() && !remaining.isEmpty()) {
      remaining.raise(ranking.take(), Double.POSITIVE_INFINITY);
    }
  }

  @Override
  public boolean contains(double[] point, double tolerance) {
    double slack = tolerance * total;
    for (int i = 0; i < point.length; i++) {
      if (!(point[i] >= lower[i] - slack / cost[i] && point[i] <= max[i] + slack / cost[i])) {
        return false;
      }
    }
    return Arrays.stream(leftAfter(point)).allMatch(left -> left >= -slack);
  }

  @Override
  public void project(double[] point, double[] metric, double[] out) {
    double[] rate = new double[out.length];
    for (int i = 0; i < out.length; i++) {
      rate[i] = metric[i] * cost[i];
      out[i] = Vectors.clamp(point[i], lower[i], upper[i]);
    }
    fill(point, rate, lower, out);
  }

  /**
   * Raises all items together along {@code base + t * rate}, each from {@code low} until it reaches
   * its entry in {@code plan} or a cap that holds it is met, and leaves the result in {@code plan}.
   */
  public void fill(double[] base, double[] rate, double[] low, double[] plan) {
    for (Cap cap : caps()) {
      LevelSearch.meet(cap, cost, base, rate, low, plan);
    }
    repair(plan);
  }

  @Override
  public boolean keeps(double[] plan) {
    return contains(plan, ROUNDING / 4);
  }

  @Override
  public double[] within(double[] target, double[] low, double[] high, Refill refill) {
    double[] rate = new double[target.length];
    double[] plan = new double[target.length];
    for (int i = 0; i < plan.length; i++) {
      rate[i] = Math.max(0, target[i]) + (1e-6 * total + Limits.MIN_AMOUNT) / plan.length / cost[i];
      plan[i] = refill.total() ? high[i] : Vectors.clamp(target[i], low[i], high[i]);
    }
    for (Cap cap : caps()) {
      if (!isTotal(cap) && refill.holds(cap.spend(refill.like(), cost), cap.max())) {
        Arrays.stream(cap.items()).forEach(i -> plan[i] = high[i]);
      }
    }
    fill(target, rate, low, plan);
    return plan;
  }

  @Override
  public boolean projectsQuickly() {
    return caps().size() == 1;
  }

  @Override
  public double[] even() {
    return even.clone();
  }

  private double[] splitEvenly() {
    double[] rate = new double[dimension()];
    Arrays.setAll(rate, i -> 1 / cost[i]);
    double[] plan = upper.clone();
    fill(new double[dimension()], rate, lower, plan);
    return plan;
  }

  /** Spends what a feasible plan leaves over, in near proportion to what each item has. */
  @Override
  public void topUp(double[] plan) {
    if (reach - aboveFloor(plan) <= ROUNDING * total) {
      return;
    }
    double[] before = plan.clone();
    double[] rate = new double[plan.length];
    double least = 0.01 * reach / plan.length;
    Arrays.setAll(rate, i -> before[i] - lower[i] + least / cost[i]);
    Vectors.copy(upper, plan);
    fill(before, rate, before, plan);
  }

  /** Removes rounding error, so that the bounds hold exactly and no sum passes its cap. */
  @Override
  public void repair(double[] plan) {
    clampToBounds(plan);
    meetCaps(plan, lower);
  }

  @Override
  public void repair(double[] plan, double[] floors) {
    PlanSet.super.repair(plan, floors);
    meetCaps(plan, floors);
  }

  private void meetCaps(double[] plan, double[] floors) {
    for (Cap cap : caps()) {
      double over = cap.spend(plan, cost) - cap.max();
      double room = over > 0 ? Math.max(0, cap.max() - cap.spend(floors, cost)) : 0;
      for (double margin = 0x1p-53; over > 0 && margin <= 1; margin *= 2) {
        double kept = room / (room + over) * (1 - margin);
        for (int i : cap.items()) {
          plan[i] = Math.min(plan[i], floors[i] + kept * (plan[i] - floors[i]));
        }
        over = cap.spend(plan, cost) - cap.max();
      }
    }
  }

  /** This set with some items held at their amounts in a feasible plan. */
  public Budget pinning(IntPredicate pinned, double[] plan) {
    double[] least = lower.clone();
    double[] most = max.clone();
    IntStream.range(0, plan.length).filter(pinned).forEach(i -> least[i] = most[i] = plan[i]);
    return new Budget(items, total, least, most, cost, caps().subList(0, caps().size() - 1));
  }

  @Override
  public PlanSet limitedTo(RoundLimits limits) {
    return new Budget(
        items,
        limits.totalOr(total),
        limits.minOr(lower),
        limits.maxOr(max),
        cost,
        caps().subList(0, caps().size() - 1));
  }

  @Override
  public double[] scaleInto(double[] point, boolean spendsAll) {
    double least = (1e-9 * Vectors.dot(cost, point) + Limits.MIN_AMOUNT) / point.length;
    double[] rate = new double[point.length];
    double[] plan = upper.clone();
    for (int i = 0; i < plan.length; i++) {
      rate[i] = point[i] + least / cost[i];
      plan[i] = spendsAll ? plan[i] : Vectors.clamp(point[i], lower[i], plan[i]);
    }
    fill(new double[plan.length], rate, lower, plan);
    return plan;
  }

  @Override
  public long hash() {
    long hash =
        SeededRandom.hash(
            String.join("\n", items.names())
                + Bounds.bits(lower)
                + Bounds.bits(max)
                + Bounds.bits(cost));
    for (Cap cap : caps()) {
      hash += SeededRandom.hash(Arrays.toString(cap.items()) + Bounds.bits(cap.max()));
    }
    return hash;
  }

  /** Whether this is the total rather than a group. */
  @SuppressWarnings("ReferenceEquality") // A group may equal the total in every field.
  public boolean isTotal(Cap cap) {
    return cap == caps().get(caps().size() - 1);
  }
}
