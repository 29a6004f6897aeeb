package dev.pobga.core.internal.learner;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.algorithm.Pobga;
import dev.pobga.core.internal.gain.OutcomeScore;
import dev.pobga.core.internal.gradient.Exploration;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.outlook.Outlooks;
import dev.pobga.core.internal.outlook.RoundOutlook;
import dev.pobga.core.internal.pace.Term;
import dev.pobga.core.internal.publish.LastPlans;
import dev.pobga.core.internal.publish.PlanCheck;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Makes each round's plan. POBGA's point always lies in the spec's own set, so no outlook erases
 * anything: a round's limits, and its part of {@code pace}, apply only to the plan. Where demand is
 * forecast, that plan is one adviser's among several. Where curves are solved, it is only the
 * start. With none of these, the point goes straight to the publisher.
 */
final class Planner {
  private final Spec spec;
  private final String key;
  private final OpenBlock open;
  private final Pobga pobga;
  private final PlanPublisher publisher;
  private final LastPlans lastPlans;
  private final RoundSpecs specs;
  final Outlooks outlooks;
  final Controls controls;

  /** Null where decisions have only the first release's fields. */
  final @Nullable PlannedRounds rounds;

  final @Nullable Forecasting forecasting;
  final @Nullable CurvePlanner curves;

  /** Null without outcomes, or where there is no holdout and nobody will ask for the gain. */
  @Nullable OutcomeScore outcomes;

  /** Set while a history is read. */
  boolean readsHistory;

  Planner(Spec spec, String key, Pages pages, OpenBlock open, Pobga pobga) {
    this.spec = spec;
    this.key = key;
    this.open = open;
    this.pobga = pobga;
    publisher = new PlanPublisher(spec, key);
    lastPlans = new LastPlans(spec, pages);
    specs = new RoundSpecs(spec);
    outlooks = new Outlooks(spec, pages);
    controls = new Controls(spec, pages);
    outcomes = spec.feedback().isOutcomes() ? new OutcomeScore(spec, key, pages) : null;
    rounds = spec.extendsDecisions() ? new PlannedRounds(spec, pages) : null;
    forecasting =
        rounds == null || spec.forecast() == null || spec.solvesCurves()
            ? null
            : new Forecasting(spec, pages, rounds, outlooks);
    curves =
        rounds != null && spec.solvesCurves()
            ? new CurvePlanner(
                spec, key, pages, outlooks, specs, rounds, controls, past -> isHeldOut(past, 0))
            : null;
  }

  /** Whether every round has the spec's own limits and POBGA's own plan. */
  boolean isPlain() {
    return rounds == null && !outlooks.isInUse();
  }

  /** Curves learn nothing from their own past plans, so none are made for a history. */
  boolean makesPlans() {
    return curves == null || !readsHistory;
  }

  /** Stores an outlook, and returns the rounds whose published plans it makes out of date. */
  NavigableSet<Long> add(Outlook outlook, long current) {
    return outdatedBy(outlooks.add(outlook, current, lastWatched(current)), current);
  }

  /** The same for all the outlooks of a later state of this learner. */
  NavigableSet<Long> takeOutlooks(Outlooks later, long current) {
    return outdatedBy(outlooks.copy(later, current, lastWatched(current)), current);
  }

  private long lastWatched(long current) {
    long furthest = current + spec.lead();
    return spec.pace() == null ? furthest : Term.of(spec, furthest).end() - 1;
  }

  private NavigableSet<Long> outdatedBy(NavigableSet<Long> changed, long current) {
    long furthest = current + spec.lead();
    NavigableSet<Long> outdated = new TreeSet<>(changed.subSet(current, true, furthest, true));
    boolean bearsOnPlan = changed.higher(furthest) != null;
    for (long past : changed.headSet(current)) {
      if (forecasting != null) {
        forecasting.forgetUnlearnt(past);
      } else if (curves != null) {
        bearsOnPlan |= curves.reports.addFeatures(past, outlooks.of(past).features());
      }
    }
    if (bearsOnPlan) {
      outdated.add(furthest);
    }
    return outdated;
  }

  /** Whether the round's plan was fixed ahead of it. */
  boolean isFixed(long round) {
    return rounds != null && rounds.has(round);
  }

  /** The plan that was fixed for the round, or else the one that is being played. */
  double[] planOf(long round) {
    double[] fixed = rounds == null ? null : rounds.planOf(round);
    return fixed == null ? open.played() : fixed;
  }

