package dev.pobga.core.internal.publish;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.gradient.Exploration;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.spec.Guard;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the published plan from the learner's point: topped up, held near the last plan, jittered
 * and rounded, with every step keeping every limit. Nothing here changes the point itself.
 */
public final class PlanPublisher {
  private static final double[] NONE = {};

  private final Spec spec;
  private final PlanSet set;
  private final Guard guard;
  private final @Nullable Rounding rounding;
  private final SeededRandom signs;
  private final SeededRandom draws;

  public PlanPublisher(Spec spec, String key) {
    this.spec = spec;
    set = spec.set();
    guard = spec.guard();
    rounding =
        spec.units() == null
            ? null
            : new Rounding(spec.budget(), spec.units(), spec.spendExactly());
    signs = new SeededRandom(spec.algorithm().seed(), key, "jitter");
    draws = new SeededRandom(spec.algorithm().seed(), key, "rounding");
  }

  /** What a point comes to with no guard and no exploration. */
  public double[] plain(double[] point) {
    return rounded(toppedUp(point), Box.of(set), null);
  }

  /**
   * Makes a decision's plans.
   *
   * @param last the plan in force, with 0 for new items; null before the first
   * @param revised whether the spec has just changed
   */
  public PublishedPlans publish(
      double[] x, Exploration wanted, double @Nullable [] last, boolean revised, long block) {
    Exploration exploration = guard.shadow() || guard.explore() == 0 ? Exploration.NONE : wanted;
    double[] point = (guard.shadow() ? spec.algorithm().start() : x).clone();
    if (exploration.spread() > 0) {
      Vectors.moveToward(point, exploration.spread(), set.even());
    }
    double[] base = toppedUp(point);
    boolean spendsAll =
        spec.spendExactly() || set.unspent(base) <= Explanation.ROUGHLY * set.total();
    Box box = Box.of(set);
    double money = guard.maxChange() * set.total();
    boolean held = last != null && Double.isFinite(guard.maxChange());
    if (last != null && held) {
      if (set instanceof Budget budget) {
        box = Box.around(spec, last, money, revised && spec.spendExactly());
        base = box.holds(base) ? base : box.nearest(budget, base, spendsAll);
      } else {
        base = Segment.toward(set, last, base, money);
      }
    }
    double[] roundedBase = rounded(base, box, null);
    double[] plan = roundedBase;
    if (exploration.jitter() > 0) {
      double[] jittered =
          box.near(base, guard.explore())
              .nearest(spec.budget(), jitter(base, exploration, block), spendsAll);
      plan = rounded(jittered, box, i -> draws.uniform(block * Limits.MAX_ITEMS + i));
    }
    return new PublishedPlans(
        plan,
        roundedBase,
        guard.shadow() ? plain(x) : NONE,
        last != null && held && movesMore(plan, last, money));
  }

  private double[] toppedUp(double[] point) {
    double[] plan = point.clone();
    set.repair(plan);
    if (spec.spendExactly()) {
      set.topUp(plan);
    }
    return plan;
  }

  private double[] rounded(double[] plan, Box box, @Nullable IntToDoubleFunction chance) {
    return rounding == null ? plan : rounding.apply(plan, box, chance);
  }

  /** Each item up or down at random. Each second block undoes the one before, so drift cancels. */
  private double[] jitter(double[] base, Exploration exploration, long block) {
    double[] factors = exploration.factors();
    if (factors != null) {
      return IntStream.range(0, base.length).mapToDouble(i -> base[i] * factors[i]).toArray();
    }
    double size = Math.min(guard.explore(), exploration.jitter());
    double turn = block % 2 == 0 ? size : -size;
    double[] target = new double[base.length];
    Arrays.setAll(
        target,
        i ->
            base[i]
                * (signs.uniform((block + 1) / 2 * Limits.MAX_ITEMS + i) < 0.5
                    ? 1 + turn
                    : 1 - turn));
    return target;
  }

  private boolean movesMore(double[] plan, double[] last, double money) {
    return IntStream.range(0, plan.length)
        .anyMatch(i -> set.cost()[i] * Math.abs(plan[i] - last[i]) > money + 1e-10 * set.total());
  }
}
