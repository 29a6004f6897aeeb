package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Items;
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
 * @param proposed in shadow mode, the learner's own plan; otherwise empty
 * @param probe where a sender's model is to be differentiated, with gradient feedback
 * @param explanation why the plan is as it is
 * @param warnings what whoever acts on it should know
 * @param reason why it was published
 * @param events how many events the learner has used
 * @param time when it was made, in milliseconds since 1970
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
    long time) {
  private static final String OVERRODE =
      "guard.max_change could not be kept within the set's limits, and the limits won";
  private static final String NO_VARIATION =
      "no item's spend has varied, so the curves cannot be learnt; send 'spent', or allow jitter";

  static Decision of(LearnerState state) {
    Spec spec = state.spec;
    OpenBlock open = state.open;
    PublishedPlans plans = open.published;
    return new Decision(
        state.key,
        open.revision,
        open.block,
        spec.items(),
        plans.plan(),
        spec.feedback().isOutcomes() ? plans.base() : new double[0],
        plans.proposed(),
        Probe.of(state),
        Explanation.of(spec, plans, state.estimator.marginal(plans.base())),
        warnings(state),
        open.reason,
        state.used - open.events,
        open.time);
  }

  private static List<String> warnings(LearnerState state) {
    List<String> warnings = new ArrayList<>();
    if (state.open.published.overrode()) {
      warnings.add(OVERRODE);
    }
    Guard guard = state.spec.guard();
    boolean noJitter = guard.shadow() || guard.explore() == 0;
    boolean hasLearnt = state.used > state.open.events;
    if (noJitter && state.feedback.isOutcomes() && hasLearnt && !state.variation.isSeen()) {
      warnings.add(NO_VARIATION);
    }
    return warnings;
  }
}
