package dev.pobga.core.internal.publish;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.gradient.Exploration;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Refill;
import dev.pobga.core.internal.spec.Guard;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the published plan from the learner's point: topped up, switched on or off, held near the
 * last plan, jittered and rounded, with every step keeping every limit. Nothing here changes the
 * point itself.
 */
public final class PlanPublisher {
  private static final double[] NONE = {};

  private final Spec spec;
  private final PlanSet set;
  private final Guard guard;
  private final Rounding rounding;
  private final @Nullable SearchedDrafts searched;
  private final SeededRandom signs;
  private final SeededRandom draws;

  public PlanPublisher(Spec spec, String key) {
    this.spec = spec;
    set = spec.set();
    guard = spec.guard();
    rounding = Rounding.of(spec);
    searched = spec.allowed().needsSearch(set) ? new SearchedDrafts(spec, key, rounding) : null;
    signs = new SeededRandom(spec.algorithm().seed(), key, "jitter");
    draws = new SeededRandom(spec.algorithm().seed(), key, "rounding");
  }

  /** What a point comes to with no guard and no exploration. */
  public double[] plain(double[] point) {
    return draft(toppedUp(point), null, false).rounded();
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
    boolean chosen = exploration.factors() != null;
    // A learner that chooses its own moves also chooses which items to leave at nothing.
    double spread = chosen && spec.allowed().hasMinimums() ? 0 : exploration.spread();
    if (spread > 0) {
      Vectors.moveToward(point, spread, set.even());
    }
    point = toppedUp(point);
    double[] held = Double.isFinite(guard.maxChange()) ? last : null;
    Draft base = draft(point, held, revised);
    Draft played =
        searched != null && spread > 0
            ? searched.withTrials(base, point, spendsAll(point), held, block)
            : base;
    double[] plan =
        exploration.jitter() > 0
            ? jittered(played, exploration, chosen ? spec.spendExactly() : spendsAll(point), block)
            : played.rounded();
    if (searched == null) {
      plan = TrialUnits.added(spec, plan, base.box(), exploration.trials());
    }
    return new PublishedPlans(
        plan,
        base.rounded(),
        guard.shadow() ? plain(x) : NONE,
        held != null && movesMore(plan, held, guard.maxChange() * set.total()));
  }

  private Draft draft(double[] point, double @Nullable [] last, boolean revised) {
    if (searched != null) {
      return searched.of(point, spendsAll(point), last);
    }
    double money = guard.maxChange() * set.total();
    double[] plan = point;
    Box box = Box.of(set);
    if (last != null && set instanceof Budget) {
      box = Box.around(spec, last, money, revised && spec.spendExactly());
      plan =
          box.holds(point)
              ? point
              : set.within(
                  point, box.low(), box.high(), new Refill(point, spendsAll(point), false));
    } else if (last != null) {
      plan = Segment.toward(set, last, point, money);
      box = Box.reachable(spec, last, money).holding(null, plan);
    }
    return new Draft(plan, requireNonNull(rounding.apply(plan, box, null)), box);
  }

  /** The draft with its jitter, or without if no jittered plan is found that keeps every limit. */
  private double[] jittered(Draft draft, Exploration exploration, boolean spendsAll, long block) {
    double[] base = draft.amounts();
    Box near = draft.box().near(base, guard.explore());
    double[] plan =
        set.within(
            jitter(base, exploration, block),
            near.low(),
            near.high(),
            new Refill(base, spendsAll, false));
    if (searched != null) {
      plan = searched.settled(plan);
    } else if (!(set instanceof Budget) && !set.keeps(plan)) {
      plan = null;
    }
    plan =
        plan == null
            ? null
            : rounding.apply(plan, draft.box(), i -> draws.uniform(block * Limits.MAX_ITEMS + i));
    return plan == null ? draft.rounded() : plan;
  }

  private boolean spendsAll(double[] point) {
    return spec.spendExactly() || set.unspent(point) <= Explanation.ROUGHLY * set.total();
  }

  private double[] toppedUp(double[] point) {
    double[] plan = point.clone();
    set.repair(plan);
    if (spec.spendExactly()) {
      set.topUp(plan);
    }
    return plan;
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
