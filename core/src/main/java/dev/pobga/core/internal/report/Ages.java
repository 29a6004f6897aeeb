package dev.pobga.core.internal.report;

import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * The ages that a report can have, numbered from 0 to {@link #mature}. An age is in whole hours
 * where rounds are hours, and otherwise in local days. A long {@code reports.matures} puts several
 * of those in one step.
 */
public final class Ages {
  private static final int MAX_STEPS = 30;
  private static final long HOUR_MS = 3_600_000;

  private final @Nullable Calendar calendar;
  private final long matures;
  private final long step;

  public Ages(Spec spec) {
    calendar = spec.algorithm().every();
    long unit = calendar != null && calendar.unit() == ChronoUnit.HOURS ? HOUR_MS : 24 * HOUR_MS;
    matures = spec.reports() == null ? 0 : (spec.reports().maturesMs() + unit - 1) / unit;
    step = Math.max(1, (matures + MAX_STEPS - 1) / MAX_STEPS);
  }

  /** The age at which an outcome is final. */
  public int mature() {
    return (int) ((matures + step - 1) / step);
  }

  /** How old a round is at a time. */
  public int of(long round, long time) {
    if (calendar == null || matures == 0) {
      return 0;
    }
    long start = calendar.startOf(round);
    long age =
        calendar.unit() == ChronoUnit.HOURS
            ? (time - start) / HOUR_MS
            : calendar.local(time).toLocalDate().toEpochDay()
                - calendar.local(start).toLocalDate().toEpochDay();
    return age >= matures ? mature() : (int) Math.min(mature() - 1, Math.max(0, age) / step);
  }

  /** Equal where ages mean the same. */
  String name() {
    return "matures " + matures;
  }
}
