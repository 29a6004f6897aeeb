package dev.pobga.core.internal.learner;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.advice.Advice;
import dev.pobga.core.internal.algorithm.Pobga;
import dev.pobga.core.internal.gradient.Exploration;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.outlook.Outlooks;
import dev.pobga.core.internal.outlook.RoundOutlook;
import dev.pobga.core.internal.publish.LastPlans;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import java.util.NavigableSet;
import org.jspecify.annotations.Nullable;

/**
 * Turns POBGA's point into each round's plan. The point always lies in the spec's own set, so no
 * outlook erases anything: a round's limits apply only to the plan. With {@code forecast}, that
 * plan is one adviser's among several. With neither, the point goes straight to the publisher.
 */
final class Planner {
  /** A point that spends this share of what it can is taken to want all of a larger total too. */
  private static final double NEARLY_ALL = 0.97;

  private final Spec spec;
  private final String key;
  private final OpenBlock open;
  private final Pobga pobga;
  private final PlanPublisher publisher;
  private final LastPlans lastPlans;
  final Outlooks outlooks;
  final @Nullable Forecasting forecasting;

  // The last spec that was built for a round's limits, which learning the round mostly needs again.
  private @Nullable RoundLimits builtFor;
  private Spec built;

  Planner(Spec spec, String key, Pages pages, OpenBlock open, Pobga pobga) {
    this.spec = spec;
    this.key = key;
    this.open = open;
    this.pobga = pobga;
    built = spec;
    publisher = new PlanPublisher(spec, key);
    lastPlans = new LastPlans(spec, pages);
    outlooks = new Outlooks(spec, pages);
    forecasting = spec.forecast() == null ? null : new Forecasting(spec, pages);
  }

  /** Whether every round has the spec's own limits and POBGA's own plan. */
  boolean isPlain() {
    return forecasting == null && !outlooks.isInUse();
  }

  /** Stores an outlook, and returns the rounds whose published plans it makes out of date. */
  NavigableSet<Long> add(Outlook outlook, long current) {
    NavigableSet<Long> changed = outlooks.add(outlook, current);
    if (forecasting != null) {
      changed.headSet(current).forEach(forecasting::forgetUnlearnt);
    }
    return changed.tailSet(current, true);
  }

  /** Whether the round's plan was fixed ahead of it. */
  boolean isFixed(long round) {
    return forecasting != null && forecasting.isPlanned(round);
  }

  /** The plan that was fixed for the round, or else the one that is being played. */
  double[] planOf(long round) {
    OpenBlock fixed = forecasting == null ? null : forecasting.decisionOf(round);
    return fixed == null ? open.played() : fixed.plan();
  }

  /**
   * Makes a round's plans, and puts them in the open block.
   *
   * @param events how many events have been used
   */
  void plan(long round, Exploration exploration, long events) {
    double[] last = open.reason == Reason.START ? null : open.plan();
    boolean revised = open.reason == Reason.REVISION;
    if (isPlain()) {
      open.published = publisher.publish(pobga.x(), exploration, last, revised, open.block);
      return;
    }
    RoundOutlook outlook = outlooks.of(round);
    Spec limited = limitedTo(outlook.limits());
    double[] point = pointIn(limited.set());
    Advice advice =
        forecasting == null ? null : forecasting.advise(round, limited, outlook.features(), point);
    double[] before = lastPlans.before(round, last, limited.set());
    open.published =
        (limited.set().equals(spec.set()) ? publisher : new PlanPublisher(limited, key))
            .publish(
                advice == null ? point : advice.blend(),
                exploration,
                before,
                revised || outlooks.isInUse(),
                open.block);
    lastPlans.add(round, last, open.plan(), limited.set(), outlook.limits());
    if (forecasting != null && advice != null) {
      forecasting.keep(round, new PlannedRound(open, advice, events));
    }
  }

  /** Drops what is kept for rounds that can no longer be learnt from. */
  void forgetPast(long current) {
    outlooks.forgetPast(current);
    if (forecasting != null) {
      forecasting.forgetBefore(outlooks.oldestKept(current));
    }
  }

  /** The spec under the round's limits. */
  Spec specOf(long round) {
    return outlooks.isInUse() ? limitedTo(outlooks.of(round).limits()) : spec;
  }

  /** Whether a revision has made the round's outlook impossible to meet in full. */
  boolean breaksOutlook(long round) {
    return outlooks.isInUse() && strictly(outlooks.of(round).limits()) == null;
  }

  /** If a revision has made the limits impossible, the floors give way, and then the outlook. */
  private Spec limitedTo(RoundLimits limits) {
    Spec limited = strictly(limits);
    if (limited == null) {
      limited =
          strictly(new RoundLimits(limits.total(), new double[limits.min().length], limits.max()));
    }
    return limited == null ? spec : limited;
  }

  private @Nullable Spec strictly(RoundLimits limits) {
    if (builtFor == null || !builtFor.isSameAs(limits)) {
      try {
        built = spec.limitedTo(limits);
      } catch (InvalidInputException e) {
        return null;
      }
      builtFor = limits;
    }
    return built;
  }

  private double[] pointIn(PlanSet set) {
    PlanSet own = spec.set();
    double[] x = pobga.x();
    return set.equals(own)
        ? x.clone()
        : set.scaleInto(x, spec.spendExactly() || own.aboveFloor(x) >= NEARLY_ALL * own.reach());
  }

  /**
   * Readies a round's sample for the gradient estimator, and lets the forecast learn from it.
   *
   * @param events how many events it is the sum of
   * @param isNew whether the round comes for the first time
   * @return the point to take the gradient at, or null if the round tells nothing
   */
  double @Nullable [] observe(long round, Sample sample, long events, boolean isNew) {
    if (isPlain() || !spec.feedback().usesModel()) {
      return pobga.x();
    }
    RoundOutlook outlook = outlooks.of(round);
    RoundLimits limits = outlook.limits();
    double[] values = sample.values();
    boolean tells = false;
    for (int i = 0; i < values.length; i++) {
      // A closed item's 0 is no evidence of its demand.
      values[i] = values[i] == 0 && limits.closes(i) ? Double.NaN : values[i];
      tells |= !Double.isNaN(values[i]);
    }
    if (!tells) {
      return null;
    }
    // Learning follows the round's total, as the best shares depend on it, but not its bounds.
    Spec scaled =
        limits.total() > 0 ? limitedTo(RoundLimits.ofTotal(limits.total(), values.length)) : spec;
    if (forecasting != null) {
      Forecasting present = forecasting;
      present.learn(
          round,
          events,
          isNew,
          () ->
              present.advise(
                  round, limitedTo(limits), outlook.features(), pointIn(limitedTo(limits).set())),
          advice ->
              present
                  .advisers()
                  .learn(round, scaled, advice, values, spec.censored() ? sample.spent : null));
    }
    // With a charge the point says how much is worth placing, whatever the total.
    return spec.objective() == null ? pointIn(scaled.set()) : pobga.x();
  }
}
