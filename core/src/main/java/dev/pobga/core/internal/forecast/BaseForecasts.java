package dev.pobga.core.internal.forecast;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Transfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Cheap forecasts for each item: its running means, its usual value at each season's phase, and
 * that value scaled by how the item, and all items together, have lately run against their usual
 * ones. Each phase has a page of its own, as a round needs only one phase of a season.
 */
final class BaseForecasts {
  private static final double[] LEVEL_RATES = RunningMeans.rates(0.1, 2, 8, 32, 256);
  private static final double[] PROFILE_RATES = RunningMeans.rates(4, 12);
  private static final double[] LATELY_RATES = RunningMeans.rates(1, 6, 40);

  /** The running mean that stands for an item's size. */
  private static final int SIZE = 3;

  private static final int PER_SEASON = 7;
  private static final double MAX_RATIO = 4;

  private final int items;
  private final Seasons seasons;
  private final ItemPages pages;
  private final long[] firstPages;
  private final RunningMeans levels;
  private final RunningMeans seen;

  /** For each season, the running means of what its profile expected. */
  private final RunningMeans[] expected;

  BaseForecasts(int items, Seasons seasons, ItemPages pages) {
    this.items = items;
    this.seasons = seasons;
    this.pages = pages;
    firstPages =
        seasons.lengths().stream()
            .mapToLong(length -> SeededRandom.hash(seasons.name() + length))
            .toArray();
    levels = new RunningMeans(items, LEVEL_RATES);
    seen = new RunningMeans(items, LATELY_RATES);
    expected = new RunningMeans[firstPages.length];
    Arrays.setAll(expected, s -> new RunningMeans(items, LATELY_RATES));
  }

  int count() {
    return LEVEL_RATES.length + PER_SEASON * expected.length;
  }

  /** Each item's size. Callers must not change it. */
  double[] sizes() {
    return levels.at(SIZE);
  }

  /** Fills in the forecast's bases and profiles, and what is known and small for each item. */
  void predict(long round, Forecast out) {
    double averageSize = levels.average(SIZE);
    for (int i = 0; i < items; i++) {
      out.known[i] = levels.count(i) > 0 ? 1 : 0;
      out.small[i] = 0.04 * sizes()[i] + 0.01 * averageSize + Forecast.TINY;
    }
    List<double[]> bases = new ArrayList<>();
    for (int h = 0; h < LEVEL_RATES.length; h++) {
      bases.add(levels.at(h).clone());
    }
    int[] phases = seasons.phases(round);
    out.profiles = new double[phases.length][];
    for (int s = 0; s < phases.length; s++) {
      RunningMeans profile = profile(s, phases[s]);
      double[] recent = profile.at(0);
      double[] usual = profile.at(1);
      for (int i = 0; i < items; i++) {
        if (profile.count(i) == 0) {
          recent[i] = levels.at(SIZE - 1)[i];
          usual[i] = sizes()[i];
        }
      }
      out.profiles[s] = usual;
      bases.add(recent);
      bases.add(usual);
      addScaled(usual, expected[s], out.small, bases);
    }
    out.bases = bases.toArray(double[][]::new);
  }

  private void addScaled(
      double[] usual, RunningMeans before, double[] small, List<double[]> bases) {
    for (int h = 0; h < LATELY_RATES.length; h++) {
      double[] base = new double[items];
      for (int i = 0; i < items; i++) {
        double ratio = (seen.at(h)[i] + small[i]) / (before.at(h)[i] + small[i]);
        base[i] = usual[i] * (ratio < MAX_RATIO ? ratio : MAX_RATIO);
      }
      bases.add(base);
    }
    double together =
        Vectors.sum(seen.at(0)) / (Vectors.sum(before.at(0)) + 0.1 * Vectors.sum(small));
    bases.add(times(usual, Math.min(together, MAX_RATIO)));
    // The item's own level in the shape of all items together, which is steadier for a small one.
    double shape = Vectors.sum(usual) / (Vectors.sum(before.at(2)) + Forecast.TINY);
    bases.add(times(seen.at(2), Math.min(shape, 10)));
  }

  private static double[] times(double[] values, double factor) {
    double[] product = values.clone();
    Vectors.scale(product, factor);
    return product;
  }

  /** Learns from the values that are not NaN, which have the features' effects taken out. */
  void learn(long round, Forecast forecast, double[] values) {
    levels.add(values);
    seen.add(values);
    int[] phases = seasons.phases(round);
    double[] usual = new double[items];
    for (int s = 0; s < phases.length; s++) {
      for (int i = 0; i < items; i++) {
        usual[i] =
            forecast.known[i] > 0 && !Double.isNaN(values[i]) ? forecast.profiles[s][i] : values[i];
      }
      expected[s].add(usual);
      RunningMeans profile = profile(s, phases[s]);
      profile.add(values);
      pages.write(firstPages[s] + phases[s], profile::transfer);
    }
  }

  private RunningMeans profile(int season, int phase) {
    RunningMeans profile = new RunningMeans(items, PROFILE_RATES);
    pages.read(firstPages[season] + phase, profile::transfer);
    return profile;
  }

  /** The running means hold under any seasons, so they are moved apart from the rest. */
  void transferLevels(Transfer io) {
    levels.transfer(io);
  }

  void transfer(Transfer io) {
    seen.transfer(io);
    for (RunningMeans each : expected) {
      each.transfer(io);
    }
  }
}
