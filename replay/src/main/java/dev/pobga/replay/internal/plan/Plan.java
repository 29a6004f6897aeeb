package dev.pobga.replay.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.gain.Gain;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import java.time.format.TextStyle;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A learner's decision for a round after its log.
 *
 * @param value the learner's value of {@code log.learner}, or null for a plain spec
 * @param rounds how many rounds its log has
 * @param lastRound the number of the last of them; under a calendar, its {@link Calendar#index}
 * @param round the number of the round that the decision is for
 * @param gain what a holdout has measured in the log since {@code guard.holdout_from}, if anything
 */
public record Plan(
    @Nullable String value,
    Spec spec,
    Decision decision,
    long rounds,
    long lastRound,
    long round,
    @Nullable Gain gain) {

  /** The period that the plan is for as people write it, or null if there is no calendar. */
  public @Nullable String period() {
    Calendar calendar = spec.algorithm().every();
    return calendar == null ? null : calendar.label(calendar.startOf(round));
  }

  /** The same for a sentence, as in "Monday 2026-01-05". The learner must have a calendar. */
  public String periodName() {
    return name(requireNonNull(spec.algorithm().every()), round);
  }

  /** What a sentence calls the period that has this {@link Calendar#index}. */
  public static String name(Calendar calendar, long round) {
    long start = calendar.startOf(round);
    String label = calendar.label(start);
    if (calendar.unit() == ChronoUnit.MONTHS) {
      return label.substring(0, label.lastIndexOf('-'));
    }
    return calendar.unit() == ChronoUnit.WEEKS
        ? "the week of " + label
        : calendar.local(start).getDayOfWeek().getDisplayName(TextStyle.FULL, Locale.US)
            + " "
            + label;
  }
}
