package dev.pobga.streams.internal.topology;

import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * When a learner last used an event, and how long it may go without another. It is brought up to
 * date with the status, not with each event, so it costs an event nothing. It changes no plan.
 *
 * @param used the learner's count of events
 * @param heard when that count last changed, or else when the learner started
 * @param first when its first event came
 * @param longestGapMs the longest recent time between two events
 */
record Silence(long used, long heard, long first, double longestGapMs) {
  /** Slow enough that a weekend, or a weekly report, is remembered until the next one. */
  private static final double HALF_LIFE_MS = Duration.ofDays(14).toMillis();

  private static final long LEAST_MS = Duration.ofHours(1).toMillis();

  /** The limit while the rate is unknown. It lets a daily job bring its second batch. */
  private static final long UNKNOWN_RATE_MS = Duration.ofDays(2).toMillis();

  static Silence starting(long used, long now) {
    return new Silence(used, now, now, 0);
  }

  /** This record once the learner has used so many events. */
  Silence after(long nowUsed, long now) {
    if (nowUsed == used) {
      return this;
    }
    if (used == 0 || nowUsed == 0) {
      return starting(nowUsed, now);
    }
    long gap = Math.max(0, now - heard);
    double remembered = longestGapMs * StrictMath.pow(0.5, gap / HALF_LIFE_MS);
    return new Silence(nowUsed, heard + gap, first, Math.max((double) gap, remembered));
  }

  /** When the silence becomes too long; null if the spec allows any. */
  @Nullable Long tooLongFrom(Spec spec) {
    Long given = spec.guard().maxSilenceMs();
    if (given != null) {
      return given == Long.MAX_VALUE ? null : heard + given;
    }
    Calendar every = spec.algorithm().every();
    long least;
    if (every != null && every.clockFrom() == null) {
      // A period's one report may come early in it, and the next one's just in time.
      long period = every.periodOf(heard);
      least = every.plus(period, 2) - period + every.graceMs();
    } else {
      least = heard - first < LEAST_MS ? UNKNOWN_RATE_MS : LEAST_MS;
    }
    return heard + Math.max(least, (long) (2 * longestGapMs));
  }

  Silence transfer(Transfer io) {
    return new Silence(io.whole(used), io.whole(heard), io.whole(first), io.number(longestGapMs));
  }
}
