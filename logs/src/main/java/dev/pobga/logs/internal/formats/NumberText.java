package dev.pobga.logs.internal.formats;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;

/** Writes a stored number as a cell that can be read in only one way. */
final class NumberText {
  private static final double MAX_WHOLE = 1e15;

  private NumberText() {}

  static String of(double value, char mark) {
    if (value == Math.rint(value) && Math.abs(value) < MAX_WHOLE) {
      return Long.toString((long) value);
    }
    return Double.isFinite(value)
        ? ofShortest(NumberOutput.toString(value, true), mark)
        : Double.toString(value);
  }

  /** A float has fewer digits, so that 0.1 stays 0.1. */
  static String ofFloat(float value, char mark) {
    return value == Math.rint(value) || !Float.isFinite(value)
        ? of(value, mark)
        : ofShortest(NumberOutput.toString(value, true), mark);
  }

  static String of(BigDecimal value, char mark) {
    return marked(value.stripTrailingZeros().toPlainString(), mark);
  }

  private static String ofShortest(String text, char mark) {
    return text.indexOf('E') < 0 ? marked(text, mark) : of(new BigDecimal(text), mark);
  }

  /** 1.234 could be taken for thousands, and 1.2340 cannot. */
  private static String marked(String plain, char mark) {
    int point = plain.indexOf('.');
    return (point >= 0 && point == plain.length() - 4 ? plain + "0" : plain).replace('.', mark);
  }
}
