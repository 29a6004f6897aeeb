package dev.pobga.core.internal.fit;

import dev.pobga.core.internal.Vectors;
import java.util.Arrays;

/** One item's least-squares sums, with a test for a change in its level. */
final class ItemSums {
  static final int TERMS = 14;
  static final int GENTLE = 6;

  /**
   * Noise can look like a kink. Sharp terms must lower the squared error by this many variances.
   */
  private static final double SHARP_PROOF = 6;

  /** The test looks back over about thirty reports. */
  private static final double TEST_KEEP = 0.97;

  /** Errors that lean one way by this many standard deviations mean that the level has changed. */
  private static final double CHANGED = 3.3;

  /** The weight that the past keeps when it has. */
  private static final double KEPT_AFTER_CHANGE = 0.15;

  /** The most that one change scales the past by. */
  private static final double LARGEST_CHANGE = 10;

  // Positions in the item's row of numbers, which lie in one array so that they are saved by item.
  private static final int MOMENTS = TERMS * TERMS;
  private static final int WEIGHT = MOMENTS + TERMS;
  private static final int OUTCOME = WEIGHT + 1;
  private static final int SQUARES = WEIGHT + 2;
  private static final int NOISE = WEIGHT + 3;
  private static final int FRESH = WEIGHT + 4;
  private static final int SEEN = WEIGHT + 5;
  private static final int EXPECTED = WEIGHT + 6;
  private static final int ERROR_SQUARES = WEIGHT + 7;
  private static final int ERROR_WEIGHT = WEIGHT + 8;
  static final int WIDTH = WEIGHT + 9;

  private final double[] row;
  private final int at;

  /** The features of the latest reports, and how many of those {@link #settle} has yet to add. */
  private double[] repeated = {};

  private long repeats;

  ItemSums(double[] rows, int item) {
    row = rows;
    at = item * WIDTH;
  }

  double weight() {
    return row[at + WEIGHT];
  }

  double meanOutcome() {
    return row[at + OUTCOME] / weight();
  }

  double rootMeanSquare() {
    return weight() == 0 ? 0 : Math.sqrt(row[at + SQUARES] / weight());
  }

  /** The variance of an outcome about the curve. */
  double noise() {
    return row[at + NOISE];
  }

  /** Whether there are reports since the last solve. */
  boolean isFresh() {
    return row[at + FRESH] > 0;
  }

  /**
   * Adds a report. The past fades only in blocks that have one, so nothing is forgotten while none
   * come.
   *
   * @param features must stay as they are until {@link #settle} has been called
   */
  void add(double[] features, double outcome, double expected, double keep) {
    if (row[at + FRESH]++ == 0) {
      fade(keep);
    }
    if (features != repeated) {
      settle();
      repeated = features;
    }
    repeats++;
    for (int k = 0; k < TERMS; k++) {
      row[at + MOMENTS + k] += features[k] * outcome;
    }
    row[at + WEIGHT]++;
    row[at + OUTCOME] += outcome;
    row[at + SQUARES] += outcome * outcome;
    if (expected > 0) {
      double keepSquared = TEST_KEEP * TEST_KEEP;
      row[at + SEEN] = TEST_KEEP * row[at + SEEN] + outcome;
      row[at + EXPECTED] = TEST_KEEP * row[at + EXPECTED] + expected;
      row[at + ERROR_SQUARES] =
          keepSquared * row[at + ERROR_SQUARES] + (outcome - expected) * (outcome - expected);
      row[at + ERROR_WEIGHT] = keepSquared * row[at + ERROR_WEIGHT] + 1;
    }
  }

  /**
   * Adds the products of the features for a run of reports at one amount. The result is what adding
   * them with each report would give, bit for bit, and so it does not matter when this is called.
   */
  void settle() {
    if (repeats == 0) {
      return;
    }
    for (int k = 0; k < TERMS; k++) {
      for (int j = 0; j <= k; j++) {
        int entry = at + k * TERMS + j;
        double product = repeated[k] * repeated[j];
        row[entry] =
            repeats == 1 ? row[entry] + product : RepeatedSum.of(row[entry], product, repeats);
      }
    }
    repeats = 0;
  }

