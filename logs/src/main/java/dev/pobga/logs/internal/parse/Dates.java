package dev.pobga.logs.internal.parse;

import dev.pobga.logs.internal.parse.WrittenTime.Mark;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The usual spellings of a date and a time of day. */
public final class Dates {
  /** The order of a date's three numbers. A four-digit year at the front always means YMD. */
  public enum Order {
    DMY,
    MDY,
    YMD
  }

  private static final int MAX_CHARS = 80;
  private static final int LAST_REPEATED_HOUR = 4;

  /** Two-digit years below this are in the 2000s, as in POSIX. */
  private static final int CENTURY_PIVOT = 69;

  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? +)?";
  private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th|er)?";
  private static final String MONTH = "(?:de )?(?<month>\\p{L}{3,12})(?:\\.? de)?";
  private static final String YEAR = "(?<year>\\d{4}|\\d\\d)(?![\\d:])";
  private static final String GAP = "[-/., ]+";
  private static final Pattern NUMERIC =
      pattern(WEEKDAY + "(\\d{4}|\\d\\d?)([-/.]) ?(\\d\\d?)\\2 ?(\\d{4}|\\d\\d?)(?!\\d)\\.?");
  private static final Pattern COMPACT = pattern("(\\d{4})(\\d\\d)(\\d\\d)(?=[T ])");
  private static final List<Pattern> NAMED =
      List.of(
          pattern("(?<year>\\d{4})" + GAP + MONTH + GAP + DAY),
          pattern(WEEKDAY + DAY + "[-/. ]*" + MONTH + "[-/., ]*" + YEAR),
          pattern(WEEKDAY + MONTH + GAP + DAY + GAP + YEAR),
          pattern("(?<year>\\d{4})[年년] ?(?<month>\\d\\d?)[月월] ?(?<day>\\d\\d?)[日일]"));
  static final String ANY_YEAR = "(?:fy ?|')?(?<year>\\d{4}|(?<=fy|fy |')\\d\\d)";
  private static final String PERIOD = "(?:m|p|period ?)";
  private static final List<Pattern> MONTHS =
      List.of(
          pattern("(?<year>\\d{4})[-/ ](?<month>\\d\\d?|\\p{L}{3,12})"),
          pattern("(?<month>\\d\\d?(?=[-/])|\\p{L}{3,12})(?:\\.? de)?" + GAP + "(?<year>\\d{4})"),
          pattern("(?<year>\\d{4})[年년] ?(?<month>\\d\\d?)[月월]"),
          pattern(ANY_YEAR + "[-/ ]?" + PERIOD + "(?<month>\\d\\d?)"),
          pattern(PERIOD + "(?<month>\\d\\d?)" + GAP + ANY_YEAR));

  /**
   * A retail year's periods are dated as months, and a 13th falls between December's and the next.
   */
  private static final Pattern LAST_PERIOD = pattern(ANY_YEAR + "[-/ ]?(?:p|period ?)13");

  /** A way to write a quarter, a half or a fiscal year, which has so many months. */
  private record Span(int months, Pattern spelling) {}

  private static final String QUARTER = "(?:q|qtr ?|quarter ?)(?<part>[1-4])";
  private static final List<Span> SPANS =
      List.of(
          new Span(3, pattern(ANY_YEAR + "[-/ ]?" + QUARTER)),
          new Span(3, pattern(QUARTER + GAP + ANY_YEAR)),
          new Span(3, pattern("(?<part>[1-4])Q ?(?<year>\\d{4}|\\d\\d)")),
          new Span(6, pattern(ANY_YEAR + "[-/ ]?H(?<part>[12])")),
          new Span(6, pattern("H(?<part>[12])" + GAP + ANY_YEAR)),
          new Span(6, pattern("(?<part>[12])H ?(?<year>\\d{4}|\\d\\d)")),
          new Span(12, pattern("FY ?(?<year>\\d{4}|\\d\\d)")));
  private static final Pattern DAY_OF_WEEK = pattern("(\\d{4}-W\\d\\d)-([1-7])");
  private static final Pattern WEEK_OF =
      pattern("(?:week(?: of| (?:start|beginn|commenc|end)ing)|w/[cbe]):? (.+)");

  /** A range within one month, as "Jan 1 - 7, 2024" and "1-7 Jan 2024" are. */
  private static final Pattern DAYS =
      pattern(
          "(\\p{L}{3,9} \\d\\d?|\\d\\d?(?=.{2,6}\\p{L}{3})) ?[-–] ?\\d\\d?(,? (?:\\p{L}{3,9}"
              + " )?\\d{4})");

  private static final Pattern RANGE =
      pattern("(.+?)(?: (?:-|to|bis|au|al) |\\h?[–—~]\\h?|(?<=-\\d\\d)/(?=\\d{4}-))(.+)");
  private static final Pattern TIME_OF_DAY =
      pattern(
          "(?:T|_|,?\\h+(?:at |HE ?)?)(?<hour>\\d\\d?)"
              + "(?::?(?<minute>\\d\\d)(?::?(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?)?"
              + "\\h*(?:(?<half>[ap])\\.?m\\.?)?"
              + "(?:(?:\\h*-\\h+|\\h*[–—]\\h*|\\h*to )(?<until>\\d\\d?(?::\\d\\d){1,2})"
              + "(?<untilHalf>\\h*[ap]\\.?m\\.?)?)?\\h*(?<zone>"
              + ZoneNames.ANY
              + ")?(?<offset>[-+]\\d\\d?(?::?\\d\\d)?)?(?:\\[[\\w/+-]+])?"
              + "(?<again>DST|\\(DST\\)|X|\\*)?");
  private static final Pattern END_OF_DAY = pattern("(?:24:00|0?0:00|23:59)(?::\\d\\d)?");

  private Dates() {}

  public static boolean isDate(String text) {
    return text.length() <= MAX_CHARS
        && text.chars().anyMatch(Character::isDigit)
        && (Arrays.stream(Order.values()).anyMatch(order -> parse(text, order) != null)
            || Week.of(text, false) != null);
  }

  /** Whether the text is two dates, as in "2024-01-01 - 2024-01-07". */
  public static boolean isRange(String text) {
    return text.length() <= MAX_CHARS
        && (RANGE.matcher(text).matches() || DAYS.matcher(text).matches())
        && isDate(text);
  }

  /** The months in the quarter, half or fiscal year that the text names; 0 for any other text. */
  public static int monthsSpanned(String text) {
    boolean lettered = false;
    for (int i = 0; i < text.length() && !lettered; i++) {
      int lower = text.charAt(i) | ' ';
      lettered = lower == 'q' || lower == 'h' || lower == 'y';
    }
    for (int i = 0; lettered && i < SPANS.size(); i++) {
      if (SPANS.get(i).spelling().matcher(text).matches()) {
        return SPANS.get(i).months();
      }
    }
    return 0;
  }

  /** A quick test that passes every time which is marked as a repeated hour. */
  public static boolean mayBeRepeated(String text) {
    int length = text.length();
    if (length <= 10) {
      return false;
    }
    return switch (text.charAt(length - 1)) {
      case 'X', 'x', '*', ')' -> true;
      case 'T', 't' -> text.regionMatches(true, length - 3, "DST", 0, 3);
      case '0', '5' ->
          text.startsWith(" 25", length - 3)
              || text.startsWith(" 25:", length - 6)
              || text.startsWith(" 25:", length - 9);
      default -> false;
    };
  }

  /** Whether the text begins as an ISO date does, so that no order affects it. */
  public static boolean startsWithYear(String text) {
    return text.length() >= 10 && text.charAt(4) == '-' && digits(text, 0, 4) >= 0;
  }

  /** The time, or null if the text is not a real date in this order. */
  public static @Nullable WrittenTime parse(String text, Order order) {
    if (text.length() > MAX_CHARS) {
      return null;
    }
    try {
      WrittenTime iso = parsePlainIso(text);
      WrittenTime time = iso != null ? iso : parseAny(text, order);
      return time != null ? time : parseRange(text, order);
    } catch (DateTimeException e) {
      return null;
    }
  }

  /**
   * The date at the time of day that follows it, or null if what follows is not one.
   *
   * @throws DateTimeException if a part of the time is out of range
   */
  static @Nullable WrittenTime withTimeOfDay(LocalDate date, String rest) {
    if (rest.isEmpty()) {
      return new WrittenTime(date.atStartOfDay(), null);
    }
    Matcher timeOfDay = TIME_OF_DAY.matcher(rest);
    // The half of the day in "11:00 - 1:00 pm" is not the start's.
    if (!timeOfDay.matches()
        || (timeOfDay.group("untilHalf") != null && timeOfDay.group("half") == null)) {
      return null;
    }
    int hour = Integer.parseInt(timeOfDay.group("hour"));
    String half = timeOfDay.group("half");
    if (half != null) {
      if (hour > 12) {
        return null;
      }
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    String fraction = Objects.requireNonNullElse(timeOfDay.group("fraction"), "");
    int minute = Integer.parseInt(Objects.requireNonNullElse(timeOfDay.group("minute"), "0"));
    int second = Integer.parseInt(Objects.requireNonNullElse(timeOfDay.group("second"), "0"));
    int nanos = Integer.parseInt(fraction + "0".repeat(9 - fraction.length()));
    // Markets that number a day's hours have a 25th when the clocks go back.
    boolean endsDay =
        (hour == 24 || (hour == 25 && date.getDayOfWeek() == DayOfWeek.SUNDAY))
            && minute + second + nanos == 0;
    boolean again = timeOfDay.group("again") != null;
    LocalDateTime local =
        endsDay ? date.plusDays(1).atStartOfDay() : date.atTime(hour, minute, second, nanos);
    if (again && hour > LAST_REPEATED_HOUR) {
      return null;
    }
    Set<Mark> marks = endsDay ? EnumSet.of(Mark.ENDS_DAY) : EnumSet.noneOf(Mark.class);
    if (again || hour == 25) {
      marks.add(Mark.REPEATED);
    }
    String until = timeOfDay.group("until");
    if (until != null && hour + minute == 0 && END_OF_DAY.matcher(until).matches()) {
      marks.add(Mark.RANGE); // Among ranges of hours, a whole day is likely their total.
    }
    String offset = timeOfDay.group("offset");
    if (offset != null) {
      boolean oneDigitHour = offset.indexOf(':') == 2;
      return new WrittenTime(
          local,
          ZoneOffset.of(oneDigitHour ? offset.charAt(0) + "0" + offset.substring(1) : offset),
          marks);
    }
    String zone = timeOfDay.group("zone");
    if (zone == null) {
      return new WrittenTime(local, null, marks);
    }
    if (ZoneNames.isShared(zone)) {
      marks.add(Mark.SHARED_ZONE);
    }
    ZoneOffset named = ZoneNames.offset(zone, local);
    return named == null ? null : new WrittenTime(local, named, marks);
  }

  /** The fast path, for 2024-01-31, 2024-01-31 09:30:00 and 2024-01-31T09:30:00Z. */
  private static @Nullable WrittenTime parsePlainIso(String text) {
    if (!startsWithYear(text) || text.charAt(7) != '-') {
      return null;
    }
    int month = digits(text, 5, 7);
    int day = digits(text, 8, 10);
    if (month < 0 || day < 0) {
      return null;
    }
    LocalDate date = LocalDate.of(digits(text, 0, 4), month, day);
    boolean utc = text.length() == 20 && text.charAt(19) == 'Z';
    if ((utc || text.length() == 19)
        && (text.charAt(10) == ' ' || text.charAt(10) == 'T')
        && text.charAt(13) == ':'
        && text.charAt(16) == ':'
        && digits(text, 11, 13) < 24) {
      return new WrittenTime(
          date.atTime(digits(text, 11, 13), digits(text, 14, 16), digits(text, 17, 19)),
          utc ? ZoneOffset.UTC : null);
    }
    return withTimeOfDay(date, text.substring(10));
  }

  private static @Nullable WrittenTime parseAny(String text, Order order) {
    Matcher m = NUMERIC.matcher(text);
    if (m.lookingAt()) {
      String a = m.group(1);
      String b = m.group(3);
      String c = m.group(4);
      LocalDate date =
          switch (a.length() == 4 ? Order.YMD : order) {
            case DMY -> date(c, b, a);
            case MDY -> date(c, a, b);
            case YMD -> date(a, b, c);
          };
      return date == null ? null : withTimeOfDay(date, text.substring(m.end()));
    }
    if (m.reset().usePattern(COMPACT).lookingAt()) {
      LocalDate date = date(m.group(1), m.group(2), m.group(3));
      return date == null ? null : withTimeOfDay(date, text.substring(m.end()));
    }
    for (Pattern named : NAMED) {
      if (m.reset().usePattern(named).lookingAt()) {
        LocalDate date = date(m.group("year"), m.group("month"), m.group("day"));
        if (date != null) {
          return withTimeOfDay(date, text.substring(m.end()));
        }
      }
    }
    if (m.reset().usePattern(WEEK_OF).matches()) {
      return parse(m.group(1), order);
    }
    LocalDate start = startOfSpan(m, text);
    return start == null ? null : withTimeOfDay(start, "");
  }

  /** The start of a range. It may leave its year to the end, as in "Dec 30 - Jan 5, 2025". */
  private static @Nullable WrittenTime parseRange(String text, Order order) {
    Matcher days = DAYS.matcher(text);
    if (days.matches()) {
      WrittenTime start = parseAny(days.group(1) + days.group(2), order);
      return start == null ? null : new WrittenTime(start.local(), null, Set.of(Mark.RANGE));
    }
    Matcher range = RANGE.matcher(text);
    WrittenTime end = range.matches() ? parseAny(range.group(2), order) : null;
    if (end == null) {
      return null;
    }
    int year = end.local().getYear();
    for (String rest : List.of("", " " + year, " " + (year - 1))) {
      WrittenTime start = parseAny(range.group(1) + rest, order);
      if (start != null && !start.local().isAfter(end.local())) {
        return new WrittenTime(start.local(), start.offset(), Set.of(Mark.RANGE));
      }
    }
    return null;
  }

  /** The first day of a month, an ISO week, a quarter, a half or a fiscal year. */
  private static @Nullable LocalDate startOfSpan(Matcher m, String text) {
    boolean ofDay = m.reset().usePattern(DAY_OF_WEEK).matches();
    Week week = Week.of(ofDay ? m.group(1) : text, false);
    if (week != null) {
      return week.isIso()
          ? week.monday().plusDays(ofDay ? Long.parseLong(m.group(2)) - 1 : 0)
          : null;
    }
    if (m.reset().usePattern(LAST_PERIOD).matches()) {
      return LocalDate.of(year(m.group("year")), 12, 29);
    }
    for (Pattern month : MONTHS) {
      if (m.reset().usePattern(month).matches()) {
        return date(m.group("year"), m.group("month"), "1");
      }
    }
    for (Span span : SPANS) {
      if (m.reset().usePattern(span.spelling()).matches()) {
        int before = span.months() == 12 ? 0 : Integer.parseInt(m.group("part")) - 1;
        return LocalDate.of(year(m.group("year")), 1 + before * span.months(), 1);
      }
    }
    return null;
  }

  private static @Nullable LocalDate date(String year, String month, String day) {
    int m = Character.isDigit(month.charAt(0)) ? Integer.parseInt(month) : MonthNames.number(month);
    if (year.length() == 1 || day.length() > 2 || m < 1 || m > 12) {
      return null;
    }
    return LocalDate.of(year(year), m, Integer.parseInt(day));
  }

  static int year(String digits) {
    int year = Integer.parseInt(digits);
    return year + (digits.length() > 2 ? 0 : year < CENTURY_PIVOT ? 2000 : 1900);
  }

  /** The number in this range of the text, or -1 if anything there is not a digit. */
  private static int digits(String text, int from, int to) {
    int value = 0;
    for (int i = from; i < to; i++) {
      char c = text.charAt(i);
      if (c < '0' || c > '9') {
        return -1;
      }
      value = 10 * value + (c - '0');
    }
    return value;
  }

  static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }
}
