package dev.pobga.logs.internal.read;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.DateFormat;
import dev.pobga.logs.internal.parse.DateFormats;
import dev.pobga.logs.internal.parse.Dates;
import dev.pobga.logs.internal.parse.Numbers;
import dev.pobga.logs.internal.parse.Week;
import dev.pobga.logs.internal.parse.WrittenTime;
import dev.pobga.logs.internal.parse.WrittenTime.Mark;
import dev.pobga.logs.internal.parse.ZoneNames;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Row;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.LogOptions.Period;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A column of times: it inspects every cell, decides on one format, and then reads sort keys. */
public final class TimeColumn {
  private static final String ADVICE =
      " Correct it, or give the column's spelling in log.date_format. Remove the row only if it is"
          + " a note or a total.";
  private static final Pattern DOTTED = Pattern.compile("\\D*\\d+\\. ?\\d+\\..*");
  private static final Pattern COMPACT =
      Pattern.compile(
          "(19|20)\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])(([01]\\d|2[0-3])([0-5]\\d){0,2})?");

  private static final int MAX_NUMBER_CHARS = 40;

  /** A shorter number with a fraction may be a date, as 31.01 and 2024.10 are. */
  private static final int MIN_DIGITS_BEFORE_FRACTION = 5;

  private final Column column;
  private final @Nullable Period period;
  private final @Nullable ZoneId zone;
  private final @Nullable Calendar calendar;
  private @Nullable String given;
  private final boolean declaredNumbers;
  private @Nullable DateFormat format;

  private final Set<Dates.Order> orders = EnumSet.allOf(Dates.Order.class);
  private final Map<Dates.Order, IntSummaryStatistics> years = new EnumMap<>(Dates.Order.class);
  private @Nullable ExampleCell firstDate;
  private @Nullable ExampleCell narrowedBy;
  private @Nullable ExampleCell ambiguous;
  private boolean dotted = true;

  private @Nullable ExampleCell firstNumber;
  private boolean fractions;
  private boolean compact = true;
  private double smallest = Double.POSITIVE_INFINITY;
  private double largest = Double.NEGATIVE_INFINITY;

  private final ExtraWeeks weeks;
  private final ExtraHours hours;
  private final YearlessWeeks yearless = new YearlessWeeks();
  private final HourRanges hourRanges = new HourRanges();

  /** The {@link Dates#monthsSpanned} of the first cell, which all must share; -1 before it. */
  private int span = -1;

  /** Whether a cell ends in CDT, which shows that the column's CST is American. */
  private boolean central;

  /** Whether a round is a day or longer. */
  private final boolean byDate;

  private @Nullable ExampleCell firstRead;
  private boolean ranges;

  private boolean zoned;
  private boolean unzoned;

  /** The last cell inspected, since neighbouring rows mostly share their time. */
  private @Nullable String last;

  private @Nullable String lastRead;
  private final Set<Reading> earlySpellings = new HashSet<>();
  private @Nullable Reading lastReading;
  private boolean decided;
  private long lastKey;
  private long lastExact;

  /** Whether {@code log.date_format} is dropped if it does not fit the first cell. */
  private boolean lenient;

  public TimeColumn(Column column, LogOptions options) {
    this(column, options.period(), options.calendar(), zoneOf(options), options.dateFormat());
  }

  private TimeColumn(
      Column column,
      @Nullable Period period,
      @Nullable Calendar calendar,
      @Nullable ZoneId zone,
      @Nullable String given) {
    this.column = column;
    this.period = period;
    this.calendar = calendar;
    this.zone = zone;
    this.given = given;
    weeks = new ExtraWeeks(given == null ? column.name() : "");
    hours = new ExtraHours(zone);
    byDate =
        calendar != null
            ? calendar.unit() != ChronoUnit.HOURS
            : period != null && period != Period.HOUR;
    declaredNumbers = "number".equalsIgnoreCase(given);
    format = given == null || declaredNumbers ? null : DateFormats.of(column.file(), given);
  }

