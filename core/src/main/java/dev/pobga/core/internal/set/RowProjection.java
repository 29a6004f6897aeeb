package dev.pobga.core.internal.set;

import dev.pobga.core.internal.Vectors;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The point within bounds and linear constraints that is nearest a target, by Hildreth's method:
 * each constraint in turn takes the price at which it just holds. Where constraints are few that
 * settles in a few sweeps, for far less than an LP. The caller has to check the answer, since the
 * sweeps are counted.
 */
final class RowProjection {
  private static final int MAX_SWEEPS = 300;
  private static final int MAX_STEPS = 60;

  /** A sum this near its limit, relative to the size of its terms, is at the limit. */
  private static final double SETTLED = 1e-12;

  private final double[] metric;
  private final double[] low;
  private final double[] high;

  /** The target as the prices move it, before the bounds apply. */
  private final double[] moved;

  private RowProjection(double[] target, double[] metric, double[] low, double[] high) {
    this.metric = metric;
    this.low = low;
    this.high = high;
    moved = target.clone();
  }

  /** The nearest point in the norm {@code sum(u^2 / metric)}, or as far as the sweeps got. */
  static double[] of(
      List<Constraint> rows, double[] target, double[] metric, double[] low, double[] high) {
    RowProjection projection = new RowProjection(target, metric, low, high);
    double[] prices = new double[rows.size()];
    boolean changed = true;
    for (int sweep = 0; sweep < MAX_SWEEPS && changed; sweep++) {
      changed = false;
      for (int c = 0; c < prices.length; c++) {
        double step = projection.step(rows.get(c), prices[c]);
        projection.move(rows.get(c), step);
        prices[c] += step;
        changed |= step != 0;
      }
    }
    return projection.point();
  }

  /**
   * The same in one sweep, for sums of costs over nested groups. From the innermost out, each limit
   * becomes a bound on each of its items: the amount that the item has where that limit is just
   * met.
   */
  static double[] ofNested(
      List<Constraint> rows, double[] target, double[] metric, double[] low, double[] high) {
    RowProjection projection = new RowProjection(target, metric, low.clone(), high.clone());
    for (Constraint row :
        rows.stream().sorted(Comparator.comparingInt(one -> one.items().length)).toList()) {
      if (row.sum(projection.high) > row.max()) {
        projection.bound(row, row.max(), projection.high);
      }
      if (row.sum(projection.low) < row.min()) {
        projection.bound(row, row.min(), projection.low);
      }
    }
    return projection.point();
  }

  private void bound(Constraint row, double goal, double[] bounds) {
    double step = stepTo(row, goal);
    for (int k = 0; k < row.items().length; k++) {
      int i = row.items()[k];
      bounds[i] = Vectors.clamp(moved[i] + step * row.weights()[k] * metric[i], low[i], high[i]);
    }
  }

  private double[] point() {
    return IntStream.range(0, moved.length)
        .mapToDouble(i -> Vectors.clamp(moved[i], low[i], high[i]))
        .toArray();
  }

  /** The change of a row's price that meets it. A positive price holds the sum up at its min. */
  private double step(Constraint row, double price) {
    double unpriced = sum(row, -price);
    double goal = Vectors.clamp(unpriced, row.min(), row.max());
    return goal == unpriced ? -price : stepTo(row, goal);
  }

  /** The change of price that brings a row's sum to the goal, or as near as the bounds allow. */
  private double stepTo(Constraint row, double goal) {
    // Beyond these two steps every item is at a bound.
    double least = 0;
    double most = 0;
    double size = 0;
    for (int k = 0; k < row.items().length; k++) {
      int i = row.items()[k];
      double rate = row.weights()[k] * metric[i];
      if (rate != 0 && low[i] < high[i]) {
        double toLow = (low[i] - moved[i]) / rate;
        double toHigh = (high[i] - moved[i]) / rate;
        least = Math.min(least, Math.min(toLow, toHigh));
        most = Math.max(most, Math.max(toLow, toHigh));
      }
      size += Math.abs(row.weights()[k] * Vectors.clamp(moved[i], low[i], high[i]));
    }
    if (goal >= sum(row, most)) {
      return most;
    }
    if (goal <= sum(row, least)) {
      return least;
    }
    double step = 0;
    for (int n = 0; n < MAX_STEPS; n++) {
      double missing = goal - sum(row, step);
      if (Math.abs(missing) <= SETTLED * Math.max(size, Math.abs(goal))) {
        break;
      }
      least = missing > 0 ? step : least;
      most = missing > 0 ? most : step;
      // Newton's step is exact within one straight piece of the sum, and halving finds the piece.
      double next = step + missing / slope(row, step);
      step = next > least && next < most ? next : (least + most) / 2;
    }
    return step;
  }

  private double sum(Constraint row, double step) {
    double sum = 0;
    for (int k = 0; k < row.items().length; k++) {
      int i = row.items()[k];
      double weight = row.weights()[k];
      sum += weight * Vectors.clamp(moved[i] + step * weight * metric[i], low[i], high[i]);
    }
    return sum;
  }

  private double slope(Constraint row, double step) {
    double slope = 0;
    for (int k = 0; k < row.items().length; k++) {
      int i = row.items()[k];
      double rate = row.weights()[k] * metric[i];
      double amount = moved[i] + step * rate;
      slope += amount > low[i] && amount < high[i] ? row.weights()[k] * rate : 0;
    }
    return slope;
  }

  private void move(Constraint row, double step) {
    for (int k = 0; step != 0 && k < row.items().length; k++) {
      moved[row.items()[k]] += step * row.weights()[k] * metric[row.items()[k]];
    }
  }
}
