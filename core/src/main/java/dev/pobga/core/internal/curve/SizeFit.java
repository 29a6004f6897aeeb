package dev.pobga.core.internal.curve;

import dev.pobga.core.internal.Cholesky;
import dev.pobga.core.internal.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds the market's size in each round, and the noise in each item's rewards.
 *
 * <p>It is a log-linear regression for each item, on its spend, on a level that drifts, and on the
 * regressors. An item's coefficients are a part that all items share plus its own. Spend and size
 * are fitted together, because teams spend more on busy days, and either alone would get the
 * other's credit.
 */
final class SizeFit {
  private static final int PASSES = 4;
  private static final int ROUNDS_A_KNOT = 40;

  // The positions in an item's coefficients. The knots and then the regressors follow.
  private static final int LEVEL = 0;
  private static final int ELASTICITY = 1;
  private static final int BEND = 2;
  private static final int KNOTS = 3;

  private static final double[] PRIOR_MEANS = {0, Shapes.USUAL_ELASTICITY, -0.08};
  private static final double[] PRIOR_DEVIATIONS = {30, Shapes.ELASTICITY_DEVIATION, 0.05};
  private static final double KNOT_DEVIATION = 0.12;

  /** An item's own coefficients start as this share of the shared ones' size. */
  private static final double OWN_SHARE = 0.25;

  /** The squared relative noise of a reward before any evidence. */
  private static final double USUAL_NOISE = 0.25;

  /** No reward is taken to be more exact than this, as no curve here is exactly its own. */
  private static final double LEAST_NOISE = 1e-4;

  /** What is usual counts as this many rounds. */
  private static final double USUAL_ROUNDS = 2;

  private final Window window;
  private final Regressors regressors;
  private final double[][] knots;
  private final int first;
  private final int width;
  private final double[][] own;
  private final double[][] logSpent;
  private final double[] means;
  private final double[] sharedVariances;
  private final double[] ownVariances;

  final MarketSize size;

  /** Each item's variance over its mean. */
  final double[] noise;

  /** What each reward was expected to be without the drift in its level. */
  final double[][] expected;

  SizeFit(Window window, Regressors regressors) {
    this.window = window;
    this.regressors = regressors;
    int items = window.spent.length;
    int count = regressors.count();
    int knotCount = 2 + Math.min(6, window.size / ROUNDS_A_KNOT);
    knots = window.knotWeights(knotCount);
    first = KNOTS + knotCount;
    width = first + count;
    own = new double[items][width];
    logSpent = new double[items][window.size];
    means = new double[items];
    expected = new double[items][window.size];
    size = new MarketSize(regressors, new double[items][count]);
    sharedVariances = new double[count];
    Arrays.setAll(
        sharedVariances, k -> regressors.priorDeviation(k) * regressors.priorDeviation(k));
    ownVariances = sharedVariances.clone();
    Vectors.scale(ownVariances, OWN_SHARE * OWN_SHARE);
    noise = new double[items];

    IntStream.range(0, items).forEach(this::start);
    double[] sharedFactors = Vectors.filled(count, 1);
    double[] ownFactors = sharedFactors.clone();
    measureNoise();
    for (int pass = 0; pass < PASSES; pass++) {
      step(sharedFactors, ownFactors);
      measureNoise();
    }
  }

  private void start(int item) {
    double weight = 0;
    double money = 0;
    for (int t = 0; t < window.size; t++) {
      if (window.weights[item][t] > 0) {
        weight += window.weights[item][t] * window.shares[item][t];
        money += window.weights[item][t] * window.shares[item][t] * window.spent[item][t];
      }
    }
    double earned = Vectors.dot(window.weights[item], window.outcomes[item]);
    if (earned > 0) {
      means[item] = earned / weight;
      for (int t = 0; t < window.size; t++) {
        logSpent[item][t] =
            window.weights[item][t] > 0
                ? StrictMath.log(window.spent[item][t] * weight / money)
                : 0;
      }
      System.arraycopy(PRIOR_MEANS, 0, own[item], 0, KNOTS);
    }
  }

  /** The logarithm of the spend in an ordinary round that the round's spend stands for. */
  private double relativeSpend(int item, int t, double logSize) {
    return Vectors.clamp(logSpent[item][t] - logSize, -5, 3);
  }

  private double drift(int item, int t) {
    double sum = 0;
    for (int k = 0; k < knots[t].length; k++) {
      sum += knots[t][k] * own[item][KNOTS + k];
    }
    return sum;
  }

  /** Sets {@link #expected} and {@link #noise} from the coefficients. */
  private void measureNoise() {
    int items = own.length;
    double[] squares = new double[items];
    double[] freedom = new double[items];
    double relative = USUAL_ROUNDS * USUAL_NOISE;
    double usualMean = 0;
    int known = 0;
    for (int i = 0; i < items; i++) {
      if (means[i] == 0) {
        continue;
      }
      double[] b = own[i];
      double weight = 0;
      double count = 0;
      double aboveZero = 0;
      for (int t = 0; t < window.size; t++) {
        double w = window.weights[i][t];
        if (w > 0) {
          double logSize = size.logarithm(i, regressors.inWindow[t]);
          double u = relativeSpend(i, t, logSize);
          expected[i][t] =
              means[i]
                  * window.shares[i][t]
                  * StrictMath.exp(
                      Vectors.clamp(
                          b[LEVEL] + (b[ELASTICITY] + b[BEND] * u) * u + logSize, -12, 12));
          double drift = drift(i, t);
          double mean = expected[i][t] * growth(drift);
          double miss = window.outcomes[i][t] - mean;
          // A few rounds that were expected to earn almost nothing must not set the noise.
          squares[i] += w * miss * miss / Math.max(mean, 0.05 * means[i] * window.shares[i][t]);
          weight += w;
          count++;
          aboveZero += window.outcomes[i][t] != 0 ? 1 : 0;
        }
      }
      double fitted = Math.min(0.5 * count + 0.5, 0.25 * width + 1);
      double variance = count > fitted ? squares[i] / weight * count / (count - fitted) : 0;
      freedom[i] = Math.min(aboveZero, count - fitted);
      squares[i] = variance * freedom[i];
      relative += squares[i] / means[i];
      usualMean += means[i];
      known++;
    }
    relative /= USUAL_ROUNDS + Vectors.sum(freedom);
    usualMean /= known;
    for (int i = 0; i < items; i++) {
      // An item that has earned nothing yet may be one whose rewards are rare and large.
      double usual = means[i] == 0 ? Math.max(2, relative) * usualMean : relative * means[i];
      noise[i] =
          Math.max(
              LEAST_NOISE * means[i],
              (squares[i] + USUAL_ROUNDS * usual) / (freedom[i] + USUAL_ROUNDS));
    }
  }

