package dev.pobga.logs.internal.read;

import dev.pobga.logs.internal.parse.DateFormat;
import dev.pobga.logs.internal.parse.Dates;
import dev.pobga.logs.internal.parse.WrittenTime;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Gives a time of its own to each hour that a column marks as repeated, as in "02:00 DST". */
final class ExtraHours {
  private static final int MAX_MARKED = 100_000;

  private final @Nullable ZoneId zone;
  private final Set<String> marked = new HashSet<>();

  /** The repeated hours that the zone has room for, and those that move all earlier times back. */
  private final Set<LocalDateTime> inZone = new HashSet<>();

  private final NavigableSet<LocalDateTime> inserted = new TreeSet<>();
  private boolean movesAny;

  ExtraHours(@Nullable ZoneId zone) {
    this.zone = zone;
  }

  void inspect(String text) {
    if (Dates.mayBeRepeated(text) && marked.size() < MAX_MARKED) {
      marked.add(text);
    }
  }

  /** Takes in the marks of the log's other files. */
  void include(ExtraHours other) {
    marked.addAll(other.marked);
  }

  void decide(DateFormat format, List<String> warnings) {
    marked.stream()
        .map(format::parse)
        .filter(Objects::nonNull)
        .filter(time -> time.has(WrittenTime.Mark.REPEATED))
        .map(time -> time.local().truncatedTo(ChronoUnit.HOURS))
        .forEach(hour -> (isClockChange(hour) ? inZone : inserted).add(hour));
    movesAny = !inZone.isEmpty() || !inserted.isEmpty();
    if (!inserted.isEmpty()) {
      warnings.add(
          "The hour %s comes twice, as when clocks go back, and the second is an hour of its own. Earlier times are dated back to make room; set log.timezone to keep them exact."
              .formatted(inserted.first().toString().replace('T', ' ')));
    }
  }

  /** A log of hours that end, and not begin, repeats the hour after the one that the zone does. */
  private boolean isClockChange(LocalDateTime hour) {
    return zone != null
        && (zone.getRules().getValidOffsets(hour).size() > 1
            || zone.getRules().getValidOffsets(hour.minusHours(1)).size() > 1);
  }

  boolean movesAny() {
    return movesAny;
  }

  /** The time on the zone's clocks, at an instant that no other hour of the column has. */
  WrittenTime place(WrittenTime written) {
    LocalDateTime hour = written.local().truncatedTo(ChronoUnit.HOURS);
    boolean second = written.has(WrittenTime.Mark.REPEATED);
    WrittenTime time = zone == null ? written : written.in(zone);
    if (zone != null && inZone.contains(hour)) {
      ZonedDateTime instant =
          written.local().atZone(zone).withLaterOffsetAtOverlap().minusHours(second ? 0 : 1);
      time = new WrittenTime(instant.toLocalDateTime(), instant.getOffset());
    }
    return new WrittenTime(
        time.local().minusHours(inserted.tailSet(hour, !second).size()), time.offset());
  }
}