  /** A column of dates beside the log's time, whose keys are microseconds since 1970. */
  static TimeColumn ofInstants(Column column, LogOptions options) {
    String given = options.dateFormat();
    TimeColumn instants =
        new TimeColumn(
            column,
            null,
            null,
            Objects.requireNonNullElse(zoneOf(options), ZoneOffset.UTC),
            "number".equalsIgnoreCase(given) ? null : given);
    instants.lenient = true;
    return instants;
  }

  private static @Nullable ZoneId zoneOf(LogOptions options) {
    Calendar calendar = options.calendar();
    return options.timezone() == null && calendar != null ? calendar.zone() : options.timezone();
  }

  /**
   * Whether the row has a blank, words or a longer period in place of its time, as a row of totals
   * may.
   */
  boolean isLacking(Row row) {
    String text = row.get(column);
    if (text.isEmpty() || text.equals(last)) {
      return text.isEmpty();
    }
    return (span >= 0 && spanOf(text) > span)
        || ((!Character.isDigit(text.charAt(0)) || text.charAt(text.length() - 1) >= 'a')
            && Week.yearless(text) < 0
            && !Cells.isValue(text)
            && (format == null || format.parse(text) == null));
  }

  private static int spanOf(String text) {
    boolean iso = text.length() >= 10 && text.charAt(4) == '-' && text.charAt(7) == '-';
    return iso ? 0 : Dates.monthsSpanned(text);
  }

  private InvalidInputException otherSpan(String text, long line) {
    return column.error(
        line,
        "%s is a longer or shorter period than the rows above. If some rows sum the others, remove them; otherwise write the whole column one way."
            .formatted(Text.quote(text)));
  }

  /** The error for a row that lacks its time. */
  InvalidInputException lacking(Row row) {
    String text = row.get(column);
    return text.isEmpty()
        ? column.error(
            row.line(),
            "the time is blank. Fill it in. Remove the row only if it is a note or a total.")
        : spanOf(text) > 0 ? otherSpan(text, row.line()) : unreadable(text, row.line());
  }

  public void inspect(Row row) {
    String text = row.get(column);
    if (text.isEmpty()) {
      throw lacking(row);
    }
    if (lenient && format != null && format.parse(text) == null) {
      format = null;
      given = null;
    }
    lenient = false;
    if (text.equals(last)) {
      return;
    }
    last = text;
    int months = spanOf(text);
    if (span >= 0 && span != months) {
      throw otherSpan(text, row.line());
    }
    span = months;
    central = central || text.endsWith("CDT");
    String spaced = hourRanges.inspect(text);
    hours.inspect(text);
    boolean week = !declaredNumbers && weeks.inspect(text);
    if (format != null) {
      return;
    }
    if (week) {
      firstDate = firstDate != null ? firstDate : new ExampleCell(text, column, row.line());
    } else if (text.length() <= MAX_NUMBER_CHARS && Numbers.isPlain(text, '.')) {
      inspectNumber(text, row.line());
    } else if (firstDate == null && Week.yearless(text) >= 0) {
      ExampleCell cell = new ExampleCell(text, column, row.line());
      yearless.inspect(Week.yearless(text), cell);
      firstNumber = firstNumber != null ? firstNumber : cell;
      compact = false;
      smallest = 0;
    } else if (declaredNumbers) {
      throw unreadable(text, row.line());
    } else {
      inspectDate(spaced, row.line());
    }
    if (firstDate != null && firstNumber != null) {
      throw column.error(
          row.line(),
          firstDate
              + " is a date, but "
              + firstNumber
              + " is a number. Write the whole column one way.");
    }
  }

