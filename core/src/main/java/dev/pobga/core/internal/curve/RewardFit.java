package dev.pobga.core.internal.curve;

import dev.pobga.core.internal.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Averages each item's candidate curves by their likelihood. Rewards have a variance in proportion
 * to their mean, and each candidate's height follows a level that drifts.
 */
final class RewardFit {
  /** The relative variance of items' returns before any evidence, which counts as three items. */
  private static final double USUAL_VARIANCE = 0.3;

  private static final double FAR = 3;

  private final Window window;
  private final SizeFit fit;
  private final Drift drift;
  private final double[][] sizes;

  private RewardFit(Window window, Regressors regressors, long current) {
    this.window = window;
    fit = new SizeFit(window, regressors);
    drift = new Drift(window, fit, current);
    sizes = fit.size.inWindow();
  }

  static Fitted of(Window window, Regressors regressors, double[] cost, long current) {
    return new RewardFit(window, regressors, current).curves(cost);
  }

  private Fitted curves(double[] cost) {
    double[] usual = window.usualAmounts(sizes, cost);
    double[] earned = new double[usual.length];
    double[] money = new double[usual.length];
    for (int i = 0; i < usual.length; i++) {
      earned[i] = Math.max(0, Vectors.dot(window.weights[i], window.outcomes[i]));
      for (int t = 0; t < window.size; t++) {
        double weight = window.weights[i][t];
        money[i] += weight > 0 ? weight * window.shares[i][t] * cost[i] * window.spent[i][t] : 0;
      }
    }
    double pooled = Vectors.sum(earned) / Vectors.sum(money);
    double variance = varianceOfReturns(earned, money, pooled);
    List<Evidence> evidence = new ArrayList<>();
    double[] usualMoney = new double[usual.length];
    for (int i = 0; i < usual.length; i++) {
      // An item is first taken to return what all do together, unless its own return is far higher.
      double first = money[i] > 0 ? Math.max(pooled, earned[i] / money[i] / FAR) : pooled;
      usualMoney[i] = cost[i] * usual[i];
      evidence.add(follow(i, usual[i], first * usualMoney[i], variance));
    }
    SharedPrior.apply(
        evidence.stream().map(Evidence::weights).toArray(double[][]::new), usualMoney);
    List<Curve> curves =
        IntStream.range(0, usual.length).mapToObj(i -> evidence.get(i).curve(usual[i])).toList();
    return new Fitted(curves, fit.size, sizes, fit.noise, 0);
  }

  /** How far the items' returns differ beyond their noise, as a relative variance. */
  private double varianceOfReturns(double[] earned, double[] money, double pooled) {
    double sum = 3 * USUAL_VARIANCE;
    double weight = 3;
    for (int i = 0; i < earned.length; i++) {
      if (money[i] > 0) {
        double expected = pooled * money[i];
        double noise = fit.noise[i] / expected;
        double apart = StrictMath.log((earned[i] + fit.noise[i]) / (expected + fit.noise[i]));
        double trust = USUAL_VARIANCE / (USUAL_VARIANCE + noise);
        sum += trust * Math.max(USUAL_VARIANCE / 2, apart * apart);
        weight += trust;
      }
    }
    return Math.min(Drift.MOST_VARIANCE, sum / weight);
  }

  /** Each candidate's height is a gamma distribution. All have one shape, and each its own rate. */
  private Evidence follow(int item, double usual, double firstHeight, double firstVariance) {
    double[] scores = new double[Shapes.COUNT];
    double shape = 1 / firstVariance;
    double[] rates = Vectors.filled(Shapes.COUNT, shape / firstHeight);
    double[] logRates = Vectors.filled(Shapes.COUNT, StrictMath.log(rates[0]));
    double most = 0;
    for (int s = 0; s <= drift.ends.length; s++) {
      double kept = 1 / Math.min(Drift.MOST_VARIANCE, 1 / shape + drift.added[item][s]) / shape;
      shape *= kept;
      Vectors.scale(rates, kept);
      double seen = 0;
      boolean any = false;
      for (int t = drift.startOf(s); s < drift.ends.length && t < drift.ends[s]; t++) {
        double weight = window.weights[item][t] / fit.noise[item];
        if (weight > 0) {
          double amount = window.spent[item][t] / sizes[item][t];
          most = Math.max(most, amount);
          double position = Shapes.position(amount / usual);
          double exposure =
              weight * window.shares[item][t] * sizes[item][t] * Shapes.belowFirst(amount / usual);
          addRound(position, exposure, weight * window.outcomes[item][t], rates, scores);
          seen += weight * window.outcomes[item][t];
          any = true;
        }
      }
      // Scaling every rate alike moves every score alike, so the logarithms can stay as they are.
      double after = Math.max(shape + seen, Math.min(shape, 1 / Drift.MOST_VARIANCE));
      for (int c = 0; any && c < Shapes.COUNT; c++) {
        double logRate = StrictMath.log(rates[c]);
        scores[c] += shape * logRates[c] - (shape + seen) * logRate;
        logRates[c] = logRate;
      }
      shape = after;
    }
    Shapes.normalise(scores);
    return new Evidence(scores, shape, rates, most);
  }

  /**
   * What an item's rewards say of each candidate.
   *
   * @param weights their likelihoods, until a prior is applied
   * @param most the most that the item has had
   */
  private record Evidence(double[] weights, double shape, double[] rates, double most) {
    Curve curve(double usual) {
      double[] heights = new double[Shapes.COUNT];
      double[] squares = new double[Shapes.COUNT];
      for (int c = 0; c < Shapes.COUNT; c++) {
        double height = shape / rates[c];
        heights[c] = weights[c] * height;
        squares[c] = heights[c] * height * (1 + 1 / shape);
      }
      return new Curve(usual, heights, squares, most);
    }
  }

  /**
   * Adds a round at a position between two of the tables' points. A value and its logarithm must be
   * read there in the same way: the least difference, summed over every order, would favour flat
   * curves.
   */
  private static void addRound(
      double position, double exposure, double seen, double[] rates, double[] scores) {
    int g = (int) position;
    double part = position - g;
    double[] values = Shapes.VALUES[g];
    double[] low = Shapes.LOG_VALUES[g];
    double[] high = Shapes.LOG_VALUES[g + 1];
    for (int c = 0; c < rates.length; c++) {
      double rise = part * (high[c] - low[c]);
      scores[c] += seen * (low[c] + rise);
      // The exponential of the rise, which is at most one step.
      rates[c] +=
          exposure
              * values[c]
              * (1
                  + rise
                      * (1
                          + rise
                              * (0.5 + rise * (1.0 / 6 + rise * (1.0 / 24 + rise * (1.0 / 120))))));
    }
  }
}
