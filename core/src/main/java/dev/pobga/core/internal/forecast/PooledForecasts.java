package dev.pobga.core.internal.forecast;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.Siblings;
import dev.pobga.core.internal.state.Transfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Mixes a learner's own forecast with some that rest on its {@link Siblings}. These take the level
 * from the learner's own rounds. They differ in whether they use the siblings' season and effects,
 * in how long they trust the siblings' sizes of the items, and in whether they follow the last few
 * rounds. Each forecast is weighed by its recent errors, so siblings that are unlike lose their
 * say.
 */
final class PooledForecasts {
  /** How many of an item's own rounds the siblings' size for it counts as. */
  private static final double[] TRUST = {0.5, 4, 32};

  private static final double[] RATES = RunningMeans.rates(32, 2);

  /** How much the own forecast weighs beside the others' mix, before either has missed. */
  private static final double OWN_PRIOR = 0.25;

  /** An item's own forecast has its full weight once it has had this many rounds. */
  private static final double YOUNG_ROUNDS = 28;

  /** No phase is taken to have no demand at all, as the learner's own may have some. */
  private static final double LEAST_SHAPE = 0.02;

  private final Siblings siblings;
  private final boolean isSeeded;
  private final Seasons seasons;
  private final Supplier<List<String>> featureNames;
  private final int items;
  private final double[] sizes;

  /** Each item's season, which is empty if the siblings had none or another. */
  private final double[][] shapes;

  // Each item's values, and what the siblings' season and effects multiplied them by.
  private final RunningMeans seen;
  private final RunningMeans shaped;

  /** Those of each forecast from the siblings, one round ahead. */
  private final ForecastErrors amongPooled = new ForecastErrors(2 * TRUST.length * 2);

  /** Those of the learner's own forecast and of the others' mix, as they were when planned on. */
  private final ForecastErrors againstOwn = new ForecastErrors(2);

  PooledForecasts(
      Items names, @Nullable Siblings given, Seasons seasons, Supplier<List<String>> featureNames) {
    siblings = given == null ? Siblings.NONE : given;
    isSeeded = given != null;
    this.seasons = seasons;
    this.featureNames = featureNames;
    items = names.size();
    sizes = new double[items];
    shapes = new double[items][];
    for (int i = 0; i < items; i++) {
      double[] own = siblings.items().getOrDefault(names.name(i), new double[] {1});
      double[] shape = own.length > 1 ? Arrays.copyOfRange(own, 1, own.length) : siblings.season();
      sizes[i] = own[0];
      shapes[i] = shape.length == seasons.longest() ? shape : new double[0];
    }
    seen = new RunningMeans(items, RATES);
    shaped = new RunningMeans(items, RATES);
  }

  /** What the siblings expect of each item beside the others; null if they have said nothing. */
  double @Nullable [] proportions(Forecast forecast) {
    double[] proportions = new double[items];
    Arrays.setAll(proportions, i -> sizes[i] * forecast.shaping[i]);
    return isSeeded ? proportions : null;
  }

  /** Replaces the forecast's mean by the mix, and keeps what that was made from. */
  void predict(long round, List<double[]> features, Forecast out) {
    out.shaping = shaping(round, features);
    if (!isSeeded || !out.isInformed()) {
      return;
    }
    double[] pooled = new double[items];
    double[][] each = forecasts(out.shaping);
    double[] weights = amongPooled.likelihoods();
    for (int k = 0; k < each.length; k++) {
      Vectors.addScaled(pooled, weights[k] / Vectors.sum(weights), each[k]);
    }
    out.candidates = new double[][] {out.mean.clone(), pooled};
    double[] odds = againstOwn.likelihoods();
    double ownWeight = OWN_PRIOR * odds[0] / (OWN_PRIOR * odds[0] + odds[1]);
    double oldest = 1;
    for (int i = 0; i < items; i++) {
      oldest = Vectors.clamp(seen.count(i), oldest, YOUNG_ROUNDS);
    }
    for (int i = 0; i < items; i++) {
      // The errors are mostly those of the older items, and say little of a younger one's forecast.
      double own = ownWeight * Math.min(1, seen.count(i) / oldest);
      out.mean[i] = own * out.mean[i] + (1 - own) * pooled[i];
    }
  }

