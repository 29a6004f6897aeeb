package dev.pobga.core.internal.curve;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.forecast.Seasons;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What the logarithm of a round's size is regressed on: the features, and then waves of each season
 * that the window covers. Columns are in groups, whose coefficients are alike in size.
 */
final class Regressors {
  private static final int MAX_WAVES = 6;

  // The standard deviations of coefficients before any evidence.
  private static final double FEATURE_DEVIATION = 0.3;
  private static final double SEASON_DEVIATION = 0.12;

  private record Wave(int season, int turns, boolean sine) {}

  private final Seasons seasons;
  private final List<FeatureColumn> features = new ArrayList<>();
  private final List<Wave> waves = new ArrayList<>();

  /** The window's values by round and column, each one for all items or one for each. */
  final double[][][] inWindow;

  Regressors(Seasons seasons, Window window) {
    this.seasons = seasons;
    List<Integer> lengths = seasons.lengths();
    int[][] phases = new int[window.size][];
    Arrays.setAll(phases, t -> seasons.phases(window.round(t)));
    int[] shortest = Arrays.stream(phases).mapToInt(Regressors::shortest).toArray();
    int named = window.rounds.stream().mapToInt(round -> round.features.length).max().orElse(0);
    for (int k = 0; k < named; k++) {
      FeatureColumn column =
          new FeatureColumn(k, window, shortest, lengths.isEmpty() ? 1 : lengths.get(0));
      if (column.varies()) {
        features.add(column);
      }
    }
    for (int s = 0; s < lengths.size() && lengths.get(s) <= window.size; s++) {
      for (int turns = 1; turns <= Math.min(MAX_WAVES, lengths.get(s) / 2); turns++) {
        waves.add(new Wave(s, turns, false));
        if (2 * turns < lengths.get(s)) {
          waves.add(new Wave(s, turns, true));
        }
      }
    }
    inWindow = new double[window.size][][];
    Arrays.setAll(inWindow, t -> in(phases[t], window.rounds.get(t).features));
  }

  private static int shortest(int[] phases) {
    return phases.length == 0 ? 0 : phases[0];
  }

  int count() {
    return features.size() + waves.size();
  }

  /** The first columns. */
  List<FeatureColumn> features() {
    return features;
  }

  /** 0 for a feature, and otherwise one more than the season's position. */
  int group(int column) {
    return column < features.size() ? 0 : 1 + waves.get(column - features.size()).season;
  }

  double priorDeviation(int column) {
    return column < features.size()
        ? FEATURE_DEVIATION
        : SEASON_DEVIATION / Math.sqrt(waves.get(column - features.size()).turns);
  }

  /** Each column's values in any round. */
  double[][] in(long round, double[][] given) {
    return in(seasons.phases(round), given);
  }

  private double[][] in(int[] phases, double[][] given) {
    double[][] values = new double[count()][];
    int k = 0;
    for (FeatureColumn feature : features) {
      values[k++] = feature.in(given, shortest(phases));
    }
    for (Wave wave : waves) {
      double angle =
          2 * Math.PI * wave.turns * phases[wave.season] / seasons.lengths().get(wave.season);
      values[k++] = new double[] {wave.sine ? StrictMath.sin(angle) : StrictMath.cos(angle)};
    }
    return values;
  }

  /** An item's entry of a column. */
  static double of(double[] column, int item) {
    return column[column.length == 1 ? 0 : item];
  }

  /**
   * MacKay's update of each group's prior variance, as a multiple of its first one. Seasons that
   * the data do not show are drawn toward 0 by it, and strong ones are set free.
   *
   * @param squares each column's squared coefficients, summed
   * @param evidence how many of those coefficients the data, and not the prior, have settled
   */
  double[] varianceFactors(double[] squares, double[] evidence, double[] firstVariances) {
    double[] found = Vectors.filled(1 + seasons.lengths().size(), 1);
    double[] counts = found.clone();
    for (int k = 0; k < count(); k++) {
      found[group(k)] += squares[k] / firstVariances[k];
      counts[group(k)] += Math.max(0, evidence[k]);
    }
    double[] factors = new double[count()];
    Arrays.setAll(factors, k -> found[group(k)] / counts[group(k)]);
    return factors;
  }
}
