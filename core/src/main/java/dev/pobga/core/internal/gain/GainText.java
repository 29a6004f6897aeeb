package dev.pobga.core.internal.gain;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import java.math.RoundingMode;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;

/** A gain in plain words. */
public final class GainText {
  /** A gain under this share of the earnings is rounding error. */
  private static final double TIE = 1e-9;

  // Every status has such a text, and String.format would parse its pattern each time.
  private static final ThreadLocal<DecimalFormat> WHOLE =
      ThreadLocal.withInitial(() -> format("#,##0"));
  private static final ThreadLocal<DecimalFormat> TENTHS =
      ThreadLocal.withInitial(() -> format("#,##0.0"));

  private GainText() {}

  private static DecimalFormat format(String pattern) {
    DecimalFormat format =
        new DecimalFormat(pattern, DecimalFormatSymbols.getInstance(Locale.ROOT));
    format.setRoundingMode(RoundingMode.HALF_UP);
    return format;
  }

  /** What a spec's rounds are called. */
  static String round(Spec spec) {
    Calendar every = spec.algorithm().every();
    return every == null ? "round" : every.every();
  }

  /** What a rival is called in a sentence. */
  private static String name(String rival) {
    return switch (rival) {
      case Gain.START -> "the starting plan";
      case Gain.EVEN -> "the even split";
      default -> "the re-solver";
    };
  }

  static String of(Gain gain, String round) {
    String over =
        "Over "
            + count(gain.rounds(), round)
            + (gain.learners() == 1 ? "" : " of " + count(gain.learners(), "learner"));
    Gain.Against start = requireNonNull(gain.against().get(Gain.START));
    if (gain.method().equals(Gain.HOLDOUT)) {
      return holdout(gain, start, over, round);
    }
    Gain.Against even = requireNonNull(gain.against().get(Gain.EVEN));
    boolean allProposed = gain.shadowRounds() == gain.rounds();
    String text =
        over
            + (allProposed ? " the proposed plans would have earned " : " these plans earned ")
            + comparison(gain, Gain.EVEN)
            + (start.gain() == even.gain() ? "" : ", and " + comparison(gain, Gain.START))
            + ".";
    if (gain.shadowRounds() > 0 && !allProposed) {
      text +=
          " That counts the proposals of %s in shadow mode."
              .formatted(count(gain.shadowRounds(), round));
    }
    if (gain.lowerBound()) {
      text += " Only sales are seen, so what more stock would have sold is not known.";
    }
    return gain.method().equals(Gain.MODEL) ? "Model-based estimate: o" + text.substring(1) : text;
  }

  private static String holdout(Gain gain, Gain.Against start, String over, String round) {
    if (Double.isNaN(start.low())) {
      return "%s the holdout has played the start %,d of the %,d times that it needs to measure the gain."
          .formatted(
              over,
              requireNonNull(gain.spread()).holdouts(),
              (long) Spread.LEAST_HOLDOUTS * gain.learners());
    }
    return "%s these plans earned %s, as measured on %s (95%% interval: %s to %s).%s"
        .formatted(
            over,
            comparison(gain, Gain.START),
            count(gain.holdoutRounds(), "holdout " + round),
            amount(start.low()),
            amount(start.high()),
            start.low() > 0 || start.high() < 0 ? "" : " That could still be chance.");
  }

  /** The gain over one of its rivals, as in "12 (3.4%) more than the even split". */
  public static String comparison(Gain gain, String rival) {
    Gain.Against against = requireNonNull(gain.against().get(rival));
    double tie = TIE * Math.abs(gain.earned());
    double least = against.gain();
    if (against.atMost() - least > tie) {
      return least > tie
          ? "at least " + size(against) + " more than " + name(rival)
          : "between %s less and %s %s than %s"
              .formatted(
                  amount(Math.abs(least)),
                  amount(Math.abs(against.atMost())),
                  against.atMost() < 0 ? "less" : "more",
                  name(rival));
    }
    return Math.abs(least) <= tie
        ? "the same as " + name(rival)
        : size(against) + (least > 0 ? " more than " : " less than ") + name(rival);
  }

  private static String size(Gain.Against against) {
    double percent = 100 * Math.abs(against.share());
    String share = percent >= 0.05 ? " (" + TENTHS.get().format(percent) + "%)" : " (under 0.1%)";
    return amount(Math.abs(against.gain())) + (Double.isNaN(percent) ? "" : share);
  }

  /** An amount in whole units if it is large, and otherwise to three digits. */
  private static String amount(double value) {
    double size = Math.abs(value);
    return size >= 100 && size < 1e15
        ? WHOLE.get().format(Math.round(value))
        : Text.number(value, 3);
  }

  private static String count(long count, String thing) {
    return WHOLE.get().format(count) + " " + thing + (count == 1 ? "" : "s");
  }
}
