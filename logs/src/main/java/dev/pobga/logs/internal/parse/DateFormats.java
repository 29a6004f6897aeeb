package dev.pobga.logs.internal.parse;

import dev.pobga.core.internal.Text;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Interprets what users write for {@code log.date_format}. */
public final class DateFormats {
  private static final LocalDateTime UNIX_EPOCH = LocalDateTime.of(1970, 1, 1, 0, 0);
  private static final LocalDateTime SPREADSHEET_EPOCH = LocalDateTime.of(1899, 12, 30, 0, 0);
  private static final int MAX_NUMBER_CHARS = 30;
  private static final int MAX_YEAR = 9999;
  private static final String STRFTIME_LETTERS = "YymdebhBaAHIMSfpzZjFT";
  private static final List<String> STRFTIME_PATTERNS =
      List.of(
          "yyyy",
          "yy",
          "MM",
          "dd",
          "d",
          "MMM",
          "MMM",
          "MMMM",
          "EEE",
          "EEEE",
          "HH",
          "hh",
          "mm",
          "ss",
          "SSSSSS",
          "a",
          "[XXX][XX]",
          "z",
          "DDD",
          "yyyy-MM-dd",
          "HH:mm:ss");

  /** Three numbers and perhaps an ordinary time of day, which say no more than their order does. */
  private static final Pattern ORDINARY =
      Pattern.compile(
          "(d|M|y)\\1*[-/.](d|M|y)\\2*[-/.](d|M|y)\\3*(( |'T')[Hh]+:mm?(:ss?(\\.S+)?)?( ?a)?)?");

  private DateFormats() {}

  public static DateFormat of(String file, String given) {
    return switch (given.strip().toLowerCase(Locale.ROOT)) {
      case "dmy" -> inOrder(Dates.Order.DMY);
      case "mdy" -> inOrder(Dates.Order.MDY);
      case "ymd", "iso" -> inOrder(Dates.Order.YMD);
      case "week" -> text -> inOrder(Dates.Order.YMD).parse(text.replaceFirst("-(?=\\d)", "-W"));
      case "unix", "%s" -> unix(0);
      case "unix_ms" -> unix(3);
      case "excel" -> DateFormats::spreadsheetSerial;
      default -> pattern(file, given);
    };
  }

  /**
   * The format of a time that says by itself how it is read: one that starts with its year, or Unix
   * time from 1973 to 2286. Null for any other.
   */
  public static @Nullable DateFormat unambiguous(String text) {
    if (Dates.startsWithYear(text)) {
      return inOrder(Dates.Order.YMD);
    }
    double number = Numbers.plain(text, '.');
    for (int digits = 0; digits <= 9; digits += 3) {
      double unit = Math.pow(10, digits);
      if (number >= 1e8 * unit && number < 1e10 * unit) {
        return unix(digits);
      }
    }
    return null;
  }

  public static DateFormat inOrder(Dates.Order order) {
    return text -> Dates.parse(text, order);
  }

  /** Unix time, in units of 10^-digits seconds. */
  public static DateFormat unix(int digits) {
    return text -> after(UNIX_EPOCH, text, BigDecimal.ONE.movePointLeft(digits), 9);
  }

  /** Rounded to the second, because a third of a day has no exact decimal. */
  private static @Nullable WrittenTime spreadsheetSerial(String text) {
    return after(SPREADSHEET_EPOCH, text, BigDecimal.valueOf(86_400), 0);
  }

  private static @Nullable WrittenTime after(
      LocalDateTime epoch, String text, BigDecimal unitSeconds, int decimals) {
    if (text.length() > MAX_NUMBER_CHARS || !Numbers.isPlain(text, '.')) {
      return null;
    }
    BigDecimal seconds =
        new BigDecimal(text).multiply(unitSeconds).setScale(decimals, RoundingMode.HALF_UP);
    BigDecimal whole = seconds.setScale(0, RoundingMode.DOWN);
    if (Math.abs(whole.doubleValue()) > 1e12) {
      return null;
    }
    LocalDateTime time =
        epoch
            .plusSeconds(whole.longValue())
            .plusNanos(seconds.subtract(whole).movePointRight(9).longValue());
    return time.getYear() > MAX_YEAR ? null : new WrittenTime(time, null);
  }

