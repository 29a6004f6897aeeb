package dev.pobga.core.internal.publish;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.projection.Projection;
import dev.pobga.core.internal.set.Bounds;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.Cap;
import dev.pobga.core.internal.set.OracleSet;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Polyhedron;
import dev.pobga.core.internal.set.Units;
import dev.pobga.core.internal.spec.Spec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Why a plan is as it is.
 *
 * @param marginal the estimated reward an event from one more unit of each item
 * @param binding the limits that the plan touches: {@code total}, {@code group:NAME}, {@code
 *     group_min:NAME}, {@code min_if_used:ITEM}, {@code max:ITEM} and {@code min:ITEM}
 * @param unspent what the published plan leaves of the total
 * @param worth the estimated reward an event from one more unit of the total
 */
public record Explanation(double[] marginal, List<String> binding, double unspent, double worth) {
  /** How near counts as touching, as a share of the limit. */
  private static final double NEAR = 1e-6;

  /** The same where plans stop a little short: after an oracle-based projection, or to explore. */
  static final double ROUGHLY = 0.03;

  /** Explains the plan without its jitter, which would make limits come and go. */
  public static Explanation of(Spec spec, PublishedPlans publication, double[] marginal) {
    return of(spec, publication, marginal, item -> false);
  }

  /** The same where some items cannot spend more, though the set would let them. */
  public static Explanation of(
      Spec spec, PublishedPlans publication, double[] marginal, IntPredicate atCeiling) {
    double[] plan = publication.base();
    boolean exact =
        spec.algorithm().projection() == Projection.Kind.EXACT
            && !spec.needsPairing()
            && spec.forecast() == null;
    double near = exact ? NEAR : ROUGHLY;
    double unspent = spec.set().unspent(publication.plan());
    BitSet full = new BitSet();
    IntStream.range(0, plan.length).filter(atCeiling).forEach(full::set);
    if (spec.set() instanceof OracleSet other) {
      List<String> touching = new ArrayList<>(other.touching(plan, near, spec.units()));
      IntStream.range(0, plan.length)
          .filter(i -> isAtMinimum(spec, i, plan[i]))
          .forEach(i -> touching.add("min_if_used:" + spec.items().name(i)));
      double[] net = net(spec, marginal).clone();
      double worth = 0;
      if (touching.contains("total")
          && other instanceof Polyhedron groups
          && groups.projectsQuickly()) {
        full.or(groups.heldByGroups(plan, near));
        worth = worth(spec, plan, net, full, near);
      } else if (touching.contains("total")) {
        full.stream().forEach(i -> net[i] = 0);
        worth = other.worth(plan, net);
      }
      return new Explanation(marginal, touching, unspent, worth);
    }
    Budget set = spec.budget();
    List<String> binding = new ArrayList<>();
    double[] left = set.leftAfter(plan);
    for (int c = left.length - 1; c >= 0; c--) {
      Cap cap = set.caps().get(c);
      if (left[c] <= near * cap.max() || left[c] < cheapestUnit(spec, cap) * (1 - NEAR)) {
        binding.add(set.isTotal(cap) ? "total" : "group:" + cap.name());
        Arrays.stream(cap.items()).filter(i -> !set.isTotal(cap)).forEach(full::set);
      }
    }
    boolean spent = binding.contains("total");
    for (int i = 0; i < plan.length; i++) {
      binding.addAll(
          Bounds.touching(spec.items().name(i), plan[i], set.lower()[i], set.max()[i], near));
      if (isAtMinimum(spec, i, plan[i])) {
        binding.add("min_if_used:" + spec.items().name(i));
      }
    }
    return new Explanation(
        marginal, binding, unspent, spent ? worth(spec, plan, net(spec, marginal), full, near) : 0);
  }

  /** More of the total is worth only what it returns above {@code min_return}. */
  private static double[] net(Spec spec, double[] marginal) {
    if (spec.objective() == null) {
      return marginal;
    }
    double[] net = marginal.clone();
    Vectors.addScaled(net, -spec.objective().minReturn(), spec.set().cost());
    return net;
  }

  private static boolean isAtMinimum(Spec spec, int item, double amount) {
    return amount > 0 && amount <= (1 + NEAR) * spec.minIfUsed()[item];
  }

  private static double cheapestUnit(Spec spec, Cap cap) {
    Units units = spec.units();
    return units == null
        ? 0
        : Arrays.stream(cap.items())
            .mapToDouble(i -> units.size(i) * spec.set().cost()[i])
            .min()
            .orElseThrow();
  }

  /**
   * In a settled plan, the items that are above their floors and have room for more all return the
   * same on money, and that is the total's price. Their mean is far less noisy than their largest.
   */
  private static double worth(
      Spec spec, double[] plan, double[] marginal, BitSet full, double near) {
    PlanSet set = spec.set();
    IntStream.range(0, plan.length)
        .filter(i -> plan[i] >= (1 - near) * set.max()[i])
        .forEach(full::set);
    double earned = 0;
    double money = 0;
    double best = 0;
    for (int i = full.nextClearBit(0); i < plan.length; i = full.nextClearBit(i + 1)) {
      double free = isAtMinimum(spec, i, plan[i]) ? 0 : plan[i] - set.lower()[i];
      earned += marginal[i] * free;
      money += set.cost()[i] * free;
      best = Math.max(best, marginal[i] / set.cost()[i]);
    }
    return money > NEAR * set.total() ? Math.max(0, earned / money) : best;
  }
}
