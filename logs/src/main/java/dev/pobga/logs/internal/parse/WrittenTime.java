package dev.pobga.logs.internal.parse;

import dev.pobga.spec.internal.LogOptions.Period;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A date and time as written, with its offset from UTC if it has one. */
public record WrittenTime(LocalDateTime local, @Nullable ZoneOffset offset, Set<Mark> marks) {
  /** What a time's spelling says beside the time itself. */
  public enum Mark {
    /** It is 24:00, and so ends the day before {@link #local}. */
    ENDS_DAY,
    /** It is the second of two hours, on a night when the clocks go back. */
    REPEATED,
    /** It is the start of a range of dates. */
    RANGE,
    /** Its zone's name, such as CST, is that of several zones, and its offset is a guess. */
    SHARED_ZONE
  }

  public WrittenTime(LocalDateTime local, @Nullable ZoneOffset offset) {
    this(local, offset, Set.of());
  }

  public boolean has(Mark mark) {
    return !marks.isEmpty() && marks.contains(mark);
  }

  /**
   * A number that orders times, and is equal within a period. Days, weeks and months follow the
   * date as written; an hour that the clocks repeat is two hours.
   */
  public long key(@Nullable Period period) {
    if (period == null) {
      return seconds(local) * 1_000_000 + local.get(ChronoField.MICRO_OF_SECOND);
    }
    LocalDate day = local.toLocalDate();
    return switch (period) {
      case HOUR -> seconds(local.truncatedTo(ChronoUnit.HOURS));
      case DAY -> day.toEpochDay();
      case WEEK -> day.with(DayOfWeek.MONDAY).toEpochDay();
      case MONTH -> day.withDayOfMonth(1).toEpochDay();
    };
  }

  /** This time on the zone's clocks. One with no offset is taken to be on them already. */
  public WrittenTime in(ZoneId zone) {
    ZonedDateTime time =
        offset == null ? local.atZone(zone) : local.atOffset(offset).atZoneSameInstant(zone);
    return new WrittenTime(time.toLocalDateTime(), time.getOffset());
  }

  private long seconds(LocalDateTime time) {
    return time.toEpochSecond(offset == null ? ZoneOffset.UTC : offset);
  }
}