  /** Nearly the exponential of a small drift, at a fraction of its cost. */
  private static double growth(double drift) {
    double half = Vectors.clamp(drift, -1.5, 1.5) / 2;
    return (1 + half) / (1 - half);
  }

  /**
   * One step of Fisher's scoring. The items' own coefficients are eliminated to find the shared
   * ones.
   */
  private void step(double[] sharedFactors, double[] ownFactors) {
    int count = regressors.count();
    double[] precision = new double[count];
    Arrays.setAll(precision, k -> 1 / (ownVariances[k] * ownFactors[k]));
    double[][] gram = new double[count][count];
    double[] moments = new double[count];
    double[][] alone = new double[own.length][];
    double[][][] inverses = new double[own.length][count][];
    for (int i = 0; i < own.length; i++) {
      if (means[i] == 0) {
        continue;
      }
      double[] right = new double[width];
      Cholesky system = equations(i, precision, right);
      alone[i] = system.solve(right);
      for (int k = 0; k < count; k++) {
        inverses[i][k] = system.inverseColumn(first + k);
        moments[k] += precision[k] * alone[i][first + k];
        gram[k][k] += precision[k];
        for (int j = 0; j <= k; j++) {
          gram[k][j] -= precision[k] * inverses[i][k][first + j] * precision[j];
        }
      }
    }
    IntStream.range(0, count)
        .forEach(k -> gram[k][k] += 1 / (sharedVariances[k] * sharedFactors[k]));
    Cholesky system = new Cholesky(gram, 1e-9);
    double[] shared = system.solve(moments);

    double[] squares = new double[count];
    double[] evidence = new double[count];
    for (int i = 0; i < own.length; i++) {
      if (means[i] > 0) {
        for (int k = 0; k < count; k++) {
          Vectors.addScaled(alone[i], precision[k] * shared[k], inverses[i][k]);
        }
        // A step from far away can overshoot, so none moves a coefficient by more than 1.
        for (int j = 0; j < width; j++) {
          own[i][j] += Vectors.clamp(alone[i][j] - own[i][j], -1, 1);
        }
      }
      for (int k = 0; k < count; k++) {
        size.coefficients()[i][k] = means[i] > 0 ? own[i][first + k] : shared[k];
        double apart = size.coefficients()[i][k] - shared[k];
        squares[k] += apart * apart;
        evidence[k] += means[i] > 0 ? 1 - inverses[i][k][first + k] * precision[k] : 0;
      }
    }
    Vectors.copy(regressors.varianceFactors(squares, evidence, ownVariances), ownFactors);
    for (int k = 0; k < count; k++) {
      squares[k] = shared[k] * shared[k];
      evidence[k] = 1 - system.inverseColumn(k)[k] / (sharedVariances[k] * sharedFactors[k]);
    }
    Vectors.copy(regressors.varianceFactors(squares, evidence, sharedVariances), sharedFactors);
  }

  /** An item's normal equations, as if the shared coefficients were 0. */
  private Cholesky equations(int item, double[] precision, double[] right) {
    double[][] gram = new double[width][width];
    double[] b = own[item];
    double[] row = new double[width];
    for (int t = 0; t < window.size; t++) {
      if (window.weights[item][t] == 0) {
        continue;
      }
      double[][] columns = regressors.inWindow[t];
      double u = relativeSpend(item, t, size.logarithm(item, columns));
      row[LEVEL] = 1;
      row[ELASTICITY] = u;
      row[BEND] = u * u;
      System.arraycopy(knots[t], 0, row, KNOTS, knots[t].length);
      double bySize = Vectors.clamp(1 - b[ELASTICITY] - 2 * b[BEND] * u, 0.1, 1);
      for (int k = 0; k < columns.length; k++) {
        row[first + k] = bySize * Regressors.of(columns[k], item);
      }
      double mean = expected[item][t] * growth(drift(item, t));
      Cholesky.addRow(
          gram,
          right,
          row,
          window.weights[item][t] * mean / noise[item],
          Vectors.dot(row, b) + window.outcomes[item][t] / mean - 1);
    }
    for (int j = 0; j < width; j++) {
      double deviation = j < KNOTS ? PRIOR_DEVIATIONS[j] : KNOT_DEVIATION;
      gram[j][j] += j < first ? 1 / (deviation * deviation) : precision[j - first];
      right[j] += j < KNOTS ? PRIOR_MEANS[j] / (deviation * deviation) : 0;
    }
    return new Cholesky(gram, 1e-9);
  }
}