  private double[][] forecasts(double[] shaping) {
    List<double[]> all = new ArrayList<>();
    double[] ones = Vectors.filled(items, 1);
    for (double trust : TRUST) {
      addPair(trust, shaped.at(0), shaped.at(1), shaping, all);
      addPair(trust, ones, ones, ones, all);
    }
    return all.toArray(double[][]::new);
  }

  private double[] shaping(long round, List<double[]> features) {
    double[] exponents = new double[items];
    for (int k = 0; k < features.size(); k++) {
      Siblings.Effect effect = siblings.features().get(featureNames.get().get(k));
      for (int i = 0; effect != null && i < items; i++) {
        double value = features.get(k)[i];
        exponents[i] += Double.isNaN(value) ? 0 : effect.slope() * (value - effect.ordinary());
      }
    }
    int phase = seasons.longestPhase(round);
    double[] shaping = new double[items];
    for (int i = 0; i < items; i++) {
      double season = shapes[i].length == 0 ? 1 : Math.max(LEAST_SHAPE, shapes[i][phase]);
      shaping[i] = season * PooledEffects.factor(exponents[i]);
    }
    return shaping;
  }

  /**
   * Adds a forecast at the usual level, and one at that of the last few rounds.
   *
   * @param usual what each item's values were multiplied by, on average
   * @param lately the same for the last few rounds
   * @param now the same for the round that is forecast
   */
  private void addPair(
      double trust, double[] usual, double[] lately, double[] now, List<double[]> all) {
    double[] counts = new double[items];
    double allSeen = 0;
    double allExpected = Forecast.TINY;
    for (int i = 0; i < items; i++) {
      counts[i] = Math.min(seen.count(i), 2 / RATES[0]);
      allSeen += counts[i] * seen.at(0)[i];
      allExpected += counts[i] * usual[i] * sizes[i];
    }
    double[] steady = new double[items];
    double expectedLately = Forecast.TINY;
    for (int i = 0; i < items; i++) {
      double size =
          (counts[i] * seen.at(0)[i] + trust * sizes[i] * allSeen / allExpected)
              / (counts[i] * usual[i] + trust);
      steady[i] = size * now[i];
      expectedLately += counts[i] > 0 ? size * lately[i] : 0;
    }
    double[] following = steady.clone();
    Vectors.scale(following, Math.min(4, Vectors.sum(seen.at(1)) / expectedLately));
    all.add(steady);
    all.add(following);
  }

  /** Learns from the values that are not NaN. */
  void learn(long round, Forecast forecast, double[] values) {
    double[] shaping = shaping(round, List.of());
    for (int i = 0; i < items; i++) {
      // A forecast that was made before an item joined has 0 for it.
      boolean isKept = forecast.shaping.length > 0 && forecast.shaping[i] > 0;
      shaping[i] = Double.isNaN(values[i]) ? Double.NaN : isKept ? forecast.shaping[i] : shaping[i];
    }
    double[] told = new double[items];
    Arrays.setAll(told, i -> seen.count(i) > 0 ? values[i] : Double.NaN);
    if (isSeeded) {
      amongPooled.add(forecasts(shaping), told);
    }
    if (forecast.candidates.length > 0) {
      Arrays.setAll(told, i -> forecast.known[i] > 0 ? values[i] : Double.NaN);
      againstOwn.add(forecast.candidates, told);
    }
    seen.add(values);
    shaped.add(shaping);
  }

  void transfer(Transfer io) {
    seen.transfer(io);
    shaped.transfer(io);
    amongPooled.transfer(io);
    againstOwn.transfer(io);
  }
}