  /** Fades the past, unless that has been done since the last solve. */
  void fadeOnce(double keep) {
    if (row[at + NOISE] == 0) {
      fade(keep);
    }
    row[at + NOISE] = 1;
  }

  private void fade(double keep) {
    settle();
    for (int k = 0; k <= SQUARES; k++) {
      row[at + k] *= keep;
    }
  }

  /**
   * If recent outcomes have left the curve, moves the past to their level and trusts it less. Left
   * as it was, the fit would take the change of level for a slope.
   */
  void followLevel() {
    double lean = row[at + SEEN] - row[at + EXPECTED];
    // The long-run noise keeps a run of zeros in sparse sales from looking like a change.
    double spread = Math.max(row[at + ERROR_SQUARES], row[at + ERROR_WEIGHT] * noise());
    if (lean * lean > CHANGED * CHANGED * spread) {
      double ratio =
          Vectors.clamp(row[at + SEEN] / row[at + EXPECTED], 1 / LARGEST_CHANGE, LARGEST_CHANGE);
      for (int k = 0; k < TERMS; k++) {
        row[at + MOMENTS + k] *= ratio;
      }
      row[at + OUTCOME] *= ratio;
      row[at + SQUARES] *= ratio * ratio;
      fade(KEPT_AFTER_CHANGE);
      Arrays.fill(row, at + SEEN, at + WIDTH, 0);
    }
  }

  /** Refits the heights, drawn toward the prior with the given weight. */
  void solve(double[] heights, double ridge, double[] prior) {
    double[] gentle = Arrays.copyOf(heights, GENTLE);
    refit(gentle, ridge, prior);
    refit(heights, ridge, prior);
    if (unexplained(gentle) - unexplained(heights) < SHARP_PROOF * noise()) {
      Vectors.copy(Arrays.copyOf(gentle, TERMS), heights);
    }
    // One imagined report as far off as the outcomes are large keeps a few from seeming exact.
    row[at + NOISE] = (unexplained(heights) + row[at + SQUARES] / weight()) / (weight() + 1);
    row[at + FRESH] = 0;
  }

  /** The multiple of these heights that fits best. */
  double level(double[] shape) {
    double along = 0;
    for (int k = 0; k < TERMS; k++) {
      along += shape[k] * row[at + MOMENTS + k];
    }
    double square = fittedSquares(shape);
    return square > 0 ? Math.max(0, along / square) : 0;
  }

  private double fittedSquares(double[] heights) {
    settle();
    double squares = 0;
    for (int k = 0; k < heights.length; k++) {
      for (int j = 0; j <= k; j++) {
        squares += (j == k ? 1 : 2) * heights[k] * heights[j] * row[at + k * TERMS + j];
      }
    }
    return squares;
  }

  /** Refits only the gentle heights, where chance would too often pass for a kink. */
  void solveGently(double[] heights, double ridge, double[] prior) {
    double[] gentle = Arrays.copyOf(heights, GENTLE);
    refit(gentle, ridge, prior);
    Vectors.copy(Arrays.copyOf(gentle, TERMS), heights);
    row[at + FRESH] = 0;
    row[at + NOISE] = 0;
  }

  /** Fits as many of the first terms as there are heights. */
  private void refit(double[] heights, double ridge, double[] prior) {
    settle();
    int n = heights.length;
    double[] gram = new double[n * n];
    for (int k = 0; k < n; k++) {
      System.arraycopy(row, at + k * TERMS, gram, k * n, n);
    }
    new NonNegativeLeastSquares(
            gram, Arrays.copyOfRange(row, at + MOMENTS, at + MOMENTS + n), ridge, prior)
        .solve(heights);
  }

  private double unexplained(double[] heights) {
    double squares = row[at + SQUARES];
    for (int k = 0; k < heights.length; k++) {
      squares -= 2 * heights[k] * row[at + MOMENTS + k];
      for (int j = 0; j <= k; j++) {
        squares += (j == k ? 1 : 2) * heights[k] * heights[j] * row[at + k * TERMS + j];
      }
    }
    return Math.max(0, squares);
  }

  void clear() {
    repeats = 0;
    Arrays.fill(row, at, at + WIDTH, 0);
  }
}
