package dev.pobga.core.internal.forecast;

import java.util.Arrays;

/** The values that a forecast allows each item, as quantiles. */
public final class Distribution {
  private static final int MAX_COUNT = 32;
  private static final double NEARLY_ALL = 0.999;

  /** A logistic distribution's scale over its mean absolute deviation. */
  private static final double LOGISTIC = 0.72;

  private final Forecast forecast;
  private final double[] roots;

  /** For an item that is a small count, the chance of each count or fewer; otherwise empty. */
  private final double[][] cumulative;

  private boolean hasCounts;

  /**
   * Lays past misses over the forecast.
   *
   * @param counts whether small counts take whole values, from a negative binomial distribution
   */
  public Distribution(Forecast forecast, boolean counts) {
    this.forecast = forecast;
    roots = new double[forecast.mean.length];
    cumulative = new double[roots.length][];
    Arrays.fill(cumulative, new double[0]);
    for (int i = 0; i < roots.length; i++) {
      roots[i] = Math.sqrt(forecast.mean[i]);
      if (counts && forecast.dispersion[i] > 0) {
        cumulative[i] =
            negativeBinomial(forecast.mean[i] + 0.1 * forecast.small[i], forecast.dispersion[i]);
        hasCounts = true;
      }
    }
  }

  private static double[] negativeBinomial(double mean, double dispersion) {
    double[] sums = new double[MAX_COUNT];
    double size = mean / (dispersion - 1);
    double failure = 1 - 1 / dispersion;
    double chance = StrictMath.exp(-size * StrictMath.log(dispersion));
    sums[0] = chance;
    int count = 1;
    for (; count < MAX_COUNT && (count < 2 || sums[count - 1] < NEARLY_ALL); count++) {
      chance *= (size + count - 1) / count * failure;
      sums[count] = sums[count - 1] + chance;
    }
    return Arrays.copyOf(sums, count);
  }

  public boolean hasCounts() {
    return hasCounts;
  }

  /** The value that the item stays at or below with this chance. */
  public double quantile(int item, double chance) {
    double[] sums = cumulative[item];
    if (sums.length > 0) {
      int count = 0;
      while (count < sums.length - 1 && sums[count] < Math.min(chance, NEARLY_ALL)) {
        count++;
      }
      return count;
    }
    double[] shape = forecast.shape;
    double place = chance * (shape.length - 1);
    int below = Math.min((int) place, shape.length - 2);
    double miss = shape[below] + (place - below) * (shape[below + 1] - shape[below]);
    double root = roots[item] + forecast.scale[item] * miss;
    return root > 0 ? root * root : 0;
  }

  /** The chance that the item's value is above the amount. */
  public double chanceAbove(int item, double amount) {
    double low = 0;
    double high = 1;
    if (quantile(item, 1) <= amount || quantile(item, 0) > amount) {
      return quantile(item, 0) > amount ? 1 : 0;
    }
    for (int halved = 0; halved < 12; halved++) {
      double middle = (low + high) / 2;
      if (quantile(item, middle) > amount) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return 1 - (low + high) / 2;
  }

  /**
   * The expected demand, given that it reached the stock. Misses that were filled in would only
   * confirm their own shape, so this takes a logistic one, and of the past only its scale.
   *
   * @param rounds how many rounds the scale rests on; with few, a sell-out may hide much more
   */
  double beyond(int item, double stock, long rounds) {
    double[] sums = cumulative[item];
    int least = (int) Math.min(MAX_COUNT, Math.ceil(stock));
    if (least > 0 && least < sums.length - 1) {
      double sum = 0;
      for (int count = least; count < sums.length; count++) {
        sum += count * (sums[count] - sums[count - 1]);
      }
      return sum / (sums[sums.length - 1] - sums[least - 1]);
    }
    double root = Math.sqrt(stock);
    double scale = LOGISTIC * (forecast.scale[item] + 0.3 * root / (double) Math.max(1, rounds));
    double place = Math.min(30, (root - roots[item]) / scale);
    if (place < -30) {
      return forecast.mean[item];
    }
    double odds = StrictMath.exp(place);
    double expected = root + scale * (1 + odds) * StrictMath.log1p(1 / odds);
    return Math.max(expected * expected, sums.length > 0 ? Math.ceil(stock) : 0);
  }
}
