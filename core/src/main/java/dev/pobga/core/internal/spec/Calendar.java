package dev.pobga.core.internal.spec;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Blocks that are calendar periods. A period is known by the instant at which it starts, in
 * milliseconds since 1970, or by its {@link #index}.
 *
 * @param unit an hour, a day, a week from Monday, or a month
 * @param zone whose calendar it is
 * @param graceMs how long after its end a period stays open for reports
 * @param clockFrom null if the service's clock closes periods; otherwise the time at which the
 *     learner's own clock starts, which only its sender moves
 * @param catchesUp whether that sender also says when the clock has reached the present
 */
public record Calendar(
    ChronoUnit unit, ZoneId zone, long graceMs, @Nullable Long clockFrom, boolean catchesUp) {
  /** A calendar whose learner publishes every plan. */
  public Calendar(ChronoUnit unit, ZoneId zone, long graceMs, @Nullable Long clockFrom) {
    this(unit, zone, graceMs, clockFrom, false);
  }

  private static final long HOUR_MS = 3_600_000;

  /** The last millisecond of the year 9999. */
  public static final long LATEST = 253_402_300_799_999L;

  /** The period that holds the time. */
  public long periodOf(long time) {
    ZonedDateTime local = local(time);
    LocalDate day = local.toLocalDate();
    return switch (unit) {
      case HOURS -> local.truncatedTo(unit).toInstant().toEpochMilli();
      case WEEKS -> startOf(day.with(DayOfWeek.MONDAY));
      case MONTHS -> startOf(day.withDayOfMonth(1));
      default -> startOf(day);
    };
  }

  /** The period that comes so many after this one. Days differ in length where clocks change. */
  public long plus(long period, long count) {
    ZonedDateTime local = local(period);
    if (unit == ChronoUnit.HOURS) {
      // From the middle of the hour, as some clocks change by half of one.
      return periodOf(local.plusHours(count).plusMinutes(45).toInstant().toEpochMilli());
    }
    return startOf(local.toLocalDate().plus(count, unit));
  }

  /** The number of the period that holds the time. Each period's is one more than the last's. */
  public long index(long time) {
    LocalDate day = local(time).toLocalDate();
    return switch (unit) {
      case HOURS -> Math.floorDiv(periodOf(time), HOUR_MS);
      // 1 January 1970 was a Thursday.
      case WEEKS -> Math.floorDiv(day.toEpochDay() + 3, 7);
      case MONTHS -> 12L * day.getYear() + day.getMonthValue() - 1;
      default -> day.toEpochDay();
    };
  }

  /** The period that has this {@link #index}. */
  public long startOf(long index) {
    return switch (unit) {
      case HOURS -> periodOf((index + 1) * HOUR_MS - 1);
      case WEEKS -> startOf(LocalDate.ofEpochDay(7 * index - 3));
      case MONTHS -> startOf(LocalDate.of(0, 1, 1).plusMonths(index));
      default -> startOf(LocalDate.ofEpochDay(index));
    };
  }

  /** The first instant of a local day. */
  public long startOf(LocalDate day) {
    return day.atStartOfDay(zone).toInstant().toEpochMilli();
  }

  public ZonedDateTime local(long time) {
    return Instant.ofEpochMilli(time).atZone(zone);
  }

  /** A period as people write it: its date, or for an hour its time with the offset. */
  public String label(long period) {
    ZonedDateTime local = local(period);
    return (unit == ChronoUnit.HOURS ? local.toOffsetDateTime() : local.toLocalDate()).toString();
  }

  /**
   * Reads milliseconds since 1970, or an ISO month, date or time. One without an offset is local.
   *
   * @param field what a message calls it
   */
  public long parse(String field, String text) {
    String time = text.strip().replace(' ', 'T');
    try {
      long parsed = parse(time);
      if (Math.abs(parsed) <= LATEST) {
        return parsed;
      }
    } catch (DateTimeException | NumberFormatException | ArithmeticException e) {
      // The message below covers it.
    }
    throw new InvalidInputException(
        "'%s' is %s, which is not a time. Write it as 2026-12-27 or 2026-12-27T09:00, or as milliseconds since 1970."
            .formatted(field, Text.quote(text)));
  }

  private long parse(String time) {
    if (time.indexOf('-', 1) < 0) {
      return Long.parseLong(time);
    }
    if (time.indexOf('T') < 0) {
      return startOf(time.length() == 7 ? YearMonth.parse(time).atDay(1) : LocalDate.parse(time));
    }
    TemporalAccessor read =
        DateTimeFormatter.ISO_DATE_TIME.parseBest(time, ZonedDateTime::from, LocalDateTime::from);
    ZonedDateTime zoned =
        read instanceof LocalDateTime local ? local.atZone(zone) : (ZonedDateTime) read;
    return zoned.toInstant().toEpochMilli();
  }

  /** The unit as a spec names it, such as {@code day}. */
  public String every() {
    return unit.name().toLowerCase(Locale.ROOT).replaceFirst("s$", "");
  }

  /** Equal for calendars whose periods are the same. */
  public String name() {
    return unit.name() + " " + zone.getId();
  }
}
