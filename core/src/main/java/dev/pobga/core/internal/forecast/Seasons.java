package dev.pobga.core.internal.forecast;

import dev.pobga.core.internal.spec.Calendar;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a round falls in each season, and in the year. */
public final class Seasons {
  private final @Nullable Calendar calendar;
  private final List<Integer> lengths;
  private final boolean auto;

  /** Without given lengths, the seasons are the calendar's, and none where there is none. */
  public Seasons(@Nullable Calendar calendar, @Nullable List<Integer> given) {
    this.calendar = calendar;
    auto = given == null;
    lengths = given != null ? given : calendar == null ? List.of() : lengthsOf(calendar.unit());
  }

  private static List<Integer> lengthsOf(ChronoUnit unit) {
    return switch (unit) {
      case HOURS -> List.of(24, 168);
      case DAYS -> List.of(7);
      case WEEKS -> List.of(52);
      default -> List.of(12);
    };
  }

  /** The seasons' lengths in rounds, shortest first. */
  public List<Integer> lengths() {
    return lengths;
  }

  /** The round's phase in each season. Hours follow the local clock, and 52 weeks the year. */
  public int[] phases(long round) {
    int[] phases = new int[lengths.size()];
    for (int s = 0; s < phases.length; s++) {
      long position = round;
      if (calendar != null && calendar.unit() == ChronoUnit.HOURS) {
        ZonedDateTime local = calendar.local(calendar.startOf(round));
        position = 24 * local.toLocalDate().toEpochDay() + local.getHour();
      } else if (calendar != null && calendar.unit() == ChronoUnit.WEEKS && lengths.get(s) == 52) {
        position = Math.min(51, (calendar.local(calendar.startOf(round)).getDayOfYear() - 1) / 7);
      }
      phases[s] = Math.floorMod(position, lengths.get(s));
    }
    return phases;
  }

  /** The longest season's length, or 0 if there is none. */
  int longest() {
    return lengths.isEmpty() ? 0 : lengths.get(lengths.size() - 1);
  }

  /** The round's phase in that season, or 0. */
  int longestPhase(long round) {
    return lengths.isEmpty() ? 0 : phases(round)[lengths.size() - 1];
  }

  /** Whether rounds are days that are compared with the same day of earlier years. */
  boolean hasDates() {
    return auto && calendar != null && calendar.unit() == ChronoUnit.DAYS;
  }

  /**
   * The two ways in which holidays recur, each as a number: by date, as 25 December does, and by
   * weekday, as the fourth Thursday of November does.
   */
  static int[] dates(long day) {
    LocalDate date = LocalDate.ofEpochDay(day);
    int month = 100 * date.getMonthValue();
    int week = (date.getDayOfMonth() - 1) / 7;
    return new int[] {
      month + date.getDayOfMonth(), month + 50 + 7 * week + date.getDayOfWeek().getValue() - 1
    };
  }

  /** Equal for seasons under which what was learnt still holds. */
  String name() {
    return (calendar == null ? "events" : calendar.unit().name()) + lengths + auto;
  }
}
