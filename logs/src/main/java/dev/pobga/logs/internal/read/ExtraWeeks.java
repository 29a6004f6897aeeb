package dev.pobga.logs.internal.read;

import dev.pobga.logs.internal.parse.Week;
import dev.pobga.logs.internal.parse.WrittenTime;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Dates a column's numbered weeks. Where a year has a week that ISO's calendar lacks, the weeks up
 * to it move back to make room, so that the latest ones keep their ISO dates.
 */
final class ExtraWeeks {
  private final boolean bare;
  private final NavigableSet<Week> weeks =
      new TreeSet<>(Comparator.comparingInt(Week::year).thenComparingInt(Week::number));
  private final Map<Integer, Long> moves = new HashMap<>();
  private boolean otherTimes;

  /** Takes the column's heading. */
  ExtraWeeks(String heading) {
    bare = Week.isHeading(heading);
  }

  /** Says whether the cell is a week. Only a column that starts with one is looked at. */
  boolean inspect(String text) {
    Week week = otherTimes ? null : Week.of(text, bare);
    otherTimes = week == null && weeks.isEmpty();
    if (week != null) {
      weeks.add(week);
    }
    return week != null;
  }

  /** Takes in the weeks of the log's other files. */
  void include(ExtraWeeks other) {
    weeks.addAll(other.weeks);
  }

  void decide(List<String> warnings) {
    LocalDate next = LocalDate.MAX;
    for (Week week : weeks.descendingSet()) {
      long overlap = 1 + ChronoUnit.WEEKS.between(next, week.monday());
      if (overlap > 0 && moves.isEmpty()) {
        warnings.add(
            "The log has more weeks around the end of %d than the ISO calendar. Each is a round of its own, and the earlier ones are dated back to make room."
                .formatted(week.year()));
      }
      if (overlap > 0) {
        moves.putIfAbsent(week.year(), overlap);
      }
      next = monday(week);
    }
  }

  boolean movesAny() {
    return !moves.isEmpty();
  }

  /** The start of the week, or null if the cell is none. */
  @Nullable WrittenTime parse(String text) {
    Week week = weeks.isEmpty() ? null : Week.of(text, bare);
    return week == null ? null : new WrittenTime(monday(week).atStartOfDay(), null);
  }

  private LocalDate monday(Week week) {
    return week.monday().minusWeeks(moves.getOrDefault(week.year(), 0L));
  }
}
