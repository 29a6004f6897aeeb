package dev.pobga.core.internal.forecast;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.Transfer;

/**
 * One round's forecast. It keeps what it was made from, so that the round can be learnt from
 * however much later it is reported. All vectors go by item.
 */
public final class Forecast {
  /** Keeps divisions finite where all is zero. It is far below any amount that a spec allows. */
  static final double TINY = 1e-60;

  /** The settings that it was made under. It cannot be learnt from under others. */
  String settings = "";

  /** 1 where the item had been seen. Any other is forecast as an average item. */
  final double[] known;

  /** An amount that is negligible for the item. Adding it keeps ratios sound near zero. */
  final double[] small;

  double[][] bases = {};

  /** For each season, the usual value at the round's phase. */
  double[][] profiles = {};

  /** The bases as the regression combines them. */
  final double[] stacked;

  /** What the features multiply that by. */
  final double[] factor;

  // For each feature: its values, how unusual they are, and the logarithm of their effect.
  double[][] features = {};
  double[][] surprises = {};
  double[][] effects = {};

  /** What earlier years suggest adding on this date. */
  double[][] dateInputs = {};

  /** With a pool, what the siblings' season and effects multiply each item by; otherwise empty. */
  double[] shaping = {};

  /** Where the mean is a mix, the learner's own forecast and then that from its siblings. */
  double[][] candidates = {};

  final double[] mean;

  /** The usual size of a miss, on a square-root scale. */
  final double[] scale;

  /** Evenly spaced quantiles of a miss over its scale. All items share them. */
  double[] shape = {0, 0};

  /** Where the observation is a small count, its variance over its mean; otherwise 0. */
  final double[] dispersion;

  public Forecast(int items) {
    known = new double[items];
    small = Vectors.filled(items, TINY);
    stacked = new double[items];
    factor = Vectors.filled(items, 1);
    mean = new double[items];
    scale = new double[items];
    dispersion = new double[items];
  }

  /** Whether any round had been seen. If not, every mean is 0 and says nothing. */
  public boolean isInformed() {
    return Vectors.sum(known) > 0;
  }

  /** The expected observation. Callers must not change it. */
  public double[] mean() {
    return mean;
  }

  public double[] small() {
    return small;
  }

  /** How many features it was made from. */
  public int featureCount() {
    return effects.length;
  }

  /** What a feature multiplied the item's forecast by, against the feature's ordinary value. */
  public double featureEffect(int feature, int item) {
    return StrictMath.exp(effects[feature][item]);
  }

  /** What the same date in earlier years multiplied it by. */
  public double dateEffect(int item) {
    return known[item] > 0 && beforeDates(item) > 0 ? own(item) / beforeDates(item) : 1;
  }

  /** What the siblings multiplied it by. */
  public double siblingsEffect(int item) {
    return own(item) > 0 && mean[item] > 0 ? mean[item] / own(item) : 1;
  }

  /** The mean by the learner's own rounds alone. */
  double own(int item) {
    return candidates.length == 0 ? mean[item] : candidates[0][item];
  }

  double beforeDates(int item) {
    return stacked[item] * factor[item];
  }

  public void transfer(Transfer io) {
    settings = io.text(settings);
    for (double[] vector :
        new double[][] {known, small, stacked, factor, mean, scale, dispersion}) {
      io.byItem(vector);
    }
    shape = io.vector(shape);
    bases = io.rowsByItem(bases, mean.length);
    profiles = io.rowsByItem(profiles, mean.length);
    features = io.rowsByItem(features, mean.length);
    surprises = io.rowsByItem(surprises, mean.length);
    effects = io.rowsByItem(effects, mean.length);
    dateInputs = io.rowsByItem(dateInputs, mean.length);
    if (io.flag(shaping.length > 0)) {
      shaping = shaping.length > 0 ? shaping : new double[mean.length];
      io.byItem(shaping);
      candidates = io.rowsByItem(candidates, mean.length);
    }
  }
}
