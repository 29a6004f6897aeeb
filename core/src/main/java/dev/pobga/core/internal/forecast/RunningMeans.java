package dev.pobga.core.internal.forecast;

import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;

/**
 * Each item's running means at several half-lives. An item's first values count equally, so that a
 * mean is unbiased from the first one, and an item that joins later starts afresh.
 */
final class RunningMeans {
  private final double[] rates;
  private final double[] counts;
  private final double[][] means;

  /** Takes what {@link #rates} gives. */
  RunningMeans(int items, double[] rates) {
    this.rates = rates;
    counts = new double[items];
    means = new double[rates.length][items];
  }

  /** The weight that a new value gets at each of these half-lives, which are in rounds. */
  static double[] rates(double... halfLives) {
    return Arrays.stream(halfLives).map(rounds -> 1 - StrictMath.pow(0.5, 1 / rounds)).toArray();
  }

  /** The means at one of the half-lives. Callers must not change them. */
  double[] at(int halfLife) {
    return means[halfLife];
  }

  double count(int item) {
    return counts[item];
  }

  /** Adds a value for each item, except where it is NaN. */
  void add(double[] values) {
    for (int i = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i])) {
        double equalWeight = 1 / ++counts[i];
        for (int h = 0; h < rates.length; h++) {
          means[h][i] +=
              (values[i] - means[h][i]) * (equalWeight > rates[h] ? equalWeight : rates[h]);
        }
      }
    }
  }

  /** The mean over the items that have had a value, or 0 if none has. */
  double average(int halfLife) {
    double sum = 0;
    int known = 0;
    for (int i = 0; i < counts.length; i++) {
      sum += means[halfLife][i];
      known += counts[i] > 0 ? 1 : 0;
    }
    return known == 0 ? 0 : sum / known;
  }

  void transfer(Transfer io) {
    io.byItem(counts);
    for (double[] row : means) {
      io.byItem(row);
    }
  }
}
