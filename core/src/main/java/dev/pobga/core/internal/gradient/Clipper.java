package dev.pobga.core.internal.gradient;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;

/**
 * Clips an outlying gradient to ten times the ordinary size, so that one cannot freeze the step.
 *
 * <p>The ordinary size is the median of the recent non-zero norms, taken before clipping, so a
 * lasting change of scale gets through after a few events. An item that rarely moves but is large
 * whenever it does is no outlier either: what it reached both of its last two times is ordinary.
 */
final class Clipper {
  private static final double OUTLIER_RATIO = 10;
  private static final int RECENT = 15;

  private final double[] cost;
  private final double[] norms = new double[RECENT];
  private final double[] sorted = new double[RECENT];
  private final double[] perMoney;

  /** Each item's last two non-zero sizes. */
  private final double[] lastTwo;

  private long seen;
  private long clipped;

  Clipper(double[] cost) {
    this.cost = cost;
    perMoney = new double[cost.length];
    lastTwo = new double[2 * cost.length];
  }

  long clipped() {
    return clipped;
  }

  /** Whether enough gradients have come for the median to pass over one outlier. */
  boolean isOutlierChecked() {
    return seen == 0 || seen >= 3;
  }

  /** Whether the first gradients, which nothing came before, are still among the recent ones. */
  boolean holdsFirstGradients() {
    return seen > 0 && seen <= RECENT;
  }

  /** Clips an event's gradient in place, and remembers its size. */
  void clipEvent(double[] gradient) {
    clipEvent(gradient, Items.EVERY_POSITION, gradient.length);
  }

  /**
   * The same for a gradient whose first few entries are of these items, and which has no others.
   */
  void clipEvent(double[] gradient, int[] items, int count) {
    double norm = normPerMoney(gradient, items, count);
    if (norm == 0) {
      return;
    }
    if (clip(gradient, count, norm)) {
      clipped++;
    }
    norms[(int) (seen++ % RECENT)] = norm;
    for (int k = 0; k < count; k++) {
      if (perMoney[k] != 0) {
        lastTwo[2 * items[k] + 1] = lastTwo[2 * items[k]];
        lastTwo[2 * items[k]] = Math.abs(perMoney[k]);
      }
    }
  }

  /**
   * Clips a mean of gradients, which is an outlier if an outlying event came before any ordinary
   * ones.
   *
   * @return whether it was an outlier
   */
  boolean clipMean(double[] mean) {
    return clip(mean, mean.length, normPerMoney(mean, Items.EVERY_POSITION, mean.length));
  }

  /** The ordinary size, or zero before the first non-zero gradient. */
  double scale() {
    int count = (int) Math.min(seen, RECENT);
    if (count == 0) {
      return 0;
    }
    System.arraycopy(norms, 0, sorted, 0, count);
    Arrays.sort(sorted, 0, count);
    double scale = sorted[(count - 1) / 2];
    for (int i = 0; i < perMoney.length; i++) {
      scale = Math.max(scale, Math.min(lastTwo[2 * i], lastTwo[2 * i + 1]));
    }
    return scale;
  }

  /** No more than {@link #scale}, and much quicker to find. */
  double leastScale() {
    double least = norms[0];
    for (int k = 1, count = (int) Math.min(seen, RECENT); k < count; k++) {
      least = norms[k] < least ? norms[k] : least;
    }
    return least;
  }

  private boolean clip(double[] gradient, int count, double norm) {
    double limit = isFarAboveMedian(norm) ? OUTLIER_RATIO * scale() : norm;
    if (norm <= limit) {
      return false;
    }
    for (int i = 0; i < count; i++) {
      gradient[i] = gradient[i] / norm * limit;
    }
    return true;
  }

  /** A test that spares ordinary events the sort. */
  private boolean isFarAboveMedian(double norm) {
    int count = (int) Math.min(seen, RECENT);
    int below = 0;
    for (int k = 0; k < count; k++) {
      below += OUTLIER_RATIO * norms[k] < norm ? 1 : 0;
    }
    return count > 0 && 2 * below >= count;
  }

  private double normPerMoney(double[] gradient, int[] items, int count) {
    for (int k = 0; k < count; k++) {
      perMoney[k] = gradient[k] / cost[items[k]];
    }
    return Vectors.norm(perMoney, count);
  }

  void transfer(Transfer io) {
    io.numbers(norms);
    io.byItem(lastTwo);
    seen = io.whole(seen);
    clipped = io.whole(clipped);
  }
}
