package dev.pobga.core.internal.fit;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fits all the items' curves at once to the one number that the plan earned.
 *
 * <p>Outcomes and amounts are both taken less their running means. That gives the fit a baseline,
 * what is earned with no spend at all, and keeps slow drift in it from being put down to the items.
 */
final class JointFit {
  private static final int TERMS = 4;

  /** The running means look back over about this many events. */
  private static final double MEAN_EVENTS = 200;

  /** As a share of the usual amount. */
  private static final double SMALLEST_SCALE = 0.25;

  private final PlanSet set;
  private final double keep;

  /** The prior's weight, as a share of the noise. */
  private final double priorWeight;

  private final Curves curves;
  private final int n;
  private final double[] gram;
  private final double[] moments;
  private final double[] means;
  private final double[] features;
  private double meanTotal;
  private double meanSquare;
  private double errorSquares;
  private double weight;
  private long events;
  private boolean fresh;

  JointFit(PlanSet set, double keep, double priorWeight) {
    this.priorWeight = priorWeight;
    this.set = set;
    this.keep = keep;
    curves = Curves.spanning(set, TERMS, TERMS, SMALLEST_SCALE);
    n = curves.scales().length;
    gram = new double[n * n];
    moments = new double[n];
    means = new double[n];
    features = new double[n];
  }

  Curves curves() {
    return curves;
  }

  void add(double[] spent, double outcome) {
    if (!fresh) {
      Vectors.scale(gram, keep);
      Vectors.scale(moments, keep);
      errorSquares *= keep;
      weight *= keep;
      fresh = true;
    }
    for (int i = 0; i < set.dimension(); i++) {
      curves.features(i, spent[i], features, i * TERMS);
    }
    Vectors.addScaled(features, -1, means);
    double total = outcome - meanTotal;
    double rate = 1 / Math.min((double) ++events, MEAN_EVENTS);
    // Welford's update, in which the first event only sets the means.
    double share = 1 - rate;
    for (int k = 0; k < n; k++) {
      for (int j = 0; j < n; j++) {
        gram[k * n + j] += share * features[k] * features[j];
      }
      moments[k] += share * features[k] * total;
    }
    double error = total - Vectors.dot(features, curves.heights());
    errorSquares += share * error * error;
    weight += share;
    Vectors.addScaled(means, rate, features);
    meanTotal += rate * total;
    meanSquare += rate * (outcome * outcome - meanSquare);
  }

  void solve() {
    double each = Math.sqrt(meanSquare) / set.dimension();
    if (fresh && each > 0) {
      double[] prior = new double[n];
      for (int i = 0; i < set.dimension(); i++) {
        System.arraycopy(Prior.heights(curves, set, i, each), 0, prior, i * TERMS, TERMS);
      }
      double ridge = priorWeight * (errorSquares / each / each + 1) / (weight + 1);
      new NonNegativeLeastSquares(gram.clone(), moments.clone(), ridge, prior)
          .solve(curves.heights());
    }
    fresh = false;
  }

  long events() {
    return events;
  }

  double meanTotal() {
    return meanTotal;
  }

  /** The standard deviation of a total about the curves. */
  double noise() {
    return weight > 0 ? Math.sqrt(errorSquares / weight) : 0;
  }

  /** The total that a plan is expected to earn. */
  double expected(double[] plan) {
    return baseline()
        + IntStream.range(0, plan.length).mapToDouble(i -> curves.at(i, plan[i])).sum();
  }

  double baseline() {
    return meanTotal - Vectors.dot(means, curves.heights());
  }

  void forgetAbove(double size) {
    if (Math.sqrt(meanSquare) > size) {
      forget();
    }
  }

  void forget() {
    for (double[] sums : List.of(gram, moments, means, curves.heights())) {
      Arrays.fill(sums, 0);
    }
    meanTotal = 0;
    meanSquare = 0;
    errorSquares = 0;
    weight = 0;
    events = 0;
  }

  void respan() {
    Curves wanted = Curves.spanning(set, TERMS, TERMS, SMALLEST_SCALE);
    for (int i = 0; i < set.dimension(); i++) {
      if (curves.adoptScalesIfFar(wanted, i)) {
        forget();
      }
    }
  }

  void transfer(Transfer io) {
    io.byItemPair(gram, TERMS);
    io.byItem(moments);
    io.byItem(means);
    io.byItem(curves.heights());
    io.byItem(curves.scales());
    meanTotal = io.number(meanTotal);
    meanSquare = io.number(meanSquare);
    errorSquares = io.number(errorSquares);
    weight = io.number(weight);
    events = io.whole(events);
    fresh = io.flag(fresh);
  }
}
