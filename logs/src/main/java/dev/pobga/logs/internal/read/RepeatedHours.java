package dev.pobga.logs.internal.read;

import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.Dates;
import dev.pobga.logs.internal.parse.WrittenTime;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Places;
import dev.pobga.logs.internal.table.Row;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds an hour that comes twice with no mark: on a night when clocks go back, each series has two
 * rows for that hour and one for each hour around it.
 */
final class RepeatedHours {
  private static final int MAX_ROWS = 200_000;

  private record Night(int file, LocalDate date) {}

  private record Reading(LocalDateTime time, int series) {}

  private final Column column;
  private final List<Column> names;
  private final @Nullable ZoneId zone;
  private final Map<Night, Map<Reading, List<Long>>> nights = new HashMap<>();
  private int rows;
  private String last = "";
  private @Nullable LocalDateTime lastTime;

  /** Takes the column of times, and those that name a row's series even if they hold numbers. */
  RepeatedHours(Column column, List<Column> names, @Nullable ZoneId zone) {
    this.column = column;
    this.names = names;
    this.zone = zone;
  }

  void inspect(Row row) {
    String text = row.get(column);
    if (!text.equals(last)) {
      last = text;
      lastTime = smallHour(text);
    }
    if (lastTime != null && rows++ < MAX_ROWS) {
      List<String> series = new ArrayList<>(names.stream().map(row::get).toList());
      row.filled()
          .filter(cell -> !Cells.isValue(cell) && !Cells.isPlaceholder(cell))
          .filter(cell -> !text.contains(cell))
          .forEach(series::add);
      nights
          .computeIfAbsent(
              new Night(Places.file(row.line()), lastTime.toLocalDate()), none -> new HashMap<>())
          .computeIfAbsent(new Reading(lastTime, series.hashCode()), none -> new ArrayList<>())
          .add(row.line());
    }
  }

  /** The time, if it has no offset or seconds and is before five on a night when clocks go back. */
  private @Nullable LocalDateTime smallHour(String text) {
    int colon = text.indexOf(':');
    if (colon < 2
        || text.charAt(colon - 1) > '4'
        || "0 T".indexOf(text.charAt(colon - 2)) < 0
        || (text.startsWith(":", colon + 3) && !text.startsWith("00", colon + 4))) {
      return null;
    }
    for (Dates.Order order : List.of(Dates.Order.DMY, Dates.Order.MDY)) {
      WrittenTime time = Dates.parse(text, order);
      if (time != null && time.offset() == null && clocksGoBack(time.local().toLocalDate())) {
        return time.local().getHour() < 5 && time.marks().isEmpty() ? time.local() : null;
      }
      if (Dates.startsWithYear(text)) {
        break;
      }
    }
    return null;
  }

  /** Without a zone, these are the Sundays of Europe, North America and Australia. */
  private boolean clocksGoBack(LocalDate date) {
    if (zone != null) {
      return zone.getRules().getOffset(date.atStartOfDay()).getTotalSeconds()
          > zone.getRules().getOffset(date.atTime(12, 0)).getTotalSeconds();
    }
    int month = date.getMonthValue();
    return date.getDayOfWeek() == DayOfWeek.SUNDAY
        && (month == 10
            ? date.getDayOfMonth() > 24
            : (month == 11 || month == 4) && date.getDayOfMonth() < 8);
  }

  /** The places of the rows that are for the second of two such hours. */
  Set<Long> seconds() {
    Set<Long> seconds = new HashSet<>();
    for (Map<Reading, List<Long>> night :
        rows > MAX_ROWS ? List.<Map<Reading, List<Long>>>of() : nights.values()) {
      Set<Integer> once = hours(night, 1, 1);
      Set<Integer> twice = hours(night, 2, 2);
      if (twice.size() == 1
          && once.size() > 1
          && !once.containsAll(twice)
          && hours(night, 3, MAX_ROWS).isEmpty()) {
        Reading first =
            night.entrySet().stream()
                .min(Comparator.comparing(each -> each.getValue().get(0)))
                .orElseThrow()
                .getKey();
        boolean newestFirst =
            night.keySet().stream().noneMatch(each -> each.time().isAfter(first.time()));
        night.values().stream()
            .filter(places -> places.size() == 2)
            .forEach(places -> seconds.add(places.get(newestFirst ? 0 : 1)));
      }
    }
    return seconds;
  }

  /** The hours in which a series has so many rows for one time. */
  private static Set<Integer> hours(Map<Reading, List<Long>> night, int least, int most) {
    return night.entrySet().stream()
        .filter(each -> each.getValue().size() >= least && each.getValue().size() <= most)
        .map(each -> each.getKey().time().getHour())
        .collect(Collectors.toSet());
  }
}