  /**
   * Decides one column for each format of a log's files, so that their keys can be compared. A
   * format whose dates leave their order open takes the one that the others show, if they agree.
   *
   * @param beside other columns of those files, which are asked last
   */
  static void decide(List<TimeColumn> formats, List<TimeColumn> beside, List<String> warnings) {
    Set<Dates.Order> shown =
        ordersShown(formats).isEmpty() ? ordersShown(beside) : ordersShown(formats);
    boolean dates = formats.stream().anyMatch(each -> each.firstDate != null);
    boolean fractions = formats.stream().anyMatch(each -> each.fractions);
    for (TimeColumn each : formats) {
      for (TimeColumn other : formats) {
        each.weeks.include(other.weeks);
        each.hours.include(other.hours);
        each.yearless.include(other.yearless);
        each.central |= other.central;
      }
      if (each.ambiguous != null
          && !each.dotted
          && shown.size() == 1
          && each.orders.containsAll(shown)) {
        each.orders.retainAll(shown);
        each.ambiguous = null;
      }
      each.fractions = fractions;
      each.decide(warnings);
      if (dates && each.format == null && each.firstNumber != null) {
        each.format = each.numbersAsDates(each.firstNumber);
      }
    }
  }

  private static Set<Dates.Order> ordersShown(List<TimeColumn> columns) {
    return columns.stream()
        .filter(each -> each.narrowedBy != null && each.orders.size() == 1 && !each.isDotted())
        .flatMap(each -> each.orders.stream())
        .collect(Collectors.toSet());
  }

  /** Dates with dots are day first by custom, so they show nothing about those with slashes. */
  private boolean isDotted() {
    return firstDate != null && DOTTED.matcher(firstDate.text()).matches();
  }

  public void decide(List<String> warnings) {
    lastRead = null;
    decided = true;
    yearless.check(column);
    if (firstDate != null) {
      // Nobody writes the month first with dots, unless the column proves otherwise.
      boolean dayFirst = dotted && orders.contains(Dates.Order.DMY);
      if (ambiguous != null && !dayFirst && yearComesLast()) {
        orders.remove(Dates.Order.YMD);
        warnings.add(
            "Dates such as "
                + ambiguous
                + " were read with the year last; set log.date_format if that is wrong.");
      }
      if (ambiguous != null && !dayFirst && orders.size() > 1) {
        throw column.error(
            ambiguous.line(),
            Text.quote(ambiguous.text())
                + " can be read as more than one date, and no other row settles it. Set"
                + " log.date_format to "
                + orders.stream()
                    .map(order -> order.name().toLowerCase(Locale.ROOT))
                    .collect(Collectors.joining(" or "))
                + ".");
      }
      format = DateFormats.inOrder(orders.iterator().next());
    } else if (firstNumber != null && (period != null || zone != null)) {
      format = numbersAsDates(firstNumber);
    }
    List<String> notes = new ArrayList<>();
    weeks.decide(notes);
    if (format != null && !byDate) {
      hours.decide(format, notes);
    }
    notes.stream().filter(note -> !warnings.contains(note)).forEach(warnings::add);
  }

  /**
   * A number that orders the rows by time, and is equal for rows of one time or period. Before the
   * column is decided, it is what the row just inspected will give if the {@link #spelling} stays.
   */
  public long read(Row row) {
    String text = row.get(column);
    if (!text.equals(lastRead)) {
      DateFormat soFar =
          format == null && firstDate != null
              ? DateFormats.inOrder(orders.iterator().next())
              : format;
      lastKey = soFar == null ? numberKey(text, row.line()) : dateKey(soFar, text, row.line());
      lastExact = soFar == null ? lastKey : lastExact;
      lastRead = text;
      if (!decided) {
        if (lastReading == null
            || lastReading.dates() != (soFar != null)
            || !Objects.equals(lastReading.spelling(), spelling())) {
          lastReading = readingBy(soFar);
          earlySpellings.add(lastReading);
        }
      }
    }
    return lastKey;
  }

  /** Whether all that was read before the column was decided was read as it would be now. */
  boolean wasReadRightly() {
    return earlySpellings.stream().allMatch(readingBy(format)::equals);
  }

  private record Reading(boolean dates, @Nullable Object spelling) {}

