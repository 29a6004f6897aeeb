package dev.pobga.core.internal.forecast;

import dev.pobga.core.internal.Cholesky;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.Transfer;
import java.util.ArrayList;
import java.util.List;

/**
 * Features multiply a forecast by exp(beta . z), where beta is a part that all items share plus a
 * part of each item's own. Beta is learnt from what is unusual in z lately, because the running
 * means have already absorbed the rest.
 */
final class FeatureEffects {
  private static final double KEEP = 0.999;

  /** How much evidence the shared part starts with, for each item. Items tend to miss together. */
  private static final double SHARED_PRIOR = 10;

  private static final double MAX_EXPONENT = 2.5;

  /** A round whose misses are more than this many usual ones counts as if they were not. */
  private static final double MAX_MISSES = 3;

  private static final double MISS_RATE = RunningMeans.rates(64)[0];

  private final int items;
  private final List<Feature> features = new ArrayList<>();
  private final double[] shared = new double[Limits.MAX_FEATURES];
  private final double[][] gram = new double[Limits.MAX_FEATURES][Limits.MAX_FEATURES];
  private double usualMiss;
  private double missCount;

  FeatureEffects(int items) {
    this.items = items;
  }

  boolean isEmpty() {
    return features.isEmpty();
  }

  /**
   * Fills in the forecast's features, surprises, effects and factor.
   *
   * @param rounds how many rounds have been learnt from
   */
  void predict(List<double[]> given, long rounds, Forecast out) {
    int count = Math.max(given.size(), features.size());
    out.features = new double[count][];
    out.surprises = new double[count][items];
    out.effects = new double[count][items];
    double[] exponent = new double[items];
    double[] deviation = new double[items];
    for (int k = 0; k < count; k++) {
      Feature feature = k < features.size() ? features.get(k) : Feature.first(given.get(k), rounds);
      out.features[k] = feature.complete(k < given.size() ? given.get(k) : null);
      feature.measure(out.features[k], deviation, out.surprises[k], out.effects[k]);
      for (int i = 0; i < items; i++) {
        double beta = shared[k] + feature.own[i];
        exponent[i] += beta * deviation[i];
        out.effects[k][i] *= beta;
      }
    }
    for (int i = 0; count > 0 && i < items; i++) {
      out.factor[i] = StrictMath.exp(Vectors.clamp(exponent[i], -MAX_EXPONENT, MAX_EXPONENT));
    }
  }

  /** Learns from the observed values that are not NaN. */
  void learn(Forecast forecast, double[] observed, double[] sizes, long rounds) {
    int count = forecast.features.length;
    for (int k = 0; k < count; k++) {
      if (k == features.size()) {
        features.add(Feature.first(forecast.features[k], rounds));
      }
      features.get(k).add(forecast.features[k]);
    }
    if (count == 0 || rounds <= 3) {
      return;
    }
    double averageSize = Vectors.sum(sizes) / items + Forecast.TINY;
    double[] miss = new double[items];
    double[] weight = new double[items];
    double size = 0;
    for (int i = 0; i < items; i++) {
      if (!Double.isNaN(observed[i])) {
        double expected = forecast.beforeDates(i);
        miss[i] = Math.min(2, (observed[i] - expected) / (expected + 4 * forecast.small[i]));
        weight[i] = sizes[i] / averageSize;
        size += Math.abs(miss[i]) * weight[i] / items;
      }
    }
    usualMiss += (size - usualMiss) * Math.max(MISS_RATE, 1 / ++missCount);
    if (size > MAX_MISSES * usualMiss) {
      Vectors.scale(miss, MAX_MISSES * usualMiss / size);
    }
    learnShared(forecast.surprises, miss, weight);
    learnOwn(forecast.surprises, miss, observed);
  }

  /** One step of recursive least squares. */
  private void learnShared(double[][] z, double[] miss, double[] weight) {
    double[] moments = new double[z.length];
    double[] weighted = new double[items];
    for (int a = 0; a < z.length; a++) {
      for (int i = 0; i < items; i++) {
        weighted[i] = z[a][i] * weight[i];
      }
      moments[a] = Vectors.dot(weighted, miss);
      for (int b = 0; b <= a; b++) {
        gram[a][b] = KEEP * gram[a][b] + Vectors.dot(weighted, z[b]);
      }
    }
    double[] step = Cholesky.solve(gram, SHARED_PRIOR * items, moments);
    for (int k = 0; k < step.length; k++) {
      shared[k] += step[k];
    }
  }

  /** The same for each item, with its features taken as uncorrelated. */
  private void learnOwn(double[][] z, double[] miss, double[] observed) {
    double[] damping = Vectors.filled(items, 1);
    for (int k = 0; k < z.length; k++) {
      double[] evidence = features.get(k).ownEvidence;
      for (int i = 0; i < items; i++) {
        if (!Double.isNaN(observed[i])) {
          double square = z[k][i] * z[k][i];
          evidence[i] = KEEP * evidence[i] + square + (1 - KEEP) * Feature.OWN_PRIOR;
          damping[i] += square / evidence[i];
        }
      }
    }
    for (int k = 0; k < z.length; k++) {
      Feature feature = features.get(k);
      for (int i = 0; i < items; i++) {
        if (!Double.isNaN(observed[i])) {
          feature.own[i] += z[k][i] * miss[i] / feature.ownEvidence[i] / damping[i];
        }
      }
    }
  }

  void transfer(Transfer io) {
    int count = io.count(features.size());
    for (int k = 0; k < count; k++) {
      if (k == features.size()) {
        features.add(new Feature(items));
      }
      features.get(k).transfer(io);
      shared[k] = io.number(shared[k]);
      for (int b = 0; b <= k; b++) {
        gram[k][b] = io.number(gram[k][b]);
      }
    }
    usualMiss = io.number(usualMiss);
    missCount = io.number(missCount);
  }
}
