package dev.pobga.core.internal.gain;

/**
 * What a holdout's interval is made from. The error of the estimated gain is a martingale, and the
 * interval is Robbins's normal-mixture boundary for it with an estimate in place of the variance.
 * That makes it an asymptotic confidence sequence, which needs no bound on the outcomes. Learners
 * draw their holdout rounds independently, so these numbers add up over learners.
 *
 * @param variance the estimated variance of the error
 * @param mixture the variance that the mixture adds, which sets when the interval is tightest
 * @param holdouts how many plans were held out, each for a period or a block
 */
public record Spread(double variance, double mixture, long holdouts) {
  /** Fewer holdout rounds than this say too little about the variance. */
  static final int LEAST_HOLDOUTS = 5;

  private static final double ALPHA = 0.05;

  Spread plus(Spread other) {
    return new Spread(
        variance + other.variance, mixture + other.mixture, holdouts + other.holdouts);
  }

  /** Half the interval's width; NaN while the learners have too few holdout rounds on average. */
  double radius(int learners) {
    if (holdouts < (long) LEAST_HOLDOUTS * learners) {
      return Double.NaN;
    }
    if (variance == 0) {
      return 0;
    }
    double both = variance + mixture;
    // A variance that rests on few rounds is itself unsure, as in Student's distribution.
    double unsure = holdouts / (holdouts - 2.0);
    return Math.sqrt(unsure * both * StrictMath.log(both / (mixture * ALPHA * ALPHA)));
  }
}