  private Reading readingBy(@Nullable DateFormat dates) {
    return new Reading(dates != null, spelling());
  }

  /** The time last read, whatever its period: microseconds since 1970, or else its key. */
  long exact() {
    return lastExact;
  }

  /** Whether it holds numbers that stand for dates, which only the whole column can tell. */
  boolean hasUndecidedNumbers() {
    return firstNumber != null && spelling() == null;
  }

  /** Whether the cells stand for dates. It is known once the column is decided. */
  boolean readsDates() {
    return format != null;
  }

  /** What reading depends on, given the cells inspected so far; null if nothing can be read yet. */
  @Nullable Object spelling() {
    if (weeks.movesAny() || hours.movesAny()) {
      return "moved";
    }
    if (hourRanges.areShown()) {
      return List.of("ranges", orders.iterator().next());
    }
    if (given != null && !declaredNumbers) {
      return given;
    }
    if (firstDate != null) {
      return orders.iterator().next();
    }
    return (period == null && zone == null) ? fractions : null;
  }

  /** Whether keys are microseconds since 1970. It is known once the column is decided. */
  boolean readsInstants() {
    return format != null && (period == null || calendar != null);
  }

  /** Whether any of the times read had a zone. */
  boolean sawZone() {
    return zoned;
  }

  /** Whether any of the times read had no zone, and none was given for them. */
  boolean assumedUtc() {
    return unzoned && zone == null;
  }

  private void inspectNumber(String text, long line) {
    if (firstNumber == null) {
      firstNumber = new ExampleCell(text, column, line);
    }
    double value = Numbers.parse(text, '.');
    int point = text.indexOf('.');
    if (point >= 0 && value != Math.rint(value)) {
      fractions = true;
      if (point < MIN_DIGITS_BEFORE_FRACTION && !declaredNumbers) {
        throw column.error(
            line,
            Text.quote(text)
                + " could be a number or part of a date. Set log.date_format to number, or to a"
                + " pattern such as MM.YYYY.");
      }
    }
    smallest = Math.min(smallest, value);
    largest = Math.max(largest, value);
    compact =
        compact && text.length() == firstNumber.text().length() && COMPACT.matcher(text).matches();
  }

  private void inspectDate(String text, long line) {
    if (firstDate == null) {
      firstDate = new ExampleCell(text, column, line);
    }
    if (orders.size() == 1 || Dates.startsWithYear(text)) {
      return;
    }
    Set<WrittenTime> readings = new HashSet<>();
    int before = orders.size();
    orders.removeIf(
        order -> {
          WrittenTime written = Dates.parse(text, order);
          if (written != null) {
            readings.add(written);
            years
                .computeIfAbsent(order, unused -> new IntSummaryStatistics())
                .accept(written.local().getYear());
          }
          return written == null;
        });
    if (orders.isEmpty()) {
      throw unreadable(text, line);
    }
    if (orders.size() < before) {
      narrowedBy = new ExampleCell(text, column, line);
      ambiguous = orders.size() == 1 ? null : ambiguous;
    }
    if (readings.size() > 1) {
      ambiguous = ambiguous == null ? new ExampleCell(text, column, line) : ambiguous;
      dotted = dotted && DOTTED.matcher(text).matches();
    }
  }

  /** Whether two-digit years at the front would scatter the log, as days taken for years do. */
  private boolean yearComesLast() {
    return orders.contains(Dates.Order.YMD)
        && orders.stream()
            .anyMatch(order -> yearsSpanned(order) + 2 < yearsSpanned(Dates.Order.YMD));
  }

  private int yearsSpanned(Dates.Order order) {
    IntSummaryStatistics seen = Objects.requireNonNull(years.get(order));
    return seen.getMax() - seen.getMin();
  }

