package dev.pobga.core.internal.forecast;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One feature's usual values and spread, and each item's own part of its effect. */
final class Feature {
  /** How much evidence an item's own part starts with, as a sum of squared surprises. */
  static final double OWN_PRIOR = 60;

  private static final double[] RATES = RunningMeans.rates(1000, 16);
  private static final double MAX_DEVIATIONS = 6;

  /** How many rounds of zeros a flag is taken to have had before it was first given. */
  private static final int MAX_ASSUMED_ROUNDS = 50;

  // The long-run and the recent mean by item. NaN stands for an item that has had no value.
  private final double[] centre;
  private final double[] recent;

  private double variance;
  private double zeroShare;
  private double rounds;

  final double[] own;
  final double[] ownEvidence;

  Feature(int items) {
    centre = Vectors.filled(items, Double.NaN);
    recent = centre.clone();
    own = new double[items];
    ownEvidence = Vectors.filled(items, OWN_PRIOR);
  }

  /**
   * The feature as it first comes. A flag that was never named before was off.
   *
   * @param earlier how many rounds have been learnt from without it
   */
  static Feature first(double[] given, long earlier) {
    Feature feature = new Feature(given.length);
    if (earlier > 0 && Arrays.stream(given).allMatch(v -> v == 0 || v == 1 || Double.isNaN(v))) {
      Arrays.fill(feature.centre, 0);
      Arrays.fill(feature.recent, 0);
      feature.rounds = (double) Math.min(earlier, MAX_ASSUMED_ROUNDS);
      feature.zeroShare = 1;
    }
    return feature;
  }

  /** Whether its ordinary value is 0, as a promotion's is, and not its mean, as a temperature's. */
  private boolean isOrdinarilyZero() {
    return zeroShare >= 0.1 || variance == 0;
  }

  /** The given values, with the ordinary one wherever none was given. */
  double[] complete(double @Nullable [] given) {
    double[] values = new double[centre.length];
    for (int i = 0; i < values.length; i++) {
      boolean missing = given == null || Double.isNaN(given[i]);
      values[i] =
          given != null && !missing
              ? given[i]
              : isOrdinarilyZero() || Double.isNaN(recent[i]) ? 0 : recent[i];
    }
    return values;
  }

  /**
   * Measures the values in standard deviations, as if they had already been added.
   *
   * @param deviation gets their distance from the long-run mean
   * @param surprise gets their distance from the recent mean
   * @param shown gets their distance from the ordinary value
   */
  void measure(double[] values, double[] deviation, double[] surprise, double[] shown) {
    double spread = Math.sqrt(varianceWith(values)) + Forecast.TINY;
    double slow = rate(0);
    double fast = rate(1);
    boolean fromZero = isOrdinarilyZero();
    for (int i = 0; i < values.length; i++) {
      double mean = moved(centre[i], values[i], slow);
      deviation[i] = limited((values[i] - mean) / spread);
      surprise[i] = limited((values[i] - moved(recent[i], values[i], fast)) / spread);
      shown[i] = deviation[i] - (fromZero ? limited(-mean / spread) : 0);
    }
  }

  private static double limited(double deviations) {
    return Vectors.clamp(deviations, -MAX_DEVIATIONS, MAX_DEVIATIONS);
  }

  /** The weight that the next value gets at one of the half-lives. */
  private double rate(int halfLife) {
    return Math.max(RATES[halfLife], 1 / (rounds + 1));
  }

  private static double moved(double mean, double value, double rate) {
    return Double.isNaN(mean) ? value : mean + (value - mean) * rate;
  }

  private double varianceWith(double[] values) {
    double slow = rate(0);
    double squares = 0;
    for (int i = 0; i < values.length; i++) {
      double gap = values[i] - moved(centre[i], values[i], slow);
      squares += gap * gap;
    }
    return moved(variance, squares / values.length, slow);
  }

  void add(double[] values) {
    variance = varianceWith(values);
    double slow = rate(0);
    double fast = rate(1);
    int zeros = 0;
    for (int i = 0; i < values.length; i++) {
      centre[i] = moved(centre[i], values[i], slow);
      recent[i] = moved(recent[i], values[i], fast);
      zeros += values[i] == 0 ? 1 : 0;
    }
    zeroShare = moved(zeroShare, (double) zeros / values.length, slow);
    rounds++;
  }

  void transfer(Transfer io) {
    io.byItem(centre);
    io.byItem(recent);
    io.byItem(own);
    io.byItem(ownEvidence);
    variance = io.number(variance);
    zeroShare = io.number(zeroShare);
    rounds = io.number(rounds);
  }
}
