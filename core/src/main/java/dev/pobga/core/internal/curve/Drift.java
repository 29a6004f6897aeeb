package dev.pobga.core.internal.curve;

import dev.pobga.core.internal.Vectors;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * How fast each item's level moves. The window is cut into stretches, within which a level is taken
 * as steady. Each of a few rates is scored by how well it predicts every stretch from those before,
 * and a stretch that no rate explains is taken for a sudden change.
 */
final class Drift {
  /**
   * Standard deviations of a level's logarithm in one round, and their weights before any evidence.
   */
  private static final double[] RATES = {0.002, 0.006, 0.015, 0.04, 0.1};

  private static final double[] RATE_PRIORS = {0.25, 0.35, 0.28, 0.1, 0.02};

  /** A miss of this many variances is a sudden change. */
  private static final double SUDDEN = 14;

  private static final int LONGEST_STRETCH = 14;

  /** However long an item goes unreported, its level's relative variance stays below this. */
  static final double MOST_VARIANCE = 1;

  /**
   * The end of each stretch, as a position in the window. The latest stretches are the shortest.
   */
  final int[] ends;

  /**
   * The relative variance that each item's level gains before each stretch, and last before the
   * present.
   */
  final double[][] added;

  private final double[] gaps;

  Drift(Window window, SizeFit fit, long current) {
    Deque<Integer> cuts = new ArrayDeque<>();
    for (int end = window.size;
        end > 0;
        end -= Math.min(LONGEST_STRETCH, 2 + (window.size - end) / 5)) {
      cuts.addFirst(end);
    }
    ends = cuts.stream().mapToInt(Integer::intValue).toArray();
    gaps = new double[ends.length + 1];
    double middle = Double.NaN;
    for (int s = 0; s <= ends.length; s++) {
      double next =
          s == ends.length
              ? (double) current
              : (double) (window.round(startOf(s)) + window.round(ends[s] - 1)) / 2;
      gaps[s] = s == 0 ? 0 : next - middle;
      middle = next;
    }

    int items = window.spent.length;
    double[][] seen = new double[items][ends.length];
    double[][] expected = new double[items][ends.length];
    double[][] likelihoods = new double[items][RATES.length];
    added = new double[items][ends.length + 1];
    for (int i = 0; i < items; i++) {
      for (int s = 0; s < ends.length; s++) {
        for (int t = startOf(s); t < ends[s]; t++) {
          seen[i][s] += window.weights[i][t] * window.outcomes[i][t] / fit.noise[i];
          expected[i][s] += window.weights[i][t] * fit.expected[i][t] / fit.noise[i];
        }
      }
      for (int r = 0; r < RATES.length; r++) {
        likelihoods[i][r] = follow(seen[i], expected[i], RATES[r], added[i]);
      }
      Shapes.normalise(likelihoods[i]);
    }
    double[] priors = pooled(likelihoods);
    for (int i = 0; i < items; i++) {
      double rate = Vectors.dot(posterior(priors, likelihoods[i]), RATES);
      follow(seen[i], expected[i], rate, added[i]);
    }
  }

  int startOf(int stretch) {
    return stretch == 0 ? 0 : ends[stretch - 1];
  }

  /** The rates' weights among these items, by a few steps of expectation and maximisation. */
  private static double[] pooled(double[][] likelihoods) {
    double[] priors = RATE_PRIORS;
    for (int step = 0; step < 5; step++) {
      double[] next = RATE_PRIORS.clone();
      Vectors.scale(next, 3);
      for (double[] item : likelihoods) {
        Vectors.addScaled(next, 1, posterior(priors, item));
      }
      priors = next;
    }
    return priors;
  }

  private static double[] posterior(double[] priors, double[] likelihoods) {
    double[] weights = new double[priors.length];
    Arrays.setAll(weights, r -> priors[r] * likelihoods[r]);
    Vectors.scale(weights, 1 / Vectors.sum(weights));
    return weights;
  }

  /**
   * Follows a level as a gamma distribution, where rewards are counted in units of their noise.
   *
   * @param added gets the variance that is added before each stretch
   * @return the logarithm of the likelihood, with misses taken on a square-root scale
   */
  private double follow(double[] seen, double[] expected, double rate, double[] added) {
    double level = 1;
    double variance = MOST_VARIANCE;
    double score = 0;
    for (int s = 0; s < ends.length; s++) {
      added[s] = rate * rate * gaps[s];
      double mean = level * expected[s];
      double count = Math.max(0, seen[s]);
      if (mean > 0) {
        double spread = 1 + mean * (variance + added[s]);
        double miss = 2 * (Math.sqrt(count + 0.375) - Math.sqrt(mean + 0.375));
        score -= (Math.min(SUDDEN, miss * miss / spread) + StrictMath.log(spread)) / 2;
        if (miss * miss > SUDDEN * spread) {
          added[s] += miss * miss / Math.max(mean, count);
        }
      }
      double shape = 1 / Math.min(MOST_VARIANCE, variance + added[s]);
      level = Math.max(1e-9, (shape + count) / (shape / level + expected[s]));
      variance = 1 / (shape + count);
    }
    added[ends.length] = rate * rate * gaps[ends.length];
    return score;
  }
}
