package dev.pobga.logs.internal.formats;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * What a number in a sheet stands for. A workbook stores a date as a count of days, which only the
 * cell's format tells from an amount.
 *
 * @param digits how many digits a whole number is padded to, as a code such as 007 is
 */
record CellFormat(Kind kind, int digits) {
  enum Kind {
    NUMBER,
    DATE,
    DATE_AND_TIME,
    TIME,
    DURATION
  }

  static final CellFormat GENERAL = new CellFormat(Kind.NUMBER, 0);

  private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|[\\\\_*].");
  private static final Pattern ELAPSED = Pattern.compile("\\[(h+|m+|s+)]");
  private static final Pattern NOT_A_FIELD = Pattern.compile("\\[[^]]*]|general|standard|am/pm");
  private static final int MAX_CODE_CHARS = 255;
  private static final int SECONDS_PER_DAY = 86_400;

  /** The count of days to the end of the year 9999. */
  private static final int MAX_DAYS = 2_958_466;

  /** The 1900 system counts a 29 February 1900, as day 60, which never was. */
  private static final int FALSE_LEAP_DAY = 60;

  private static final LocalDateTime START_1900 = LocalDate.of(1899, 12, 30).atStartOfDay();
  private static final LocalDateTime START_1904 = LocalDate.of(1904, 1, 1).atStartOfDay();

  /** A format that workbooks name by number alone, East Asian and Thai dates among them. */
  static CellFormat builtIn(int id) {
    Kind kind =
        switch (id) {
          case 14, 15, 16, 17, 27, 28, 29, 30, 31, 34, 35, 36 -> Kind.DATE;
          case 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 81 -> Kind.DATE;
          case 22, 77 -> Kind.DATE_AND_TIME;
          case 18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80 -> Kind.TIME;
          case 46, 79 -> Kind.DURATION;
          default -> Kind.NUMBER;
        };
    return new CellFormat(kind, 0);
  }

  /** A format such as {@code dd/mm/yyyy} or {@code #,##0 "days"}. */
  static CellFormat of(String code) {
    if (code.length() > MAX_CODE_CHARS) {
      return GENERAL;
    }
    if (code.matches("0{2,}")) {
      return new CellFormat(Kind.NUMBER, code.length());
    }
    String bare = LITERAL.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("").split(";", -1)[0];
    if (ELAPSED.matcher(bare).find()) {
      return new CellFormat(Kind.DURATION, 0);
    }
    String fields = NOT_A_FIELD.matcher(bare).replaceAll("").replaceAll("s\\.0+", "s");
    if (fields.matches("(?s).*[0#?].*")) {
      return GENERAL;
    }
    boolean time = fields.contains("h") || fields.contains("s");
    boolean date = fields.contains("y") || fields.contains("d") || (!time && fields.contains("m"));
    Kind kind = date ? (time ? Kind.DATE_AND_TIME : Kind.DATE) : time ? Kind.TIME : Kind.NUMBER;
    return new CellFormat(kind, 0);
  }

  /** The cell as text: a number in full, or a date and time in ISO 8601, to the second. */
  String text(double value, boolean from1904, char mark) {
    if (kind == Kind.NUMBER || !(value >= 0 && value < MAX_DAYS)) {
      String number = NumberText.of(value, mark);
      return number.length() < digits && value >= 0 && value == Math.rint(value)
          ? "0".repeat(digits - number.length()) + number
          : number;
    }
    long seconds = Math.round(value * SECONDS_PER_DAY);
    if (kind == Kind.DURATION || (kind != Kind.DATE && seconds <= SECONDS_PER_DAY)) {
      return String.format(
          Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    LocalDateTime start =
        from1904 ? START_1904 : START_1900.plusDays(value < FALSE_LEAP_DAY ? 1 : 0);
    return text(start.plusSeconds(seconds));
  }

  /** The same for a date that the workbook has stored as text. */
  String text(LocalDateTime time) {
    return kind == Kind.DATE
        ? time.toLocalDate().toString()
        : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time.truncatedTo(ChronoUnit.SECONDS));
  }
}
