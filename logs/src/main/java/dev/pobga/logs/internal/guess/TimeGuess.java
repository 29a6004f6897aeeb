package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.guess.ColumnProfile.Kind;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.PeriodName;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Guesses which column holds the time. */
final class TimeGuess {
  private static final Pattern COMPACT =
      Pattern.compile("(19|20)\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])");

  /** Unix seconds from 1995 to 2039, or their thousandths and so on. */
  private static final Pattern UNIX =
      Pattern.compile("([89]|1\\d|2[01])\\d{8}((\\d{3}){0,3}|\\.\\d+)");

  private static final Pattern YEAR = Pattern.compile("(?<!\\d)(19|20)\\d\\d(?!\\d)");
  private static final Pattern DIGITS = Pattern.compile("\\d{1,9}");
  private static final String MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec";

  private TimeGuess() {}

  /** Whether the column's numbers stand for dates. */
  static boolean holdsNumericDates(ColumnProfile column) {
    boolean unnamed = Cells.isNumber(column.column().name());
    // As in soldAt.
    boolean at =
        column.words().size() > 1 && column.words().get(column.words().size() - 1).equals("at");
    boolean headed = unnamed || at || column.mentions(HeadingKind.TIME, HeadingKind.CALENDAR);
    boolean unknown = !column.isKnown() && column.distinct() > 2;
    // Large amounts look like Unix times, but they spread over decades.
    boolean close = column.within(0.94 * column.mean(), 1.06 * column.mean());
    return column.is(Kind.NUMBER)
        && (headed || unknown)
        && (column.all(COMPACT.asMatchPredicate())
            || (column.all(UNIX.asMatchPredicate())
                && (headed || (close && !column.isUnbroken()))));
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
    int most = dates.stream().mapToInt(ColumnProfile::distinct).max().orElse(0);
    ColumnProfile best =
        GuessContext.best(
            dates,
            each ->
                (each.distinct() > 1 ? 4 : 0)
                    + (each.filledShare() > 0.9 ? 2 : 0)
                    - (each.mentions(HeadingKind.LATER) ? 1 : 0)
                    - (3 * each.distinct() < most && isCoarse(each) ? 1.75 : 0)
                    - (each.is(Kind.DATE) ? 0 : 1.5)
                    - (each.isOnly(HeadingKind.CALENDAR) ? 0.5 : 0));
    if (best != null && best.filledShare() > 0.15) {
      context.choose(
          "time", best, "This column holds dates." + GuessContext.others("time", dates, best));
    }
  }

  /** Whether its dates are further apart than days, as the months beside a column of days are. */
  private static boolean isCoarse(ColumnProfile dates) {
    return TimeSpacing.of(dates, null).step() > 24 * TimeSpacing.HOUR;
  }

  /** Chooses a column that numbers or names the periods, if there is one. */
  static void chooseCounter(GuessContext context) {
    List<ColumnProfile> filled =
        context.free().stream().filter(c -> c.distinct() > 1 && c.filledShare() > 0.9).toList();
    ColumnProfile best =
        GuessContext.best(
            filled.stream().filter(each -> each.isCalendar() || isPeriodNames(each)).toList(),
            ColumnProfile::distinct);
    if (best == null) {
      best = filled.stream().filter(each -> counts(context, each)).findFirst().orElse(null);
    }
    if (best != null && best.isWhole()) {
      context.choose("time", best, "This column numbers the periods.");
    } else if (best != null) {
      checkOrder(context, best);
      context.choose(
          "round",
          best,
          "This column names the periods, and they run in the file's order. If they are dates, give"
              + " --time and --date-format.");
    }
  }

  /** Whether an unknown column runs through its numbers once, or once for each name. */
  private static boolean counts(GuessContext context, ColumnProfile column) {
    if (column.isKnown() || column.distinct() < RowKey.ENOUGH_ROWS || column.isId()) {
      return false;
    }
    boolean periods = column.all(cell -> cell.matches("(19|20)\\d\\d[0-5]\\d"));
    RowKey key = periods || column.isUnbroken() ? RowKey.find(context, List.of(column)) : null;
    return key != null && key.columns().stream().allMatch(each -> periods || each.is(Kind.TEXT));
  }

  /** Names of periods are played as they come, so they must not plainly come in another order. */
  private static void checkOrder(GuessContext context, ColumnProfile names) {
    List<String> labels = names.head().stream().filter(c -> !c.isEmpty()).distinct().toList();
    int forwards = 0;
    int backwards = 0;
    for (int i = 1; i < labels.size(); i++) {
      int order = Arrays.compare(place(labels.get(i - 1)), place(labels.get(i)));
      forwards += order < 0 ? 1 : 0;
      backwards += order > 0 ? 1 : 0;
    }
    if (2 * backwards > forwards) {
      throw context.question(
          "column %s seems to hold times, such as %s, which cannot be read as dates and are not in order. Give %s with their spelling in --date-format, or sort the rows with the oldest first. %s plays them as they stand."
              .formatted(
                  names.label(),
                  Text.quote(labels.get(0)),
                  context.option("--time", List.of(names)),
                  context.option("--round", List.of(names))));
    }
    if (forwards < 0.7 * (labels.size() - 1)) {
      context
          .draft()
          .warn(
              "Column %s cannot be read as dates, so rounds run in the file's order, from %s. Sort the rows if that is not the oldest."
                  .formatted(names.label(), Text.quote(labels.get(0))));
    }
  }

  /** What orders a period's name: its year, its month's name and its other numbers. */
  private static long[] place(String label) {
    String year = YEAR.matcher(label).results().map(each -> each.group()).findFirst().orElse("0");
    int month =
        PeriodName.of(label) == PeriodName.MONTH
            ? MONTHS.indexOf(label.substring(0, 3).toLowerCase(Locale.ROOT))
            : 0;
    return DIGITS
        .matcher(year + " " + month + " " + YEAR.matcher(label).replaceFirst(" "))
        .results()
        .mapToLong(each -> Long.parseLong(each.group()))
        .toArray();
  }

  /** Gives the spelling of dates that the reader would take for something else. */
  static void chooseFormat(GuessContext context, ColumnProfile time) {
    if (isShortMonth(time)) {
      context.guess("log.date_format", "MMM-yy", "Jan-24 is taken for January 2024.");
    } else if (isSpreadsheetDays(time)) {
      context.guess("log.date_format", "excel", "The numbers are a spreadsheet's days.");
    }
  }

  private static boolean isPeriodNames(ColumnProfile column) {
    return column.is(Kind.TEXT)
        && (column.all(cell -> PeriodName.of(cell) != null)
            || (LongGuess.itemScore(column) == 0
                && column.all(cell -> cell.length() < 30 && YEAR.matcher(cell).find())));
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
