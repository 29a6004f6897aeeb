package dev.pobga.logs.internal.guess;

import dev.pobga.logs.internal.guess.ColumnProfile.Kind;
import dev.pobga.logs.internal.parse.PeriodName;
import dev.pobga.logs.internal.parse.Week;
import dev.pobga.logs.internal.table.JoinedTime;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a time that is spread over columns. A part that no heading names stands near the year, and
 * with the larger parts it fills a stretch of the calendar, as an amount would not.
 */
final class TimeParts {
  private static final String YEAR = "year|yr|jahr|annee|ano|anno|jaar";
  private static final String MONTH = "month|mnth|monat|mois|mes|mese|maand";
  private static final String WEEK = "week|wk|woche|kw|semaine|semana";
  private static final String DAY = "day|tag|jour|dia|giorno|dag|date|datum";
  private static final String HOUR = "hour|hr|stunde|heure|hora";
  private static final String CLOCK = "(?i)\\d\\d?:\\d\\d(:\\d\\d)?( ?[ap]m)?";
  private static final double FILLED = 0.6;
  private static final int MOST_CLOCKS = 288;

  private TimeParts() {}

  /** Chooses a year and its parts, and says whether there are any. */
  static boolean chooseDate(GuessContext context) {
    ColumnProfile headed = headed(context, YEAR);
    ColumnProfile year = headed != null ? headed : first(context.free(), ColumnProfile::isYears);
    if (year == null || !year.within(1000, 9999)) {
      return false;
    }
    List<ColumnProfile> near =
        context.free().stream()
            .filter(each -> each.isWhole() && each.within(1, 53) && each.filledShare() > 0.9)
            .filter(each -> each.isCalendar() || !each.isKnown())
            .filter(each -> Math.abs(each.column().index() - year.column().index()) <= 2)
            // A short log's row numbers would fill a month too.
            .sorted(Comparator.comparing(ColumnProfile::isId))
            .toList();
    ColumnProfile month = headed(context, MONTH);
    if (month == null) {
      month = first(context.free(), c -> c.all(cell -> PeriodName.of(cell) == PeriodName.MONTH));
    }
    ColumnProfile day = headed(context, DAY);
    if (month != null && day != null && day.within(1, 31)) {
      return join(context, withClock(context, List.of(year, month, day)));
    }
    for (ColumnProfile each : month != null ? List.of(month) : near) {
      day = first(near, other -> !other.equals(each) && fillsDays(year, each, other));
      if (day != null) {
        return join(context, withClock(context, List.of(year, each, day)));
      }
    }
    ColumnProfile part = headed(context, WEEK);
    part = part != null ? part : month != null ? month : headed(context, "quarter");
    if (part == null) {
      part = first(near, each -> fillsYears(year, each));
      if (part != null && !part.within(1, 12) && !Week.isHeading(part.column().name())) {
        context.guess("log.date_format", "week", "The year's part runs past 12, so it is a week.");
      }
    }
    if (part == null && !near.isEmpty() && RowKey.find(context, List.of(year)) == null) {
      throw context.question(
          "column %s holds years, and it is not clear which columns hold the rest of the time. Join them, the largest part first, as in --time 'year + month + day'. If a round is a year, give %s."
              .formatted(year.label(), context.option("--time", List.of(year))));
    }
    return part != null && join(context, List.of(year, part));
  }

  /** Joins a column of hours to the chosen dates if it splits them, and says whether it does. */
  static boolean chooseClock(GuessContext context, ColumnProfile date) {
    List<ColumnProfile> parts = withClock(context, List.of(date));
    if (parts.size() == 1 || !date.is(Kind.DATE) || date.mostly(cell -> cell.contains(":"))) {
      return false;
    }
    context.draft().remove("log.time");
    return join(context, parts);
  }

  /** Single sales have a time of day too, but no row for each hour. */
  private static List<ColumnProfile> withClock(GuessContext context, List<ColumnProfile> date) {
    List<ColumnProfile> clocks = new ArrayList<>();
    for (ColumnProfile each : context.free()) {
      boolean hours =
          each.isWhole()
              && (isHeaded(each, HOUR)
                  ? each.within(0, 24)
                  : !each.isKnown() && each.within(0, 23) && each.distinct() == 24);
      if ((hours || each.mostly(cell -> cell.matches(CLOCK))) && !date.contains(each)) {
        clocks.add(each);
      }
    }
    ColumnProfile clock =
        first(
            clocks,
            each ->
                each.distinct() <= MOST_CLOCKS
                    && RowKey.count(RowKey.with(date, List.of(each))) > 2 * RowKey.count(date)
                    && RowKey.count(RowKey.with(date, List.of(each)))
                        >= FILLED * each.distinct() * RowKey.count(date)
                    && RowKey.find(context, RowKey.with(date, List.of(each))) != null);
    return clock == null ? date : RowKey.with(date, List.of(clock));
  }

  private static boolean fillsDays(ColumnProfile year, ColumnProfile month, ColumnProfile day) {
    if (!month.within(1, 12)) {
      return month.is(Kind.TEXT) && day.within(1, 31) && day.distinct() >= 28;
    }
    long[] days =
        periods(
            List.of(year, month, day),
            row -> {
              YearMonth of = YearMonth.of((int) year.number(row), (int) month.number(row));
              int date = (int) day.number(row);
              return (of.isValidDay(date) ? of.atDay(date) : LocalDate.MAX).toEpochDay();
            });
    boolean weekly = Arrays.stream(days).allMatch(each -> (each - days[0]) % 7 == 0);
    return day.distinct() > 1 && filled(days) * (weekly ? 7 : 1) >= FILLED;
  }

  private static boolean fillsYears(ColumnProfile year, ColumnProfile part) {
    int inYear = part.within(1, 4) ? 4 : part.within(1, 12) ? 12 : 52;
    IntToLongFunction period = row -> (long) (year.number(row) * inYear + part.number(row));
    return part.distinct() > 2 && filled(periods(List.of(year, part), period)) > 0.9;
  }

  private static long[] periods(List<ColumnProfile> parts, IntToLongFunction period) {
    return IntStream.range(0, parts.get(0).cells().size())
        .filter(row -> parts.stream().allMatch(part -> part.number(row) > 0))
        .mapToLong(period)
        .distinct()
        .sorted()
        .toArray();
  }

  private static double filled(long[] periods) {
    return periods.length == 0
        ? 0
        : periods.length / (periods[periods.length - 1] - periods[0] + 1.0);
  }

  private static boolean join(GuessContext context, List<ColumnProfile> parts) {
    context.guess(
        "log.time",
        parts.stream()
            .map(each -> context.reference(each).toString())
            .collect(Collectors.joining(JoinedTime.PLUS)),
        "The time is spread over these columns.");
    return true;
  }

  private static @Nullable ColumnProfile headed(GuessContext context, String word) {
    return first(context.free(), each -> isHeaded(each, word) && each.filledShare() > 0.9);
  }

  private static boolean isHeaded(ColumnProfile column, String word) {
    return column.isCalendar()
        && column.words().stream().filter(HeadingKind.CALENDAR::has).count() <= 1
        && column.words().stream().anyMatch(each -> each.matches(word));
  }

  private static @Nullable ColumnProfile first(
      List<ColumnProfile> columns, Predicate<ColumnProfile> test) {
    return columns.stream().filter(test).findFirst().orElse(null);
  }
}