  private static DateFormat pattern(String file, String given) {
    try {
      String pattern =
          given.contains("%") ? fromStrftime(given.strip()) : correctCase(given.strip());
      Matcher ordinary = ORDINARY.matcher(pattern);
      if (ordinary.matches()) {
        String letters = ordinary.group(1) + ordinary.group(2) + ordinary.group(3);
        for (Dates.Order order : Dates.Order.values()) {
          if (order.name().equalsIgnoreCase(letters)) {
            return inOrder(order);
          }
        }
      }
      DateTimeFormatter formatter = formatter(pattern);
      return text -> parse(formatter, text);
    } catch (IllegalArgumentException e) {
      throw LogErrors.in(
          file,
          "log.date_format "
              + Text.quote(given)
              + " is not a date pattern. Use dmy, mdy, unix or a pattern such as DD/MM/YYYY.");
    }
  }

  private static String fromStrftime(String format) {
    StringBuilder pattern = new StringBuilder();
    Matcher token = Pattern.compile("%-?(.?)|\\p{Alpha}+|.").matcher(format);
    while (token.find()) {
      String letter = token.group(1);
      String text = token.group();
      if (letter == null) {
        pattern.append(Character.isLetter(text.charAt(0)) ? "'" + text + "'" : text);
      } else if (letter.isEmpty() || !STRFTIME_LETTERS.contains(letter)) {
        throw new IllegalArgumentException(text);
      } else {
        pattern.append(STRFTIME_PATTERNS.get(STRFTIME_LETTERS.indexOf(letter)));
      }
    }
    return pattern.toString();
  }

  /** Corrects the case of a pattern such as DD/mm/YYYY HH:MM, where java.time would misread it. */
  private static String correctCase(String typed) {
    String pattern = typed.replaceAll("(?<=[dDyY])T(?=[hH])", "'T'").replace("HH24", "HH");
    Matcher hour = Pattern.compile("[Hh](?=([^']*'[^']*')*[^']*$)").matcher(pattern);
    int split = hour.find() ? hour.start() : pattern.length();
    String date = pattern.substring(0, split);
    String timeOfDay = pattern.substring(split);
    if (!date.contains("'") || date.endsWith("'T'")) {
      date = date.replaceAll("(?i)mon(?!th)", "MMM").replace('m', 'M');
      date = date.contains("M") ? date.replace('D', 'd') : date;
      date = date.contains("w") ? date : date.replace('Y', 'y');
    }
    timeOfDay =
        timeOfDay.replaceFirst("^([Hh]+[:.]?)(MM|MI)", "$1mm").replaceFirst("(mm:?)SS", "$1ss");
    timeOfDay = timeOfDay.replaceFirst("(?i)(am/pm|tt|a)$", "a");
    return date + (timeOfDay.contains("a") ? timeOfDay : timeOfDay.replaceFirst("^hh?", "HH"));
  }

  private static DateTimeFormatter formatter(String pattern) {
    String letters = pattern.replaceAll("'[^']*'", "");
    if (!letters.matches(".*[yuY].*")) {
      throw new IllegalArgumentException("no year");
    }
    // A number that stands alone may lack its leading zero.
    String lenient = pattern.replaceAll("(?<![a-zA-Z])([dMHh])\\1(?![a-zA-Z])", "$1");
    DateTimeFormatterBuilder builder =
        new DateTimeFormatterBuilder().parseCaseInsensitive().appendPattern(lenient);
    if (letters.contains("y")) {
      builder.parseDefaulting(ChronoField.ERA, 1);
    }
    if (!letters.matches(".*[dDw].*")) {
      builder.parseDefaulting(ChronoField.DAY_OF_MONTH, 1);
      if (!letters.matches(".*[ML].*")) {
        builder.parseDefaulting(ChronoField.MONTH_OF_YEAR, 1);
      }
    }
    return builder.toFormatter(Locale.US).withResolverStyle(ResolverStyle.STRICT);
  }

  private static @Nullable WrittenTime parse(DateTimeFormatter formatter, String text) {
    try {
      ParsePosition position = new ParsePosition(0);
      TemporalAccessor parsed = formatter.parse(text, position);
      LocalDate date = LocalDate.from(parsed);
      LocalTime time = parsed.query(TemporalQueries.localTime());
      String rest = text.substring(position.getIndex());
      if (date.getYear() > MAX_YEAR
          || parsed.isSupported(ChronoField.HOUR_OF_AMPM) != (time != null)) {
        return null;
      }
      if (time == null) {
        return Dates.withTimeOfDay(date, rest);
      }
      LocalDateTime local = date.atTime(time);
      ZoneId zone = parsed.query(TemporalQueries.zone());
      return rest.isEmpty()
          ? new WrittenTime(local, zone == null ? null : zone.getRules().getOffset(local))
          : null;
    } catch (DateTimeException e) {
      return null;
    }
  }
}
