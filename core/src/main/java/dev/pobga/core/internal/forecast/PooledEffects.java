package dev.pobga.core.internal.forecast;

import dev.pobga.core.internal.Cholesky;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.Siblings;
import dev.pobga.core.internal.state.Transfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The effects of features that a {@link Pool}'s siblings share: a Poisson regression, with one
 * Newton step a round, on how far each value is from the mean that its sibling has lately had.
 */
final class PooledEffects {
  private static final double KEEP = 0.998;
  private static final double MAX_EXPONENT = 2.5;

  /** A value counts as no more than this many times what was expected. */
  private static final double MAX_RATIO = 5;

  /** The first evidence of a feature is shrunk as if this many rounds had shown no effect. */
  private static final double PRIOR_ROUNDS = 2;

  private final List<String> names = new ArrayList<>();
  private final double[] slopes = new double[Limits.MAX_FEATURES];
  private final double[][] gram = new double[Limits.MAX_FEATURES][Limits.MAX_FEATURES];
  private final double[] moments = new double[Limits.MAX_FEATURES];

  // Each feature's mean, how many values that rests on, and for how many rounds it has been known.
  private final double[] ordinary = new double[Limits.MAX_FEATURES];
  private final double[] counts = new double[Limits.MAX_FEATURES];
  private final double[] rounds = new double[Limits.MAX_FEATURES];

  /** The features that have been outside 0 to 1. The others are ordinarily 0, as a flag is. */
  private final boolean[] isMeasure = new boolean[Limits.MAX_FEATURES];

  /**
   * Takes note of a sibling's features, and returns its running means with this round's in them.
   */
  double[] meansWith(SiblingRound sibling, double[] before, double rate) {
    for (String name : sibling.features().keySet()) {
      if (names.size() < Limits.MAX_FEATURES && !names.contains(name)) {
        names.add(name);
      }
    }
    double[] means = Arrays.copyOf(before, names.size());
    for (int k = 0; k < means.length; k++) {
      double[] given = sibling.features().getOrDefault(names.get(k), new double[0]);
      double sum = 0;
      int count = 0;
      for (double value : given) {
        if (!Double.isNaN(value)) {
          isMeasure[k] |= value < 0 || value > 1;
          sum += value;
          count++;
        }
      }
      if (k >= before.length && isMeasure[k]) {
        means[k] = Double.NaN;
      }
      if (count > 0 || !isMeasure[k]) {
        double mean = sum / (isMeasure[k] ? count : sibling.values().length);
        means[k] = Double.isNaN(means[k]) ? mean : means[k] + rate * (mean - means[k]);
        counts[k] = KEEP * counts[k] + 1;
        ordinary[k] += (mean - ordinary[k]) / counts[k];
      }
    }
    return means;
  }

  /** How far each feature's value for each item is from the sibling's mean. */
  double[][] surprises(SiblingRound sibling, double[] means) {
    double[][] surprises = new double[means.length][sibling.values().length];
    for (int k = 0; k < means.length; k++) {
      double[] given = sibling.features().get(names.get(k));
      for (int i = 0; i < surprises[k].length; i++) {
        boolean missing = given == null || Double.isNaN(given[i]);
        surprises[k][i] =
            given != null && !missing ? given[i] - means[k] : isMeasure[k] ? 0 : -means[k];
      }
    }
    return surprises;
  }

  /** What the surprises multiply each item's demand by. */
  double[] factors(double[][] surprises, int items) {
    double[] exponents = new double[items];
    for (int k = 0; k < surprises.length; k++) {
      Vectors.addScaled(exponents, slopes[k], surprises[k]);
    }
    return Arrays.stream(exponents).map(PooledEffects::factor).toArray();
  }

  static double factor(double exponent) {
    return StrictMath.exp(Vectors.clamp(exponent, -MAX_EXPONENT, MAX_EXPONENT));
  }

  /** Adds one item's value, and what was expected of it, to the round's evidence. */
  void add(double[][] surprises, int item, double value, double expected) {
    double seen = Math.min(value, MAX_RATIO * expected + 1);
    for (int a = 0; a < surprises.length; a++) {
      moments[a] += (seen - expected) * surprises[a][item];
      for (int b = 0; b <= a; b++) {
        // The mean of the two keeps the step short while the effect is still far from known.
        gram[a][b] += (seen + expected) / 2 * surprises[a][item] * surprises[b][item];
      }
    }
  }

  /** Takes the step. Features are scaled alike for it, whatever their units. */
  void endRound() {
    int count = names.size();
    double[] scale = new double[count];
    double[] scaled = new double[count];
    double[][] correlations = new double[count][count];
    for (int a = 0; a < count; a++) {
      scale[a] = gram[a][a] > Forecast.TINY ? 1 / Math.sqrt(gram[a][a]) : 0;
      scaled[a] = moments[a] * scale[a];
      for (int b = 0; b <= a; b++) {
        correlations[a][b] = gram[a][b] * scale[a] * scale[b];
      }
      correlations[a][a] += PRIOR_ROUNDS / ++rounds[a];
      Vectors.scale(gram[a], KEEP);
    }
    double[] step = Cholesky.solve(correlations, 0.01, scaled);
    for (int a = 0; a < count; a++) {
      slopes[a] += step[a] * scale[a];
    }
    Arrays.fill(moments, 0);
  }

  SortedMap<String, Siblings.Effect> effects() {
    SortedMap<String, Siblings.Effect> effects = new TreeMap<>();
    for (int k = 0; k < names.size(); k++) {
      effects.put(names.get(k), new Siblings.Effect(slopes[k], isMeasure[k] ? ordinary[k] : 0));
    }
    return effects;
  }

  void transfer(Transfer io) {
    List<String> all = io.texts(names);
    names.clear();
    names.addAll(all);
    for (int k = 0; k < names.size(); k++) {
      io.numbers(gram[k]);
      isMeasure[k] = io.flag(isMeasure[k]);
    }
    for (double[] each : new double[][] {slopes, ordinary, counts, rounds}) {
      io.numbers(each);
    }
  }
}
