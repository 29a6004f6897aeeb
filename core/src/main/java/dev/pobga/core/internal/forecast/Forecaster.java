package dev.pobga.core.internal.forecast;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.ForecastSettings;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Forecasts each item's observation. One regression combines the {@link BaseForecasts}; features
 * multiply the result; the date adjusts it; and past misses give its range. Forecasting changes
 * nothing, and learning writes its changes straight to the pages.
 */
public final class Forecaster {
  private static final long MAIN_PAGE = SeededRandom.hash("forecaster");
  private static final long FEATURES_PAGE = SeededRandom.hash("features");

  private static final long POOLED_PAGE = SeededRandom.hash("pooled");

  /** A value counts as no more than this many times the largest recent one of any item. */
  private static final double MAX_JUMP = 5;

  /** Values are squared and summed, which must not overflow. */
  private static final double HUGE = 1e60;

  private final int items;
  private final String settings;
  private final ItemPages pages;
  private final BaseForecasts bases;
  private final SharedRegression regression;
  private final FeatureEffects features;
  private final @Nullable DateEffects dates;
  private final @Nullable PooledForecasts pooled;
  private final Misses misses;
  private long rounds;
  private double largest;

  /**
   * Goes on from whatever the pages hold.
   *
   * @param featureNames gives the names of the features so far, in the order of their values
   */
  public Forecaster(Spec spec, ItemPages pages, Supplier<List<String>> featureNames) {
    ForecastSettings wanted = requireNonNull(spec.forecast());
    Seasons seasons = new Seasons(spec.algorithm().every(), wanted.seasons());
    items = spec.items().size();
    this.pages = pages;
    settings = seasons.name();
    bases = new BaseForecasts(items, seasons, pages);
    regression =
        new SharedRegression(
            items,
            bases.count(),
            1.0 / bases.count(),
            new SharedRegression.Memory(0.998, 4),
            new SharedRegression.Memory(0.97, 2));
    features = new FeatureEffects(items);
    dates = seasons.hasDates() ? new DateEffects(items, pages) : null;
    misses = new Misses(items);
    pages.read(MAIN_PAGE, this::transfer);
    pages.read(FEATURES_PAGE, features::transfer);
    pooled =
        wanted.pool()
            ? new PooledForecasts(spec.items(), wanted.siblings(), seasons, featureNames)
            : null;
    if (pooled != null) {
      pages.read(POOLED_PAGE, pooled::transfer);
    }
  }

  /** Whether the page holds one date's misses, which can be left out where space is short. */
  public static boolean isDatePage(long number) {
    return DateEffects.isPage(number);
  }

  /**
   * Forecasts a round.
   *
   * @param given each feature's values by item, with NaN where none was given
   */
  public Forecast predict(long round, List<double[]> given) {
    Forecast out = new Forecast(items);
    out.settings = settings;
    bases.predict(round, out);
    features.predict(given, rounds, out);
    double[] stacked = regression.predict(out.bases);
    for (int i = 0; i < items; i++) {
      out.stacked[i] = stacked[i] > 0 ? stacked[i] : 0;
      out.mean[i] = out.beforeDates(i);
    }
    if (dates != null) {
      dates.predict(round, out);
    }
    double average = Vectors.dot(out.mean, out.known) / Math.max(1, Vectors.sum(out.known));
    for (int i = 0; i < items; i++) {
      out.mean[i] = out.known[i] > 0 ? out.mean[i] : average;
    }
    if (pooled != null) {
      pooled.predict(round, given, out);
    }
    misses.predict(out);
    return out;
  }

  /** What the siblings expect of each item beside the others, in a round that was just forecast. */
  public double @Nullable [] proportions(Forecast forecast) {
    return pooled == null ? null : pooled.proportions(forecast);
  }

  /** Whether the forecast was made under these seasons, and so can be learnt from. */
  public boolean made(Forecast forecast) {
    return forecast.settings.equals(settings);
  }

  /**
   * Learns from a round, and returns the observation that it took the round to have had.
   *
   * @param values each item's value, or NaN where there is none
   * @param stock if the values are sales, what each item had; otherwise null
   */
  public double[] learn(long round, Forecast forecast, double[] values, double @Nullable [] stock) {
    double[] observed = complete(forecast, values, stock);
    // The regressions learn only from items that had a forecast of their own and some evidence.
    double[] evidence = new double[items];
    double[] plain = new double[items];
    double[] plainEvidence = new double[items];
    for (int i = 0; i < items; i++) {
      boolean telling = forecast.known[i] > 0 && (stock == null || stock[i] > 0);
      evidence[i] = telling ? Math.max(0, observed[i]) : Double.NaN;
      plain[i] = Math.max(0, observed[i]) / forecast.factor[i];
      plainEvidence[i] = evidence[i] / forecast.factor[i];
    }
    features.learn(forecast, evidence, bases.sizes(), rounds);
    if (forecast.isInformed()) {
      regression.learn(forecast.bases, forecast.stacked, plainEvidence, forecast.small);
      misses.learn(forecast, evidence);
      if (dates != null) {
        dates.learn(round, forecast, evidence);
      }
    }
    if (pooled != null) {
      double[] told = new double[items];
      Arrays.setAll(
          told, i -> stock == null || stock[i] > 0 ? Math.max(0, observed[i]) : Double.NaN);
      pooled.learn(round, forecast, told);
      pages.write(POOLED_PAGE, pooled::transfer);
    }
    bases.learn(round, forecast, plain);
    rounds++;
    pages.write(MAIN_PAGE, this::transfer);
    if (!features.isEmpty()) {
      pages.write(FEATURES_PAGE, features::transfer);
    }
    return observed;
  }

  /** Clips outliers, and fills in the demand behind each sell-out. */
  private double[] complete(Forecast forecast, double[] values, double @Nullable [] stock) {
    Distribution distribution = stock == null ? null : new Distribution(forecast, true);
    double limit = largest > 0 ? Math.min(HUGE, MAX_JUMP * largest) : HUGE;
    double[] observed = values.clone();
    largest *= 0.999;
    for (int i = 0; i < items; i++) {
      if (Double.isNaN(values[i])) {
        continue;
      }
      boolean soldOut = stock != null && values[i] >= stock[i] * (1 - 1e-6);
      if (!soldOut || values[i] == Math.rint(values[i])) {
        misses.noteSeen(values[i]);
      }
      if (distribution != null && soldOut) {
        // An item that had nothing tells nothing. Its forecast creeps up, so that it is tried
        // again.
        observed[i] =
            values[i] > 0
                ? distribution.beyond(i, Math.min(values[i], HUGE), rounds)
                : forecast.isInformed() ? forecast.mean[i] + forecast.small[i] : Double.NaN;
      }
      if (!Double.isNaN(observed[i])) {
        observed[i] = Vectors.clamp(observed[i], -limit, limit);
        largest = Math.max(largest, Math.abs(observed[i]));
      }
    }
    return observed;
  }

  private void transfer(Transfer io) {
    rounds = io.whole(rounds);
    largest = io.number(largest);
    bases.transferLevels(io);
    misses.transfer(io);
    io.section(
        settings,
        same -> {
          bases.transfer(same);
          regression.transfer(same);
          if (dates != null) {
            dates.transfer(same);
          }
        });
  }
}