  /**
   * Makes a round's plans, and puts them in the open block.
   *
   * @param events how many events have been used
   */
  void plan(long round, BlockPolicy blocks, Exploration exploration, long events) {
    double[] last = open.reason == Reason.START ? null : lastOwnPlan();
    boolean revised = open.reason == Reason.REVISION || open.reason == Reason.ROLLBACK;
    long draw = controls.draw(open.block);
    OutcomeScore holdout = drawHoldout(round, draw);
    if (isPlain()) {
      open.published =
          controls.over(publisher.publish(pobga.x(), exploration, last, revised, draw), spec, key);
      open.published = holdout == null ? open.published : holdout.heldOut(open.published, spec);
      return;
    }
    PlannedRound planned = new PlannedRound(open, events);
    if (curves != null) {
      curves.plan(round, blocks.round(), this::pointIn, last, holdout, planned);
    } else {
      RoundOutlook outlook = outlooks.of(round);
      EvenPace pace =
          rounds == null || spec.pace() == null
              ? null
              : new EvenPace(spec, round, blocks, rounds, outlooks, pobga.x());
      Spec limited =
          pace == null
              ? specs.under(outlook.limits())
              : specs.paced(outlook.limits(), pace.total(planned), planned);
      double[] point = pointIn(limited.set());
      planned.advice =
          forecasting == null
              ? null
              : forecasting.advisers().advise(round, limited, outlook.features(), point);
      double[] before = lastPlans.before(round, last, limited.set());
      open.published =
          (limited.set().equals(spec.set()) ? publisher : new PlanPublisher(limited, key))
              .publish(
                  planned.advice == null ? point : planned.advice.blend(),
                  exploration,
                  before,
                  revised || outlooks.isInUse() || pace != null,
                  draw);
      open.published = controls.over(open.published, specs.under(outlook.limits()), key);
      lastPlans.add(
          round, last, open.plan(), limited.set(), outlook.limits().withTotal(planned.total));
      if (pace != null && !LastPlans.spendsAll(limited.set(), open.plan())) {
        planned.pacing = pace.ifEachSpendsLike(open.plan());
      }
      open.published = holdout == null ? open.published : holdout.heldOut(open.published, limited);
    }
    if (rounds != null) {
      rounds.keep(round, planned);
    }
  }

  /**
   * What {@code guard.max_change} measures from. A holdout round does not drag the learner back.
   */
  private double[] lastOwnPlan() {
    double[] proposed = open.published.proposed();
    return outcomes != null
            && outcomes.isHeldOut(outcomes.latest())
            && proposed.length == open.plan().length
        ? proposed
        : open.plan();
  }

  /** The score if the round is held out, and otherwise null. */
  private @Nullable OutcomeScore drawHoldout(long round, long draw) {
    OutcomeScore score = outcomes;
    return score != null
            && score.draw(score.numberOf(round, open.block), draw, controls.held() != null)
        ? score
        : null;
  }

  /** Whether the plan that a block made for a round is a holdout. */
  boolean isHeldOut(long round, long block) {
    return outcomes != null && outcomes.isHeldOut(outcomes.numberOf(round, block));
  }

  /** Puts a round's plans in the open block as they were made, under that block's number. */
  void repeat(long round) {
    PlannedRound planned = rounds == null ? null : rounds.get(round);
    if (outcomes != null) {
      outcomes.renumber(planned == null ? outcomes.latest() : planned.decision.block, open.block);
    }
    if (rounds != null && planned != null) {
      open.published = planned.decision.published;
      planned.decision.nameAs(open);
      rounds.keep(round, planned);
    }
  }

  /**
   * Refuses a plan that keeps neither the spec's limits nor those that an outlook gives the round.
   */
  void check(double[] plan, long round) {
    String fault = PlanCheck.fault(specs.under(outlooks.of(round).limits()), plan);
    if (fault != null && PlanCheck.fault(spec, plan) != null) {
      throw new InvalidInputException(
          "the plan cannot be held: " + fault + ". Correct it, or change the spec first.");
    }
  }

  /** Drops what is kept for rounds that can no longer be learnt from. */
  void forgetPast(long current) {
    outlooks.forgetPast(current);
    if (outcomes != null) {
      outcomes.settle(outcomes.numberOf(current, open.block));
    }
    if (rounds != null) {
      rounds.forgetBefore(curves != null ? current : outlooks.oldestKept(current));
    }
  }

  /** The spec under the round's limits. */
  Spec specOf(long round) {
    return isPlain() ? spec : specs.under(outlooks.of(round).limits(), pacedTotal(round));
  }

  private double pacedTotal(long round) {
    PlannedRound planned = rounds == null || spec.pace() == null ? null : rounds.brief(round);
    return planned == null ? Double.NaN : planned.total;
  }

  /** Whether a revision has made the round's outlook impossible to meet in full. */
  boolean breaksOutlook(long round) {
    return outlooks.isInUse() && specs.strictlyUnder(outlooks.of(round).limits()) == null;
  }

  private double[] pointIn(PlanSet set) {
    double[] x = pobga.x();
    return set.equals(spec.set())
        ? x.clone()
        : set.scaleInto(x, spec.spendExactly() || LastPlans.spendsAll(spec.set(), x));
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
    RoundLimits limits = outlook.limits().withTotal(pacedTotal(round));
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
        limits.total() > 0 ? specs.under(RoundLimits.ofTotal(limits.total(), values.length)) : spec;
    if (forecasting != null) {
      Forecasting present = forecasting;
      present.learn(
          round,
          events,
          isNew,
          () ->
              present
                  .advisers()
                  .advise(
                      round,
                      specs.under(limits),
                      outlook.features(),
                      pointIn(specs.under(limits).set())),
          advice ->
              present
                  .advisers()
                  .learn(round, scaled, advice, values, spec.censored() ? sample.spent : null));
    }
    // With a charge the point says how much is worth placing, whatever the total.
    return spec.objective() == null ? pointIn(scaled.set()) : pobga.x();
  }
}
