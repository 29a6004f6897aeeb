package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.advice.Advisers;
import dev.pobga.core.internal.curve.CurvePoint;
import dev.pobga.core.internal.forecast.Forecast;
import dev.pobga.core.internal.pace.Pacing;
import dev.pobga.core.internal.publish.Explanation;
import dev.pobga.core.internal.publish.PublishedPlans;
import dev.pobga.core.internal.spec.Guard;
import dev.pobga.core.internal.spec.Spec;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A decision in full, as it is published. Vectors follow {@code items}.
 *
 * @param learner the learner's key
 * @param revision its spec's revision, from 1
 * @param block the block that this decision opens, from 1
 * @param items the revision's items
 * @param amounts the plan
 * @param base the plan without jitter, where there can be any; otherwise empty
 * @param proposed in shadow mode, a pause or a holdout round, the learner's own plan; otherwise
 *     empty
 * @param probe where a sender's model is to be differentiated, with gradient feedback
 * @param explanation why the plan is as it is
 * @param warnings what whoever acts on it should know
 * @param reason why it was published
 * @param events how many events the learner has used
 * @param time when it was made, in milliseconds since 1970
 * @param period with a forecast and a calendar, the start of the round that it is for
 * @param expected with a forecast, what it expects of each item, or nothing until it has seen a
 *     round; otherwise null
 * @param pace with {@code pace}, how the budget stands; otherwise null
 * @param curves where plans are solved on curves, some points of each item's, or nothing until a
 *     round has been reported; otherwise null
 */
public record Decision(
    String learner,
    long revision,
    long block,
    Items items,
    double[] amounts,
    double[] base,
    double[] proposed,
    @Nullable Probe probe,
    Explanation explanation,
    List<String> warnings,
    Reason reason,
    long events,
    long time,
    @Nullable Long period,
    @Nullable List<Expected> expected,
    @Nullable Pacing pace,
    @Nullable List<List<CurvePoint>> curves) {
  /** The warning of a plan that a pause holds. */
  public static final String PAUSED =
      "the learner is paused, so this plan is held and 'proposed' is its own; 'pobga resume' ends"
          + " that";

  /** The warning of a holdout round, which also has {@code holdout} among its binding limits. */
  public static final String HELD_OUT =
      "this is a holdout round, which plays the start so that the gain can be measured; 'proposed'"
          + " is the learner's own plan";

  private static final String OUTLOOK_BROKEN =
      "under the revised spec this round's outlook cannot be met in full; send it again";
  private static final String BEHIND =
      "this plan is for a period that has passed, as the source has no later rows";
  private static final String OVERRODE =
      "guard.max_change could not be kept within the set's limits, and the limits won";
  private static final String NO_VARIATION =
      "no item's spend has varied, so the curves cannot be learnt; send 'spent', or allow jitter";

  /** The decision for a round whose plan has been fixed. */
  static Decision of(LearnerState state, long round) {
    Spec spec = state.planner.specOf(round);
    PlannedRounds rounds = state.planner.rounds;
    PlannedRound planned =
        rounds == null
            ? new PlannedRound(state.open, state.used - state.open.events)
            : requireNonNull(rounds.get(round));
    OpenBlock made = planned.decision;
    PublishedPlans plans = made.published;
    List<String> features = state.planner.outlooks.featureNames();
    Forecast forecast =
        planned.advice == null || state.planner.forecasting == null
            ? null
            : planned.advice.forecast();
    CurveReading reading = planned.reading;
    double[] marginal =
        reading != null
            ? reading.marginal
            : forecast != null
                ? Advisers.marginal(spec, forecast, plans.base())
                : state.estimator.marginal(plans.base());
    List<String> warnings = warnings(state, round, plans);
    warnings.addAll(planned.warnings);
    boolean isHeldOut = state.planner.isHeldOut(round, made.block);
    if (isHeldOut) {
      // With a lead, a holdout that was fixed before a pause stands.
      warnings.removeAll(state.planner.controls.warnings(plans));
      warnings.add(0, HELD_OUT);
    }
    return new Decision(
        state.key,
        made.revision,
        made.block,
        spec.items(),
        plans.plan(),
        spec.feedback().isOutcomes() ? plans.base() : new double[0],
        plans.proposed(),
        Probe.of(state),
        explained(
            Explanation.of(
                spec,
                plans,
                marginal,
                i -> reading != null && reading.isAtCeiling(spec.items().name(i))),
            planned,
            isHeldOut),
        warnings,
        made.reason,
        planned.events,
        made.time,
        state.periodOf(round),
        reading != null
            ? reading.expected(features)
            : forecast != null
                ? Expected.of(forecast, requireNonNull(spec.model()), features)
                : spec.forecast() != null ? List.of() : null,
        planned.pacing,
        reading == null ? null : reading.curves());
  }

  /** Adds the limits that the set knows nothing of. */
  private static Explanation explained(Explanation bySet, PlannedRound planned, boolean isHeldOut) {
    List<String> binding = new ArrayList<>(bySet.binding());
    if (isHeldOut) {
      binding.add("holdout");
    }
    if (!Double.isNaN(planned.total) && binding.contains("total")) {
      binding.add("pace");
    }
    if (planned.reading != null) {
      binding.addAll(planned.reading.binding);
    }
    return new Explanation(bySet.marginal(), binding, bySet.unspent(), bySet.worth());
  }

  private static List<String> warnings(LearnerState state, long round, PublishedPlans plans) {
    List<String> warnings = new ArrayList<>(state.planner.controls.warnings(plans));
    if (state.standing == Standing.BEHIND) {
      warnings.add(BEHIND);
    }
    if (plans.overrode()) {
      warnings.add(OVERRODE);
    }
    if (state.planner.breaksOutlook(round)) {
      warnings.add(OUTLOOK_BROKEN);
    }
    warnings.addAll(state.feedbackWarnings.warnings());
    Guard guard = state.spec.guard();
    boolean noJitter = guard.shadow() || guard.explore() == 0;
    boolean hasLearnt = state.used > state.open.events;
    if (noJitter && state.feedback.isOutcomes() && hasLearnt && !state.variation.isSeen()) {
      warnings.add(NO_VARIATION);
    }
    return warnings;
  }
}
