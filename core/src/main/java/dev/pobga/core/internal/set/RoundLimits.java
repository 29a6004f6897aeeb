package dev.pobga.core.internal.set;

import dev.pobga.core.internal.Vectors;
import java.util.Arrays;

/**
 * Limits that replace a set's own for one round. NaN stands for a limit that is not replaced.
 *
 * @param total the total
 * @param min each item's floor
 * @param max each item's cap
 */
public record RoundLimits(double total, double[] min, double[] max) {
  public static RoundLimits ofTotal(double total, int items) {
    double[] none = Vectors.filled(items, Double.NaN);
    return new RoundLimits(total, none, none);
  }

  /** These limits with another total, unless that is NaN. */
  public RoundLimits withTotal(double other) {
    return Double.isNaN(other) ? this : new RoundLimits(other, min, max);
  }

  public boolean isEmpty() {
    return Double.isNaN(total) && !hasBounds();
  }

  /** Whether any item's floor or cap is replaced. */
  public boolean hasBounds() {
    for (int i = 0; i < min.length; i++) {
      if (!Double.isNaN(min[i]) || !Double.isNaN(max[i])) {
        return true;
      }
    }
    return false;
  }

  /** Whether the item can be given nothing at all. */
  public boolean closes(int item) {
    return total == 0 || max[item] == 0;
  }

  public double totalOr(double own) {
    return Double.isNaN(total) ? own : total;
  }

  /** The floors in force, given the set's own. Closing an item lifts the set's floor on it. */
  public double[] minOr(double[] own) {
    double[] floors = new double[own.length];
    Arrays.setAll(floors, i -> !Double.isNaN(min[i]) ? min[i] : closes(i) ? 0 : own[i]);
    return floors;
  }

  public double[] maxOr(double[] own) {
    double[] caps = new double[own.length];
    Arrays.setAll(caps, i -> closes(i) ? 0 : Double.isNaN(max[i]) ? own[i] : max[i]);
    return caps;
  }

  public boolean isSameAs(RoundLimits other) {
    return Double.compare(total, other.total) == 0
        && Arrays.equals(min, other.min)
        && Arrays.equals(max, other.max);
  }
}
