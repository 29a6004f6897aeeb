package dev.pobga.core.internal.pace;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Pace;
import dev.pobga.core.internal.spec.Spec;
import java.time.LocalDate;

/**
 * The week, month or quarter that a round is in. A round belongs to the term in which it starts.
 *
 * @param day its first day
 * @param first its first round
 * @param end the first round of the next term
 */
public record Term(Pace pace, Calendar calendar, LocalDate day, long first, long end) {
  public static Term of(Spec spec, long round) {
    Pace pace = requireNonNull(spec.pace());
    Calendar calendar = requireNonNull(spec.algorithm().every());
    LocalDate day = pace.per().startOf(calendar.local(calendar.startOf(round)).toLocalDate());
    return new Term(
        pace,
        calendar,
        day,
        firstRoundFrom(calendar, day),
        firstRoundFrom(calendar, pace.per().after(day)));
  }

  private static long firstRoundFrom(Calendar calendar, LocalDate day) {
    long time = calendar.startOf(day);
    return calendar.index(time) + (calendar.periodOf(time) < time ? 1 : 0);
  }

  public double total() {
    return pace.totalOf(day);
  }

  long from() {
    return calendar.startOf(day);
  }

  long until() {
    return calendar.startOf(pace.per().after(day));
  }
}
