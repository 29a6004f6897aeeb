package dev.pobga.logs.internal.parse;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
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

  /** Two-digit years below this are in the 2000s, as in POSIX. */
  private static final int CENTURY_PIVOT = 69;

  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? +)?";
  private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th)?";
  private static final String MONTH = "(?<month>[a-z]{3,9})";
  private static final String YEAR = "(?<year>\\d{4}|\\d\\d)(?![\\d:])";
  private static final String GAP = "[-/., ]+";
  private static final Pattern NUMERIC =
      pattern(WEEKDAY + "(\\d{4}|\\d\\d?)([-/.]) ?(\\d\\d?)\\2 ?(\\d{4}|\\d\\d?)(?!\\d)\\.?");
  private static final Pattern COMPACT = pattern("(\\d{4})(\\d\\d)(\\d\\d)(?=[T ])");
  private static final List<Pattern> NAMED =
      List.of(
          pattern("(?<year>\\d{4})" + GAP + MONTH + GAP + DAY),
          pattern(WEEKDAY + DAY + "[-/. ]*" + MONTH + "[-/., ]*" + YEAR),
          pattern(WEEKDAY + MONTH + GAP + DAY + GAP + YEAR));
  private static final List<Pattern> MONTHS =
      List.of(
          pattern("(?<year>\\d{4})[-/ ](?<month>\\d\\d?|[a-z]{3,9})"),
          pattern("(?<month>\\d\\d?(?=[-/])|[a-z]{3,9})" + GAP + "(?<year>\\d{4})"));
  private static final Pattern WEEK = pattern("(\\d{4})-?W(\\d\\d?)");
  private static final Pattern QUARTER = pattern("(\\d{4})[- ]?Q([1-4])");
  private static final Pattern TIME_OF_DAY =
      pattern(
          "(?:T|_|,?\\h+(?:at )?)(?<hour>\\d\\d?)"
              + "(?::?(?<minute>\\d\\d)(?::?(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?)?"
              + "\\h*(?:(?<half>[ap])\\.?m\\.?)?\\h*(?<zone>Z|UTC|GMT|[PME][SD]T|CES?T)?"
              + "(?<offset>[-+]\\d\\d?(?::?\\d\\d)?)?(?:\\[[\\w/+-]+])?");

  /** CST and IST are left out, as each stands for several zones. */
  private static final Map<String, Integer> ZONE_HOURS =
      Map.of("PST", -8, "PDT", -7, "MST", -7, "MDT", -6, "EST", -5, "EDT", -4, "CET", 1, "CEST", 2);

  private Dates() {}

  public static boolean isDate(String text) {
    return Arrays.stream(Order.values()).anyMatch(order -> parse(text, order) != null);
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
      return iso != null ? iso : parseAny(text, order);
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
    if (!timeOfDay.matches()) {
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
    LocalDateTime local =
        hour == 24 && minute + second + nanos == 0
            ? date.plusDays(1).atStartOfDay()
            : date.atTime(hour, minute, second, nanos);
    String offset = timeOfDay.group("offset");
    if (offset != null) {
      boolean oneDigitHour = offset.indexOf(':') == 2;
      return new WrittenTime(
          local,
          ZoneOffset.of(oneDigitHour ? offset.charAt(0) + "0" + offset.substring(1) : offset));
    }
    String zone = timeOfDay.group("zone");
    return new WrittenTime(
        local,
        zone == null
            ? null
            : ZoneOffset.ofHours(ZONE_HOURS.getOrDefault(zone.toUpperCase(Locale.ROOT), 0)));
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
        return date == null ? null : withTimeOfDay(date, text.substring(m.end()));
      }
    }
    LocalDate start = startOfSpan(m);
    return start == null ? null : withTimeOfDay(start, "");
  }

  /** The first day of a month, an ISO week or a quarter. */
  private static @Nullable LocalDate startOfSpan(Matcher m) {
    for (Pattern month : MONTHS) {
      if (m.reset().usePattern(month).matches()) {
        return date(m.group("year"), m.group("month"), "1");
      }
    }
    if (m.reset().usePattern(WEEK).matches()) {
      LocalDate inFirstWeek = LocalDate.of(Integer.parseInt(m.group(1)), 1, 4);
      int week = Integer.parseInt(m.group(2));
      return inFirstWeek.range(IsoFields.WEEK_OF_WEEK_BASED_YEAR).isValidValue(week)
          ? inFirstWeek.plusWeeks(week - 1L).with(DayOfWeek.MONDAY)
          : null;
    }
    if (m.reset().usePattern(QUARTER).matches()) {
      return LocalDate.of(Integer.parseInt(m.group(1)), 3 * Integer.parseInt(m.group(2)) - 2, 1);
    }
    return null;
  }

  private static @Nullable LocalDate date(String year, String month, String day) {
    int y = Integer.parseInt(year);
    int m = Character.isDigit(month.charAt(0)) ? Integer.parseInt(month) : monthNamed(month);
    if (year.length() == 1 || day.length() > 2 || m < 1 || m > 12) {
      return null;
    }
    int century = year.length() > 2 ? 0 : y < CENTURY_PIVOT ? 2000 : 1900;
    return LocalDate.of(century + y, m, Integer.parseInt(day));
  }

  private static int monthNamed(String name) {
    for (Month month : Month.values()) {
      if (month.name().regionMatches(true, 0, name, 0, name.length())) {
        return month.getValue();
      }
    }
    return 0;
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

  private static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }
}
