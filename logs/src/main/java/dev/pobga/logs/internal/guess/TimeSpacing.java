package dev.pobga.logs.internal.guess;

import dev.pobga.logs.internal.parse.DateFormat;
import dev.pobga.logs.internal.parse.DateFormats;
import dev.pobga.logs.internal.parse.Dates;
import dev.pobga.logs.internal.parse.WrittenTime;
import dev.pobga.spec.internal.LogOptions.Period;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How a log's times are spaced.
 *
 * @param regular whether they lie on a grid, as days and hourly readings do and receipts do not
 * @param step the commonest gap between times, in seconds; 0 if they are not dates
 * @param days the days from the first to the last
 * @param rowsPerDay how many rows a day has, where it has any
 * @param period hour, day, week or month, if the times are that far apart and no two share one
 * @param offset the furthest east of the times' offsets, under which a midnight keeps its date
 */
record TimeSpacing(
    boolean regular,
    long step,
    double days,
    double rowsPerDay,
    @Nullable String period,
    @Nullable ZoneOffset offset) {
  static final long HOUR = 3600;
  private static final long DAY = 24 * HOUR;

  /** A busy shop has a sale every minute, so a finer step does not show a regular grid. */
  private static final long FINEST_STEP = 300;

  private static final int ENOUGH_ROUNDS = 20;
  private static final TimeSpacing UNDATED = new TimeSpacing(true, 0, 0, 0, null, null);

  static TimeSpacing of(@Nullable ColumnProfile time, @Nullable String format) {
    if (time == null || (format == null && !TimeGuess.holdsDates(time))) {
      return UNDATED;
    }
    DateFormat dateFormat = dateFormat(time, format);
    long[] head = seconds(time.head(), dateFormat);
    long[] times = Arrays.stream(head).distinct().toArray();
    if (times.length < 2) {
      return UNDATED;
    }
    Map<Long, Integer> gaps = new TreeMap<>();
    for (int i = 1; i < times.length; i++) {
      gaps.merge(times[i] - times[i - 1], 1, Integer::sum);
    }
    long step = Collections.max(gaps.entrySet(), Map.Entry.comparingByValue()).getKey();
    List<WrittenTime> written =
        time.cells().stream().distinct().map(dateFormat::parse).filter(Objects::nonNull).toList();
    LongSummaryStatistics all =
        written.stream().mapToLong(TimeSpacing::seconds).summaryStatistics();
    return new TimeSpacing(
        gaps.keySet().stream().allMatch(gap -> gap % HOUR == 0)
            || (step >= FINEST_STEP && gaps.getOrDefault(step, 0) > 0.6 * times.length),
        step,
        (double) (all.getMax() - all.getMin()) / DAY,
        (double) head.length / Arrays.stream(head).map(t -> t / DAY).distinct().count(),
        periodOf(step, written),
        written.stream()
            .map(WrittenTime::offset)
            .filter(Objects::nonNull)
            .max(Comparator.comparingInt(ZoneOffset::getTotalSeconds))
            .orElse(null));
  }

  private static @Nullable String periodOf(long step, List<WrittenTime> times) {
    boolean monthly = step >= 28 * DAY && step <= 31 * DAY;
    Period period =
        monthly
            ? Period.MONTH
            : Map.of(HOUR, Period.HOUR, DAY, Period.DAY, 7 * DAY, Period.WEEK).get(step);
    return period != null && distinct(times, period) == distinct(times, null)
        ? period.name().toLowerCase(Locale.ROOT)
        : null;
  }

  private static long distinct(List<WrittenTime> times, @Nullable Period period) {
    return times.stream().mapToLong(time -> time.key(period)).distinct().count();
  }

  private static long seconds(WrittenTime time) {
    return time.local().toEpochSecond(ZoneOffset.UTC);
  }

  /** Has the rows of one time summed, in a wide log. */
  void sumRows(GuessContext context, ColumnProfile when, String reason) {
    if (step >= DAY || period != null) {
      context.guess("log.period", period == null ? "day" : period, reason);
    } else if (!context.draft().has("log.period") && !context.draft().has("log.round")) {
      context.draft().remove("log.time");
      context.draft().remove("log.date_format");
      context.choose("round", when, reason + " Rounds run in the file's order.");
    }
  }

  /**
   * Gathers single sales into periods that are full enough, yet many enough, to learn from.
   *
   * @param alone whether each row has a time to itself, and so would be a round of one item
   */
  void choosePeriod(SpecDraft draft, boolean alone) {
    if (days >= 7 * ENOUGH_ROUNDS && rowsPerDay < 3 && step <= DAY) {
      draft.guess("log.period", "week", "A day has few rows, so a round is a week.");
    } else if ((!regular || (alone && step < DAY)) && days * 24 >= 2) {
      String period = days >= ENOUGH_ROUNDS / 2.0 ? "day" : "hour";
      draft.guess(
          "log.period",
          period,
          "Rows come at any moment, so they are summed by " + period + ". --period changes that.");
    }
  }

  private static DateFormat dateFormat(ColumnProfile time, @Nullable String format) {
    if (format != null) {
      return format.equalsIgnoreCase("number")
          ? text -> null
          : DateFormats.of(time.column().file(), format);
    }
    if (time.isWhole() && time.within(1e7, 1e8)) {
      return DateFormats.of(time.column().file(), "yyyyMMdd");
    }
    for (int digits = 0; digits <= 9; digits += 3) {
      if (time.within(0, Math.pow(10, 10 + digits))) {
        return DateFormats.unix(digits);
      }
    }
    // Only the spacing is wanted here. The reader decides the order, or refuses to.
    List<String> cells = time.cells().stream().distinct().limit(2000).toList();
    return DateFormats.inOrder(
        Collections.max(
            List.of(Dates.Order.values()),
            Comparator.comparingLong(
                order -> cells.stream().filter(cell -> Dates.parse(cell, order) != null).count())));
  }

  private static long[] seconds(List<String> cells, DateFormat dateFormat) {
    return cells.stream()
        .map(dateFormat::parse)
        .filter(Objects::nonNull)
        .mapToLong(TimeSpacing::seconds)
        .sorted()
        .toArray();
  }
}
