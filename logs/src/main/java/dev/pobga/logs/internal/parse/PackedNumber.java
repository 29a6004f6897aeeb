package dev.pobga.logs.internal.parse;

/**
 * A cell of up to 15 digits, with at most a leading minus and one point, held in a long from which
 * its exact text can be made again. Most cells of a long log are such numbers, and making a string
 * of each would be a third of the reading.
 */
public final class PackedNumber {
  /** Stands for a cell that is no such number. */
  public static final long NONE = 0;

  // From the lowest bit up: the digits as one number, how many there are, how many of them follow
  // the point, whether there is a point, and whether there is a minus.
  private static final int COUNT_SHIFT = 52;
  private static final int PLACES_SHIFT = 56;
  private static final long DIGITS = (1L << COUNT_SHIFT) - 1;
  private static final long POINT = 1L << 60;
  private static final long MINUS = 1L << 61;

  private PackedNumber() {}

  /** Packs the characters from {@code start} up to {@code end}, or gives {@link #NONE}. */
  public static long of(char[] text, int start, int end) {
    int first = start < end && text[start] == '-' ? start + 1 : start;
    long digits = 0;
    int point = -1;
    for (int i = first; i < end; i++) {
      char c = text[i];
      if (c >= '0' && c <= '9') {
        digits = 10 * digits + (c - '0');
      } else if (c == '.' && point < 0) {
        point = i;
      } else {
        return NONE;
      }
    }
    long count = end - first - (point < 0 ? 0L : 1L);
    if (count == 0 || count > Numbers.EXACT_DIGITS) {
      return NONE;
    }
    long fraction = point < 0 ? 0 : POINT | ((end - point - 1L) << PLACES_SHIFT);
    return digits | (count << COUNT_SHIFT) | fraction | (first > start ? MINUS : 0);
  }

  public static boolean hasPoint(long packed) {
    return (packed & POINT) != 0;
  }

  /** What {@link Numbers#plain} gives for its text, with a decimal point. */
  public static double value(long packed) {
    long digits = packed & DIGITS;
    return Numbers.shifted((packed & MINUS) != 0 ? -digits : digits, places(packed));
  }

  /** The cell as it was written. */
  public static String text(long packed) {
    int first = (packed & MINUS) != 0 ? 1 : 0;
    int count = (int) (packed >> COUNT_SHIFT) & 15;
    char[] text = new char[first + count + (hasPoint(packed) ? 1 : 0)];
    int point = hasPoint(packed) ? text.length - 1 - places(packed) : -1;
    long digits = packed & DIGITS;
    text[0] = '-';
    for (int i = text.length - 1; i >= first; i--) {
      if (i == point) {
        text[i] = '.';
      } else {
        text[i] = (char) ('0' + digits % 10);
        digits /= 10;
      }
    }
    return new String(text);
  }

  private static int places(long packed) {
    return (int) (packed >> PLACES_SHIFT) & 15;
  }
}
