package dev.pobga.core.internal.set;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the plans of a set that keep {@code min_if_used} and whole units. */
public final class AllowedPlans {
  /** A plan that spends this share of the total less than another spends the same. */
  private static final double SAME_SPEND = 1e-9;

  private final PlanSet set;
  private final AllowedAmounts allowed;
  private final AllowedAmounts minimums;

  public AllowedPlans(PlanSet set, AllowedAmounts allowed) {
    this.set = set;
    this.allowed = allowed;
    minimums = new AllowedAmounts(null, allowed.minIfUsed());
  }

  /**
   * Some plan that keeps every limit, the same each time. A set is taken only if this succeeds, so
   * there is always a plan to publish.
   *
   * @throws InvalidInputException if none is found
   */
  public double[] any() {
    if (set instanceof Budget || set.keeps(set.lower())) {
      return set.lower().clone();
    }
    double[] even = set.even();
    double[] cheapest = new double[even.length];
    set.maximise(Arrays.stream(set.cost()).map(price -> -price).toArray(), cheapest);
    for (double[] target : List.of(cheapest, even)) {
      double[] plan = switched(target, set.lower(), new Refill(target, false, false), false);
      if (allowed.units() != null) {
        plan = whole(plan == null ? target : plan, set.lower(), set.upper(), i -> 0.5);
      }
      if (plan != null) {
        return plan;
      }
    }
    throw new InvalidInputException(
        "no plan was found that keeps %s along with the other limits. Use smaller amounts there, or loosen a floor or an equality."
            .formatted(
                allowed.units() == null
                    ? "'min_if_used'"
                    : allowed.hasMinimums() ? "'unit' and 'min_if_used'" : "'unit'"));
  }

  /**
   * A plan near the target in which each item has nothing or at least its minimum, or null if none
   * is found. A target that is such a plan already stays as it is.
   *
   * @param spendsAll whether to prefer any plan that spends as much as the target to one that does
   *     not
   */
  public double @Nullable [] switched(
      double[] target, double[] low, Refill refill, boolean spendsAll) {
    boolean aboveLow = IntStream.range(0, low.length).allMatch(i -> target[i] >= low[i]);
    double[] plan = aboveLow ? settled(target) : null;
    if (plan == null && spendsAll) {
      plan = search(target, low, refill, Vectors.dot(set.cost(), target));
    }
    return plan != null ? plan : search(target, low, refill, 0);
  }

  private double @Nullable [] search(
      double[] target, double[] floors, Refill refill, double money) {
    double[] caps = set.upper().clone();
    Arrays.setAll(caps, i -> Math.max(floors[i], minimums.below(i, caps[i])));
    return new Branching(set, minimums, (low, high) -> within(target, low, high, refill, money))
        .search(floors, caps);
  }

  /** The plan nearest the target within the bounds, or null if none spends this much money. */
  public double @Nullable [] within(
      double[] target, double[] low, double[] high, Refill refill, double money) {
    double[] plan = set.within(target, low, high, refill);
    set.repair(plan, low);
    return set.keeps(plan) && Vectors.dot(set.cost(), plan) >= money - SAME_SPEND * set.total()
        ? plan
        : null;
  }

  /**
   * The plan with no amount left a rounding error short of its minimum; null if it breaks a limit.
   */
  public double @Nullable [] settled(double[] plan) {
    return Branching.settled(set, minimums, plan);
  }

  /**
   * A plan of whole units in a polyhedron, near the target and within the bounds, or null if none
   * is found.
   *
   * @param draws for each item, the remainder from which it goes up
   */
  public double @Nullable [] whole(
      double[] target, double[] low, double[] high, IntToDoubleFunction draws) {
    return new WholePlans((Polyhedron) set, allowed, target, draws).within(low, high);
  }
}
