package dev.pobga.core.internal.publish;

import dev.pobga.core.internal.Ranking;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.AllowedPlans;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Refill;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes drafts where a plan has to be searched for: under {@code min_if_used}, and in whole units
 * on a polyhedron. Items are first switched on or off, then held near the last plan, then rounded.
 */
final class SearchedDrafts {
  /** How often {@code guard.max_change} is doubled, in search of a plan, before it is given up. */
  private static final int WIDENINGS = 10;

  /** Multiples of this fall evenly between 0 and 1, so no item waits long for its trial. */
  private static final double GOLDEN = 0.6180339887498949;

  /**
   * An item that the point gives nothing is tried in this share of blocks, if that costs little.
   */
  private static final double TRIED = 0.05;

  /** The share of the total that those trials may take on average. */
  private static final double TRIALS_COST = 0.02;

  private final Spec spec;
  private final PlanSet set;
  private final double[] minimums;
  private final AllowedPlans plans;
  private final Rounding rounding;
  private final SeededRandom phases;

  SearchedDrafts(Spec spec, String key, Rounding rounding) {
    this.spec = spec;
    this.rounding = rounding;
    set = spec.set();
    minimums = spec.minIfUsed();
    plans = new AllowedPlans(set, spec.allowed());
    phases = new SeededRandom(spec.algorithm().seed(), key, "trials");
  }

  /** The draft for a point, near {@code last} if that is given. */
  Draft of(double[] point, boolean spendsAll, double @Nullable [] last) {
    Refill refill = new Refill(point, spendsAll, true);
    Draft free = free(point, set.lower(), refill);
    if (free == null) {
      double[] known = last == null ? null : plans.settled(last);
      free = known == null ? null : rounded(known);
    }
    if (free == null) {
      double[] any = plans.any();
      free = new Draft(any, any, switchedAs(any, Box.of(set)));
    }
    return guarded(free, refill, last);
  }

  /**
   * The draft with some items that it switches off tried at their minimums, since an item that gets
   * nothing gives no evidence. An item is tried often enough to get half of what the point gives
   * it, and now and then even if that is nothing.
   */
  Draft withTrials(
      Draft draft, double[] point, boolean spendsAll, double @Nullable [] last, long block) {
    int[] off =
        IntStream.range(0, point.length)
            .filter(
                i -> minimums[i] > 0 && draft.rounded()[i] == 0 && minimums[i] <= set.upper()[i])
            .toArray();
    double money = Arrays.stream(off).mapToDouble(i -> minimums[i] * set.cost()[i]).sum();
    double rarest = Math.min(TRIED, TRIALS_COST * set.total() / money);
    Ranking due = new Ranking(point.length);
    int count = 0;
    for (int i : off) {
      double turn = (phases.uniform(i) + block * GOLDEN) % 1;
      double share = Math.max(rarest, point[i] / minimums[i] / 2);
      if (turn < share) {
        due.add(i, -turn / share);
        count++;
      }
    }
    int[] order = IntStream.generate(due::take).limit(count).toArray();
    Refill refill = new Refill(point, spendsAll, true);
    for (; count > 0; count /= 2) {
      double[] low = set.lower().clone();
      Arrays.stream(order, 0, count).forEach(i -> low[i] = minimums[i]);
      Draft tried = free(point, low, refill);
      if (tried != null && !spendsLess(tried, draft)) {
        return guarded(tried, refill, last);
      }
    }
    return draft;
  }

  /** No trial is worth breaking {@code spend: exactly} for. */
  private boolean spendsLess(Draft one, Draft other) {
    return spendsExactly()
        && set.aboveFloor(one.amounts()) < set.aboveFloor(other.amounts()) - 1e-9 * set.total();
  }

  /** A jittered plan without its rounding error, or null if it breaks a limit. */
  double @Nullable [] settled(double[] plan) {
    return plans.settled(plan);
  }

  private boolean spendsExactly() {
    return spec.spendExactly() || set.fillsTotal();
  }

  private @Nullable Draft free(double[] point, double[] low, Refill refill) {
    double[] switched = plans.switched(point, low, refill, spendsExactly());
    return switched == null ? null : rounded(switched);
  }

  private @Nullable Draft rounded(double[] switched) {
    Box box = switchedAs(switched, Box.of(set));
    double[] whole = rounding.apply(switched, box, null);
    if (whole != null) {
      return new Draft(switched, whole, box);
    }
    // Whole units may fit only with other items switched on.
    whole = spec.allowed().hasMinimums() ? rounding.apply(switched, Box.of(set), null) : null;
    return whole == null ? null : new Draft(whole, whole, switchedAs(whole, Box.of(set)));
  }

  /**
   * The plan nearest the draft that the guard allows. The guard gives way only if there is none.
   */
  private Draft guarded(Draft free, Refill refill, double @Nullable [] last) {
    if (last == null) {
      return free;
    }
    double money = spec.guard().maxChange() * set.total();
    Box tight = around(last, money, free.rounded());
    double[] target = tight.clamp(free.amounts());
    double least = spendsExactly() ? Vectors.dot(set.cost(), free.amounts()) : 0;
    for (int n = 0; n <= WIDENINGS; n++) {
      Box box = around(last, money, free.rounded());
      double[] near =
          box.holds(free.amounts()) && n == 0
              ? free.amounts()
              : plans.within(target, box.low(), box.high(), refill, least);
      near = near == null ? null : plans.settled(near);
      double[] whole = near == null ? null : rounding.apply(near, box, null);
      if (near != null && whole != null) {
        return new Draft(near, whole, switchedAs(whole, tight.holding(spec.units(), near, whole)));
      }
      money = Math.max(2 * money, Math.scalb(set.total(), -WIDENINGS));
    }
    return free;
  }

  /**
   * The amounts within {@code money} of the last plan's, but for the step between nothing and an
   * item's minimum. An item that is to be switched off first comes down to within reach of that.
   */
  private Box around(double[] last, double money, double[] wanted) {
    Box box = Box.reachable(spec, last, money);
    double[] used = wanted.clone();
    for (int i = 0; i < used.length; i++) {
      boolean tooHigh = box.low()[i] > minimums[i] * (1 + PlanSet.ROUNDING);
      used[i] = tooHigh ? box.low()[i] : wanted[i];
    }
    return switchedAs(used, box);
  }

  /** The box with each item that has a minimum kept on or off, as it is in the plan. */
  private Box switchedAs(double[] plan, Box box) {
    double[] low = box.low().clone();
    double[] high = box.high().clone();
    for (int i = 0; i < plan.length; i++) {
      if (minimums[i] > 0) {
        low[i] = plan[i] > 0 ? Math.max(low[i], minimums[i]) : 0;
        high[i] = plan[i] > 0 ? Math.max(high[i], low[i]) : 0;
      }
    }
    return new Box(low, high);
  }
}
