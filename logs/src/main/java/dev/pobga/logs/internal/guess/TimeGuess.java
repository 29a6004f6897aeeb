package dev.pobga.logs.internal.guess;

import dev.pobga.logs.internal.guess.ColumnProfile.Kind;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.PeriodName;
import dev.pobga.logs.internal.table.JoinedTime;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Guesses which column holds the time. */
final class TimeGuess {
  private static final Pattern COMPACT =
      Pattern.compile("(19|20)\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])");

  /** Unix seconds from 1995 to 2039, or their thousandths and so on. */
  private static final Pattern UNIX =
      Pattern.compile("([89]|1\\d|2[01])\\d{8}((\\d{3}){0,3}|\\.\\d+)");

  private TimeGuess() {}

  /** Whether the column's numbers stand for dates. */
  static boolean holdsNumericDates(ColumnProfile column) {
    boolean unnamed = Cells.isNumber(column.column().name());
    // As in soldAt.
    boolean at =
        column.words().size() > 1 && column.words().get(column.words().size() - 1).equals("at");
    return column.is(Kind.NUMBER)
        && (unnamed || at || column.mentions(HeadingKind.TIME, HeadingKind.CALENDAR))
        && (column.all(COMPACT.asMatchPredicate()) || column.all(UNIX.asMatchPredicate()));
  }

  static boolean holdsDates(ColumnProfile column) {
    return column.is(Kind.DATE)
        || holdsNumericDates(column)
        || isShortMonth(column)
        || isSpreadsheetDays(column);
  }

  /** Chooses a column of dates, if there is one. */
  static void chooseDates(GuessContext context) {
    List<ColumnProfile> dates = context.free().stream().filter(TimeGuess::holdsDates).toList();
    ColumnProfile best =
        GuessContext.best(
            dates,
            each ->
                (each.distinct() > 1 ? 4 : 0)
                    + (each.filledShare() > 0.9 ? 2 : 0)
                    - (each.mentions(HeadingKind.LATER) ? 1 : 0)
                    - (each.is(Kind.DATE) ? 0 : 1.5)
                    - (each.isOnly(HeadingKind.CALENDAR) ? 0.5 : 0));
    if (best != null && best.filledShare() > 0.5) {
      context.choose(
          "time", best, "This column holds dates." + GuessContext.others("time", dates, best));
    }
  }

  /** Chooses columns that hold a year and its parts, and says whether there are any. */
  static boolean chooseParts(GuessContext context) {
    ColumnProfile year = part(context, "year|yr|jahr|annee|ano");
    if (year == null || !year.within(1000, 9999)) {
      return false;
    }
    ColumnProfile month = part(context, "month|mnth|monat|mois|mes");
    ColumnProfile day = month == null ? null : part(context, "day|tag|jour|dia");
    ColumnProfile week = day == null ? part(context, "week") : null;
    List<ColumnProfile> parts =
        Stream.of(
                year,
                week != null ? week : month != null ? month : part(context, "quarter"),
                day != null && day.within(1, 31) ? day : null,
                day != null && day.within(1, 31)
                    ? part(context, "hour|hr|stunde|heure|hora")
                    : null)
            .filter(Objects::nonNull)
            .toList();
    if (parts.size() > 1) {
      context.guess(
          "log.time",
          parts.stream()
              .map(each -> context.reference(each).toString())
              .collect(Collectors.joining(JoinedTime.PLUS)),
          "The date is spread over these columns.");
    }
    return parts.size() > 1;
  }

  /** Chooses a column that numbers or names the periods, if there is one. */
  static void chooseCounter(GuessContext context) {
    ColumnProfile best =
        GuessContext.best(
            context.free().stream()
                .filter(each -> each.distinct() > 1 && each.filledShare() > 0.9)
                .filter(each -> each.isCalendar() || isPeriodNames(each))
                .toList(),
            ColumnProfile::distinct);
    if (best != null && best.isWhole()) {
      context.choose("time", best, "This column numbers the periods.");
    } else if (best != null) {
      context.choose(
          "round",
          best,
          "This column names the periods, and they run in the file's order. If they are dates, give"
              + " --time and --date-format.");
    }
  }

  /** Gives the spelling of dates that the reader would take for something else. */
  static void chooseFormat(GuessContext context, ColumnProfile time) {
    if (isShortMonth(time)) {
      context.guess("log.date_format", "MMM-yy", "Jan-24 is taken for January 2024.");
    } else if (isSpreadsheetDays(time)) {
      context.guess("log.date_format", "excel", "The numbers are a spreadsheet's days.");
    }
  }

  private static @Nullable ColumnProfile part(GuessContext context, String word) {
    return context.free().stream()
        .filter(each -> each.isCalendar() && each.filledShare() > 0.9)
        .filter(each -> each.words().stream().filter(HeadingKind.CALENDAR::has).count() == 1)
        .filter(each -> each.words().stream().anyMatch(w -> w.matches(word)))
        .findFirst()
        .orElse(null);
  }

  private static boolean isPeriodNames(ColumnProfile column) {
    return column.is(Kind.TEXT) && column.all(cell -> PeriodName.of(cell) != null);
  }

  private static boolean isShortMonth(ColumnProfile column) {
    return column.is(Kind.TEXT) && column.all(c -> PeriodName.of(c) == PeriodName.SHORT_MONTH);
  }

  /**
   * Days since 1900, from 1982 to 2064: by the heading, by their steps, or by their times of day.
   */
  private static boolean isSpreadsheetDays(ColumnProfile column) {
    if (!column.within(30_000, 60_000)
        || column.mentions(HeadingKind.QUANTITY, HeadingKind.SALES, HeadingKind.SUM)) {
      return false;
    }
    double[] days =
        IntStream.range(0, column.cells().size())
            .mapToDouble(column::number)
            .distinct()
            .sorted()
            .toArray();
    double span = days[days.length - 1] - days[0];
    boolean clocks = column.mostly(cell -> cell.matches(".*[.,]\\d{5,}")) && span < 2 * 366;
    boolean daily = column.isWhole() && days.length > 2 && span < 1.5 * days.length;
    return (column.isCalendar() || column.words().contains("date"))
        || (!column.mentions(
                HeadingKind.ID,
                HeadingKind.RECEIPT,
                HeadingKind.PRODUCT,
                HeadingKind.PLACE,
                HeadingKind.PERSON)
            && (clocks || daily));
  }
}
