package dev.pobga.replay.internal.plan;

import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import org.jspecify.annotations.Nullable;

/**
 * A learner's decision for a round after its log.
 *
 * @param value the learner's value of {@code log.learner}, or null for a plain spec
 * @param rounds how many rounds its log has
 * @param lastRound the number of the last of them; under a calendar, its {@link Calendar#index}
 * @param round the number of the round that the decision is for
 */
public record Plan(
    @Nullable String value, Spec spec, Decision decision, long rounds, long lastRound, long round) {

  /** The period that the plan is for as people write it, or null if there is no calendar. */
  public @Nullable String period() {
    Calendar calendar = spec.algorithm().every();
    return calendar == null ? null : calendar.label(calendar.startOf(round));
  }
}
