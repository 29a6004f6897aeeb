package dev.pobga.replay.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.read.Round;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Compares two ways of predicting a log's end from its start: fitted curves, and the plain mean.
 */
public final class HeldOut {
  private final boolean totals;
  private final double[] sums;
  private final long[] counts;
  private final double[] curveErrors = new double[2];
  private final double[] meanErrors = new double[2];
  private @Nullable Predictor curves;
  private double size;
  private long rounds;

  /** What a round is expected to earn with no spend, and from each item. */
  record Prediction(double baseline, IntToDoubleFunction byItem) {}

  /** Predicts a round from its number and its spend. */
  interface Predictor {
    Prediction of(long round, double[] spent);
  }

  HeldOut(Spec spec) {
    totals = spec.feedback().isOneNumber();
    sums = new double[totals ? 1 : spec.items().size()];
    counts = new long[sums.length];
  }

  /** Ends the start of the log. Later rounds are predicted by these curves. */
  void freeze(Predictor fitted) {
    curves = fitted;
  }

  void add(Round round, long number) {
    double[] spent = requireNonNull(round.spent());
    Prediction predicted = curves == null ? null : curves.of(number, spent);
    for (int i = 0; i < sums.length; i++) {
      double outcome = round.values()[i];
      if (Double.isNaN(outcome)) {
        continue;
      }
      if (predicted == null) {
        sums[i] += outcome;
        counts[i]++;
      } else if (counts[i] > 0) {
        count(
            curveErrors,
            outcome
                - (totals
                    ? predicted.baseline
                        + Vectors.sum(
                            IntStream.range(0, spent.length)
                                .mapToDouble(predicted.byItem)
                                .toArray())
                    : predicted.byItem.applyAsDouble(i)));
        count(meanErrors, outcome - sums[i] / (double) counts[i]);
        size += Math.abs(outcome);
      }
    }
    rounds += curves == null ? 0 : 1;
  }

  private static void count(double[] errors, double error) {
    errors[0] += Math.abs(error);
    errors[1] += error * error;
  }

  public long rounds() {
    return rounds;
  }

  /** The share of the mean's squared error that the curves remove; NaN if there is none. */
  public double explained() {
    return meanErrors[1] > 0 ? 1 - curveErrors[1] / meanErrors[1] : Double.NaN;
  }

  /** The curves' absolute errors over the outcomes' sizes. */
  public double error() {
    return curveErrors[0] / size;
  }

  public double errorOfMean() {
    return meanErrors[0] / size;
  }
}
