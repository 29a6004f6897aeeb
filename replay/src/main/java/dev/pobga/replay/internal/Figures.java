package dev.pobga.replay.internal;

import dev.pobga.core.internal.Text;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** Numbers as a reader of a report expects them. */
public final class Figures {
  /** Sums that differ by less than this share of their size are a tie. */
  private static final double TIE = 1e-9;

  private Figures() {}

  /** At least three significant digits, with thousands marks; a dash for NaN. */
  public static String amount(double value) {
    double size = Math.abs(value);
    if (Double.isNaN(value)) {
      return "-";
    }
    if (size < 1 || size >= 1e15) {
      return Text.number(value, 3);
    }
    return String.format(Locale.ROOT, size >= 1000 ? "%,.0f" : "%.2f", value);
  }

  /**
   * An amount of a plan. One that has at most four decimals, as a limit does, keeps them all, and
   * any other gets two, or four significant digits if it is under 1.
   */
  public static String exact(double value) {
    double size = Math.abs(value);
    if (!(size >= 1 && size < 1e15)) {
      return Double.isNaN(value) ? "-" : Text.number(value, 4);
    }
    int decimals =
        IntStream.of(0, 2, 3, 4)
            .filter(d -> Math.abs(size - rounded(size, d)) <= 1e-13 * size)
            .findFirst()
            .orElse(2);
    return String.format(Locale.ROOT, "%,." + decimals + "f", value);
  }

  private static double rounded(double value, int decimals) {
    double scale = Math.pow(10, decimals);
    return Math.rint(value * scale) / scale;
  }

  /** One sum of rewards less another, or 0 if they differ only by the error of adding them up. */
  public static double difference(double a, double b) {
    return Math.abs(a - b) <= TIE * Math.max(Math.abs(a), Math.abs(b)) ? 0 : a - b;
  }

  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  /** A count with its noun, as in "1 item" and "2 items". */
  public static String count(long value, String noun) {
    return count(value) + " " + noun + (value == 1 ? "" : "s");
  }

  /** A share as a percentage, which rounds to zero only if it is zero. */
  public static String percent(double share) {
    double value = 100 * share;
    if (Double.isNaN(value)) {
      return "-";
    }
    return Math.abs(value) < 0.1
        ? Text.number(value, 1) + "%"
        : String.format(Locale.ROOT, "%,.1f%%", value);
  }

  /** The value in the given form, with a plus if it is above zero. */
  public static String signed(double value, DoubleFunction<String> form) {
    return (value > 0 ? "+" : "") + form.apply(value);
  }
}
