package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.report.Figures;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.DamagedState;
import java.time.Instant;

/** Which period of a calendar is open, and which others can still be reported. */
final class OpenPeriod {
  private static final long MAX_PERIODS_APART = 100_000;

  private final Calendar calendar;
  private final boolean corrects;

  /** Its start, or the least long until the first decision. */
  long start = Long.MIN_VALUE;

  OpenPeriod(Spec spec) {
    calendar = requireNonNull(spec.algorithm().every());
    corrects = spec.reports() != null && spec.network() == null;
  }

  boolean hasBegun() {
    return start != Long.MIN_VALUE;
  }

  long round() {
    return calendar.index(start);
  }

  /**
   * Refuses a stored time so far from this period that going through those between would not end.
   */
  void checkNear(long time) {
    if (hasBegun() && Math.abs(calendar.index(time) - round()) > MAX_PERIODS_APART) {
      throw new DamagedState(null);
    }
  }

  long deadline() {
    return calendar.plus(start, 1) + calendar.graceMs();
  }

  /**
   * The start of the period that an event is for.
   *
   * @param first the earliest period that is kept
   */
  long periodOf(Sample sample, long first, long now) {
    long latest = calendar.plus(calendar.periodOf(Math.max(now, start)), 2);
    if (sample.time < first || sample.time >= latest) {
      throw new InvalidInputException(
          sample.time < first
              ? "the event is too old: it is from before %s, the earliest period that is kept. Raise algorithm.late_blocks, or use 'apply --history'."
                  .formatted(Instant.ofEpochMilli(first))
              : "the event's time, %s, is in the future. Give milliseconds since 1970."
                  .formatted(Instant.ofEpochMilli(sample.time)));
    }
    return calendar.periodOf(sample.time);
  }

  /**
   * What a report of a period comes to. One made after the open period's end waits for its close.
   */
  BlockPolicy.Taken taken(Figures.Change change, long period, Sample sample, long now) {
    if (change == Figures.Change.REPEAT) {
      return BlockPolicy.Taken.REPEAT;
    }
    return corrects
            && change == Figures.Change.CHANGED
            && period < start
            && Math.max(now, sample.reported) < calendar.plus(start, 1)
        ? BlockPolicy.Taken.CORRECTION
        : BlockPolicy.Taken.USED;
  }
}
