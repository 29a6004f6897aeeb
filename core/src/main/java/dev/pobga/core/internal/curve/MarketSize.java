package dev.pobga.core.internal.curve;

import dev.pobga.core.internal.Vectors;
import java.util.Arrays;

/**
 * How large each item's market is in a round, against an ordinary round's. A size s turns a curve
 * f(x) into s f(x / s): a busy day is a larger market, and not a better return.
 *
 * @param coefficients of the regressors, for each item
 */
record MarketSize(Regressors regressors, double[][] coefficients) {
  /**
   * No round is taken to be more than about twenty times an ordinary one, or less than a twentieth.
   */
  private static final double MOST_LOGARITHM = 3;

  double logarithm(int item, double[][] columns) {
    double sum = 0;
    for (int k = 0; k < columns.length; k++) {
      sum += coefficients[item][k] * Regressors.of(columns[k], item);
    }
    return Vectors.clamp(sum, -MOST_LOGARITHM, MOST_LOGARITHM);
  }

  /** Each item's size in a round that has these values of the regressors. */
  double[] in(double[][] columns) {
    double[] sizes = new double[coefficients.length];
    Arrays.setAll(sizes, i -> StrictMath.exp(logarithm(i, columns)));
    return sizes;
  }

  /** The sizes in the window, by item and round. */
  double[][] inWindow() {
    double[][] sizes = new double[coefficients.length][regressors.inWindow.length];
    for (int i = 0; i < sizes.length; i++) {
      for (int t = 0; t < sizes[i].length; t++) {
        sizes[i][t] = StrictMath.exp(logarithm(i, regressors.inWindow[t]));
      }
    }
    return sizes;
  }

  /**
   * What each feature multiplies an item's size by, in the order of the learner's feature names.
   */
  double[] effects(int item, double[][] columns, int features) {
    double[] effects = Vectors.filled(features, 1);
    for (int k = 0; k < regressors.features().size(); k++) {
      FeatureColumn column = regressors.features().get(k);
      double logarithm =
          coefficients[item][k] * (Regressors.of(columns[k], item) - column.ordinary(item));
      effects[column.feature()] =
          StrictMath.exp(Vectors.clamp(logarithm, -MOST_LOGARITHM, MOST_LOGARITHM));
    }
    return effects;
  }
}
