package dev.pobga.logs.internal.formats;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.poi.ss.usermodel.BuiltinFormats;
import org.apache.poi.ss.usermodel.DateUtil;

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

  /** A format that workbooks name by number alone. POI lacks the East Asian and Thai dates. */
  static CellFormat builtIn(int id) {
    return switch (id) {
      case 27, 28, 29, 30, 31, 34, 35, 36 -> new CellFormat(Kind.DATE, 0);
      case 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 81 -> new CellFormat(Kind.DATE, 0);
      case 77 -> new CellFormat(Kind.DATE_AND_TIME, 0);
      case 32, 33, 75, 76, 78, 80 -> new CellFormat(Kind.TIME, 0);
      case 79 -> new CellFormat(Kind.DURATION, 0);
      default -> of(Objects.requireNonNullElse(BuiltinFormats.getBuiltinFormat(id), "General"));
    };
  }

  /** A format such as {@code dd/mm/yyyy}. POI does not tell a date from a time or a duration. */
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
    if (kind == Kind.NUMBER || !(value >= 0 && value < DateUtil.MAX_EXCEL_DATE_SERIAL + 1)) {
      String number = NumberText.of(value, mark);
      return number.length() < digits && value >= 0 && value == Math.rint(value)
          ? "0".repeat(digits - number.length()) + number
          : number;
    }
    long seconds = Math.round(value * DateUtil.SECONDS_PER_DAY);
    if (kind == Kind.DURATION || (kind != Kind.DATE && seconds <= DateUtil.SECONDS_PER_DAY)) {
      return String.format(
          Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    return text(DateUtil.getLocalDateTime(value, from1904, /* roundSeconds= */ true));
  }

  /** The same for a date that the workbook has stored as text. */
  String text(LocalDateTime time) {
    return kind == Kind.DATE
        ? time.toLocalDate().toString()
        : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time.truncatedTo(ChronoUnit.SECONDS));
  }
}
