package dev.pobga.logs.internal.parse;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The spellings of a number. */
public final class Numbers {
  /** Up to this many digits are exact in a double, so one division rounds correctly. */
  static final int EXACT_DIGITS = 15;

  private static final double[] TENS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };
  private static final char MINUS_SIGN = 0x2212;
  private static final char CURLY_APOSTROPHE = 0x2019;
  private static final char FULL_WIDTH_PLUS = 0xff0b;
  private static final char FULL_WIDTH_POINT = 0xff0e;
  private static final int MAX_CHARS = 400;
  private static final char ARABIC_POINT = 0x66b;
  private static final char ARABIC_THOUSANDS = 0x66c;

  /** A dash in place of the cents, as in "kr 12,-" and "Rs. 12/-", which is no minus. */
  private static final Pattern NO_CENTS = Pattern.compile("^[.,:/]--?");

  private static final Pattern INDIAN_UNIT = Pattern.compile("(?i)^ ?(?:(lakh|lac)|crore)s?");
  private static final Pattern WITH_POINT = grammar("\\.", ",");
  private static final Pattern WITH_COMMA = grammar(",", "\\.");
  private static final Pattern GROUPING = Pattern.compile("\\D");
  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[-+]?(nan|inf|infinity|∞)");

  private static final Pattern NIL =
      Pattern.compile("([^\\p{Pd}]{0,8}?)\\h*+\\p{Pd}\\h*+([^\\p{Pd}]{0,8})");

  private Numbers() {}

  /** The number under this decimal mark, or NaN if the text is not one. It may be infinite. */
  public static double parse(String text, char mark) {
    double plain = plain(text, mark);
    return Double.isNaN(plain) ? parseDecorated(text, mark, false) : plain;
  }

  /** The same for a cell that must be an amount, where R120 is money and not a name. */
  public static double parseAmount(String text, char mark) {
    double plain = plain(text, mark);
    return Double.isNaN(plain) ? parseDecorated(text, mark, true) : plain;
  }

  /** The number if the text is only digits, with at most a leading minus and one mark; or NaN. */
  public static double plain(String text, char mark) {
    int length = text.length();
    int first = length > 0 && text.charAt(0) == '-' ? 1 : 0;
    long digits = 0;
    int marked = -1;
    for (int i = first; i < length; i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        digits = 10 * digits + (c - '0');
      } else if (c == mark && marked < 0) {
        marked = i;
      } else {
        return Double.NaN;
      }
    }
    int count = length - first - (marked < 0 ? 0 : 1);
    if (count == 0 || count > EXACT_DIGITS) {
      return count == 0 ? Double.NaN : NumberInput.parseDouble(text.replace(mark, '.'), true);
    }
    return shifted(first > 0 ? -digits : digits, marked < 0 ? 0 : length - marked - 1);
  }

  /** The number that these digits are, when so many of them follow the decimal mark. */
  static double shifted(long digits, int places) {
    return (double) digits / TENS[places];
  }

  public static boolean isPlain(String text, char mark) {
    return !Double.isNaN(plain(text, mark));
  }

  /** Whether the text is the dash that a spreadsheet's accounting format shows for 0. */
  public static boolean isNil(String text) {
    Matcher sides = NIL.matcher(text);
    return sides.matches()
        && "".equals(Money.without(sides.group(1), false))
        && "".equals(Money.without(sides.group(2), false));
  }

  public static boolean isNotFinite(String text) {
    return NOT_FINITE.matcher(text).matches();
  }

  private static double parseDecorated(String cell, char mark, boolean expected) {
    if (cell.length() > MAX_CHARS) {
      return Double.NaN;
    }
    StringBuilder plain = new StringBuilder(cell.length());
    int first = -1;
    int end = -1;
    int digits = 0;
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (Character.isDigit(c)) {
        first = first < 0 ? plain.length() : first;
        end = plain.append(Character.forDigit(Character.digit(c, 10), 10)).length();
        digits++;
      } else if (Character.getType(c) != Character.FORMAT) {
        plain.append(ordinary(c));
      }
    }
    if (digits == 0) {
      return Double.NaN;
    }
    String text = plain.toString();
    if (first > 0 || end < text.length()) {
      String after = NO_CENTS.matcher(text.substring(end)).replaceFirst("");
      Matcher unit = INDIAN_UNIT.matcher(after);
      String power = !unit.find() ? "" : unit.group(1) != null ? "e5" : "e7";
      // Cents or thousands show an amount, as names seldom have them.
      boolean amount = expected || digits < end - first;
      String before = Money.without(text.substring(0, first), amount);
      after = Money.without(unit.replaceFirst(""), amount);
      if (before == null || after == null) {
        return Double.NaN;
      }
      text = before + text.substring(first, end) + power + after;
    }
    boolean negative = true;
    if (text.startsWith("(") && text.endsWith(")")) {
      text = text.substring(1, text.length() - 1);
    } else if (text.endsWith("-")) {
      text = text.substring(0, text.length() - 1);
    } else {
      negative = text.startsWith("-");
      text = negative || text.startsWith("+") ? text.substring(1) : text;
    }
    Matcher parts = (mark == '.' ? WITH_POINT : WITH_COMMA).matcher(text.strip());
    if (!parts.matches()) {
      return Double.NaN;
    }
    double size =
        Double.parseDouble(
            "0"
                + GROUPING.matcher(parts.group("whole")).replaceAll("")
                + "."
                + Objects.requireNonNullElse(parts.group("fraction"), "")
                + Objects.requireNonNullElse(parts.group("exponent"), ""));
    return negative ? 0 - size : size;
  }

  /** The ASCII form of a sign, mark or space. */
  private static char ordinary(char c) {
    if (c == MINUS_SIGN || Character.getType(c) == Character.DASH_PUNCTUATION) {
      return '-';
    }
    if (c >= FULL_WIDTH_PLUS && c <= FULL_WIDTH_POINT) {
      return (char) (c - FULL_WIDTH_PLUS + '+');
    }
    return switch (c) {
      case CURLY_APOSTROPHE, ARABIC_THOUSANDS -> '\'';
      case ARABIC_POINT -> '.';
      default -> Character.isSpaceChar(c) ? ' ' : c;
    };
  }

  /** Thousands come in threes, or in the Indian way as 12,34,567. */
  private static Pattern grammar(String decimal, String thousands) {
    return Pattern.compile(
        "(?="
            + decimal
            + "?\\d)(?<whole>\\d*|[1-9]\\d{0,2}(?<by>["
            + thousands
            + " '])\\d{3}(?:\\k<by>\\d{3})*|[1-9]\\d?(?:,\\d\\d)+,\\d{3})(?:"
            + decimal
            + "(?<fraction>\\d*))?(?<exponent>[eE][-+]?\\d+)?");
  }
}
