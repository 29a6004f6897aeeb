package dev.pobga.core.internal.curve;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.report.ReportedRound;

/**
 * One feature, in standard deviations from each item's mean. One that is always above 0, as traffic
 * is, goes by its logarithm, so that the market can be in proportion to it.
 */
final class FeatureColumn {
  /** A feature that is 0 this often is taken to be 0 where it is not given, as a promotion is. */
  private static final double OFTEN = 0.1;

  private final int feature;
  private final int rows;
  private final boolean ordinarilyZero;

  /** The least value that there has been, if logarithms are taken; otherwise 0. */
  private final double least;

  private final double[] centres;
  private final double deviation;

  /**
   * The mean in each phase of the shortest season, which stands in for a value that is not given.
   */
  private final double[][] byPhase;

  FeatureColumn(int feature, Window window, int[] phases, int period) {
    this.feature = feature;
    int widest = 1;
    long given = 0;
    long zeros = 0;
    long ones = 0;
    double smallest = Double.POSITIVE_INFINITY;
    boolean gaps = false;
    for (ReportedRound round : window.rounds) {
      gaps |= feature >= round.features.length;
      for (double value :
          feature < round.features.length ? round.features[feature] : new double[0]) {
        widest = Math.max(widest, round.features[feature].length);
        gaps |= Double.isNaN(value);
        if (!Double.isNaN(value)) {
          given++;
          zeros += value == 0 ? 1 : 0;
          ones += value == 1 ? 1 : 0;
          smallest = Math.min(smallest, value);
        }
      }
    }
    rows = widest;
    // A flag may be named only where it is on.
    ordinarilyZero = (double) zeros >= OFTEN * (double) given || (gaps && ones == given);
    least = !ordinarilyZero && smallest > 0 ? smallest : 0;

    centres = new double[rows];
    byPhase = new double[rows][period];
    double squares = 0;
    double count = 0;
    for (int row = 0; row < rows; row++) {
      double[] inPhase = new double[period];
      double seen = 0;
      for (int t = 0; t < window.size; t++) {
        double value = read(window.rounds.get(t).features, row);
        if (!Double.isNaN(value)) {
          double before = centres[row];
          centres[row] += (value - before) / ++seen;
          squares += (value - before) * (value - centres[row]);
          byPhase[row][phases[t]] += (value - byPhase[row][phases[t]]) / ++inPhase[phases[t]];
        }
      }
      count += seen;
      for (int phase = 0; phase < period; phase++) {
        byPhase[row][phase] = inPhase[phase] > 0 ? byPhase[row][phase] : centres[row];
      }
    }
    double found = count > 0 ? Math.sqrt(squares / count) : 0;
    deviation = found > 1e-9 * Vectors.maxAbs(centres) ? found : 0;
  }

  private double read(double[][] features, int item) {
    double[] row = feature < features.length ? features[feature] : null;
    double value = row == null ? Double.NaN : row[row.length == 1 ? 0 : item];
    if (Double.isNaN(value)) {
      return ordinarilyZero ? 0 : Double.NaN;
    }
    return least > 0 ? StrictMath.log(Math.max(value, least / 10)) : value;
  }

  int feature() {
    return feature;
  }

  /** Whether it has varied, without which it can have no effect. */
  boolean varies() {
    return deviation > 0;
  }

  /** Its values in a round: one for all the items, or one for each. */
  double[] in(double[][] features, int phase) {
    double[] values =
        new double[Math.max(rows, feature < features.length ? features[feature].length : 1)];
    for (int i = 0; i < values.length; i++) {
      int row = rows == 1 ? 0 : i;
      double value = read(features, i);
      values[i] = ((Double.isNaN(value) ? byPhase[row][phase] : value) - centres[row]) / deviation;
    }
    return values;
  }

  /**
   * The value that an item's effect is told against: that of 0 for a flag, and otherwise the mean.
   */
  double ordinary(int item) {
    return ordinarilyZero ? -centres[rows == 1 ? 0 : item] / deviation : 0;
  }
}
