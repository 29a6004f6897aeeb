package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.spec.internal.LogOptions;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds whether a log's times are a calendar's periods, of which some may be missing. */
final class EvenTimes {
  /** More than a century of hours. A log with more times has no such period. */
  private static final int MAX_TIMES = 1_000_000;

  private final Set<Long> times = new HashSet<>();
  private long last = Long.MIN_VALUE;

  void add(long millis) {
    if (millis != last && times.size() <= MAX_TIMES) {
      times.add(millis);
      last = millis;
    }
  }

  /** The longest period that holds one time at most, if most of those periods follow another. */
  LogOptions.@Nullable Period period(@Nullable ZoneId zone) {
    LogOptions.Period[] periods = LogOptions.Period.values();
    for (int p = periods.length - 1; p >= 0 && times.size() <= MAX_TIMES; p--) {
      Calendar calendar = periods[p].calendar(zone);
      Set<Long> rounds = times.stream().map(calendar::index).collect(Collectors.toSet());
      long following = rounds.stream().filter(round -> rounds.contains(round - 1)).count();
      if (rounds.size() == times.size() && 2 * following > rounds.size() - 1) {
        return periods[p];
      }
    }
    return null;
  }
}
