package dev.pobga.replay.internal.plan;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Learners;
import dev.pobga.logs.internal.playback.Playback;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The period that every learner plans. Periods go by their {@link Calendar#index}.
 *
 * @param last the last period of the whole log
 * @param round the period to plan
 */
record PlannedPeriod(Calendar calendar, long last, long round) {
  /**
   * Finds the period, or null if the learners have no calendar.
   *
   * @param time a time in it, or null for the one that follows the log and the lead
   */
  static @Nullable PlannedPeriod of(Learners learners, @Nullable String time) {
    AtomicReference<@Nullable PlannedPeriod> latest = new AtomicReference<>();
    // The warnings come again when the learners are played.
    learners.<List<PlannedPeriod>>forEach(
        (learner, warnings, awaitEarlier) -> next(learners.play(learner, warnings)),
        found ->
            found.forEach(
                own -> latest.updateAndGet(old -> old == null || own.last > old.last ? own : old)),
        warning -> {});
    PlannedPeriod next = latest.get();
    if (time == null) {
      return next;
    }
    if (next == null) {
      throw new InvalidInputException(
          "--for needs a learner whose rounds have dates. Set algorithm.every and log.time, or"
              + " leave it out.");
    }
    return next.movedTo(time);
  }

  private static List<PlannedPeriod> next(Playback playback) {
    Spec spec = playback.spec();
    Calendar calendar = spec.algorithm().every();
    if (calendar == null) {
      return List.of();
    }
    long last = playback.schedule().lastRound();
    return List.of(new PlannedPeriod(calendar, last, last + 1 + spec.lead()));
  }

  private PlannedPeriod movedTo(String time) {
    long wanted = calendar.index(calendar.parse("--for", time));
    long furthest = last + 1 + Limits.MAX_ROUNDS_AHEAD;
    if (wanted <= last || wanted > furthest) {
      throw new InvalidInputException(
          "--for is %s, and the log ends with %s. Give a time from %s to %s%s."
              .formatted(
                  label(wanted),
                  label(last),
                  label(last + 1),
                  label(furthest),
                  wanted > last
                      ? ""
                      : "; 'replay --plans' gives the plans for the log's own rounds"));
    }
    return new PlannedPeriod(calendar, last, wanted);
  }

  String label(long period) {
    return calendar.label(calendar.startOf(period));
  }
}
