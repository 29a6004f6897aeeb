package dev.pobga.core.internal.forecast;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The recent squared errors of several forecasts of the same values, to weigh them by. */
final class ForecastErrors {
  private static final double KEEP = 1 - RunningMeans.rates(16)[0];

  /** Items miss together, so a round counts as no more than this many separate errors. */
  private static final int MAX_ERRORS_A_ROUND = 6;

  private final double[] squares;
  private double count;

  ForecastErrors(int forecasts) {
    squares = new double[forecasts];
  }

  /** Scores the forecasts on the values that are not NaN. A large value may be missed by more. */
  void add(double[][] forecasts, double[] values) {
    int[] told = IntStream.range(0, values.length).filter(i -> !Double.isNaN(values[i])).toArray();
    if (told.length == 0) {
      return;
    }
    double[] sizes = new double[values.length];
    for (int i : told) {
      sizes[i] = values[i] / 2;
      for (double[] forecast : forecasts) {
        sizes[i] += forecast[i] / (2 * forecasts.length);
      }
    }
    double least = Vectors.sum(sizes) / told.length / 2 + Forecast.TINY;
    Vectors.scale(squares, KEEP);
    for (int i : told) {
      for (int k = 0; k < squares.length; k++) {
        double miss = values[i] - forecasts[k][i];
        squares[k] += miss * miss / (sizes[i] + least);
      }
    }
    count = KEEP * count + Math.min(told.length, MAX_ERRORS_A_ROUND);
  }

  /** Each forecast's likelihood over the best one's, for normal errors of unknown variance. */
  double[] likelihoods() {
    double least = Arrays.stream(squares).min().orElseThrow() + Forecast.TINY;
    return Arrays.stream(squares)
        .map(sum -> StrictMath.pow(least / (sum + Forecast.TINY), count / 2))
        .toArray();
  }

  void transfer(Transfer io) {
    io.numbers(squares);
    count = io.number(count);
  }
}