  /** Numbers sort as they are, so only a period needs to know which dates they stand for. */
  private DateFormat numbersAsDates(ExampleCell first) {
    if (compact && !declaredNumbers) {
      return DateFormats.of(column.file(), "yyyyMMddHHmmss".substring(0, first.text().length()));
    }
    for (int digits = 0; digits <= 9 && !declaredNumbers; digits += 3) {
      double unit = Math.pow(10, digits);
      if (smallest >= 1e8 * unit && largest < 1e10 * unit) { // From 1973 to 2286.
        return DateFormats.unix(digits);
      }
    }
    throw column.error(
        first.line(),
        "a period needs dates, but the column holds numbers such as "
            + Text.quote(first.text())
            + ". If they stand for dates, set log.date_format to unix, unix_ms, excel or a pattern."
            + " If they count rounds, remove log.period, log.timezone or algorithm.every.");
  }

  private long numberKey(String cell, long line) {
    int week = Week.yearless(cell);
    String text = week < 0 ? cell : Integer.toString(week);
    if (fractions) {
      long bits = Double.doubleToLongBits(Numbers.parse(text, '.'));
      return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    }
    try {
      return text.indexOf('.') < 0 ? Long.parseLong(text) : new BigDecimal(text).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw unreadable(text, line);
    }
  }

  private long dateKey(DateFormat spelling, String text, long line) {
    WrittenTime week = weeks.parse(text);
    WrittenTime written = week != null ? week : spelling.parse(hourRanges.read(text));
    if (written == null) {
      throw unreadable(text, line);
    }
    if (written.has(Mark.SHARED_ZONE)) {
      written = inOwnZone(written, text, line);
    }
    if (firstRead == null) {
      firstRead = new ExampleCell(text, column, line);
      ranges = written.has(Mark.RANGE);
    } else if (ranges != written.has(Mark.RANGE)) {
      throw column.error(
          line,
          "only one of %s and %s is a range of dates. If that row sums the others, remove it; otherwise write the whole column one way."
              .formatted(Text.quote(text), firstRead));
    }
    zoned |= written.offset() != null;
    unzoned |= written.offset() == null;
    WrittenTime time = placed(written);
    lastExact = time.key(null);
    return calendar == null
        ? time.key(period)
        : 1000 * calendar.periodOf(Math.floorDiv(lastExact, 1000));
  }

  /** Settles a name that several zones have, by the log's zone or else by the column's others. */
  private WrittenTime inOwnZone(WrittenTime written, String text, long line) {
    ZoneOffset offset = zone == null ? null : ZoneNames.offsetIn(zone, written.local(), text);
    if (offset == null && !(central && text.endsWith("CST"))) {
      throw column.error(
          line,
          Text.quote(text)
              + " has a zone's name that stands for several zones. Set log.timezone to the one"
              + " that is meant, such as America/Chicago, Asia/Shanghai or Asia/Kolkata.");
    }
    return offset == null ? written : new WrittenTime(written.local(), offset, written.marks());
  }

  /** The time on the zone's clocks. The hour that ends at 24:00 is part of its own day. */
  private WrittenTime placed(WrittenTime written) {
    if (hours.movesAny()) {
      return hours.place(written);
    }
    WrittenTime time = written;
    if (byDate && !written.marks().isEmpty()) {
      int micros = (written.has(Mark.REPEATED) ? 1 : 0) - (written.has(Mark.ENDS_DAY) ? 2 : 0);
      time = new WrittenTime(written.local().plus(micros, ChronoUnit.MICROS), written.offset());
    }
    return zone == null ? time : time.in(zone);
  }

  private InvalidInputException unreadable(String text, long line) {
    if (narrowedBy != null && Dates.isDate(text)) {
      return column.error(
          line,
          Text.quote(text)
              + " has its day, month and year in another order than "
              + narrowedBy
              + ". Write the whole column one way.");
    }
    return column.error(
        line,
        Text.quote(text)
            + (given == null
                ? " is not a date."
                    + ADVICE
                    + " To group rows by any text, use log.round, with the oldest rows first."
                : " is not a date under log.date_format "
                    + Text.quote(given)
                    + ". Correct one or the other."));
  }
}
