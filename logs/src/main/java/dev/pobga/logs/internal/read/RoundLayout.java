package dev.pobga.logs.internal.read;

import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.LogOptions.Holds;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where a round's numbers lie in one flat array: each item's value, and after it what it had and
 * what was planned for it, if the log says. A wide log of totals has no value by item, so there it
 * is the spends, the budgets and then the total.
 *
 * @param items how many items there are
 * @param holds what the values are
 * @param hasSpent whether the log says what was spent
 * @param hasPlanned whether it also says what was planned
 * @param wide whether it has a column for each item
 * @param timed whether rounds carry their time
 */
record RoundLayout(
    int items, Holds holds, boolean hasSpent, boolean hasPlanned, boolean wide, boolean timed) {
  /** {@code dated} asks for times whatever the options say of zones and periods. */
  static RoundLayout of(int items, LogOptions options, boolean dated) {
    boolean timed =
        dated || (options.timezone() != null && options.time() != null && options.period() == null);
    return new RoundLayout(
        items,
        options.holds(),
        options.spent() != null,
        options.planned() != null,
        options.item() == null,
        timed);
  }

  RoundLayout withItems(int count) {
    return new RoundLayout(count, holds, hasSpent, hasPlanned, wide, timed);
  }

  boolean totalComesLast() {
    return wide && holds == Holds.TOTALS;
  }

  /** How many numbers an item has beside its value. */
  private int extras() {
    return (hasSpent ? 1 : 0) + (hasPlanned ? 1 : 0);
  }

  /** How many slots each item has. */
  int stride() {
    return totalComesLast() ? 1 : 1 + extras();
  }

  int width() {
    return totalComesLast() ? extras() * items + 1 : items * stride();
  }

  boolean isSpent(int slot) {
    return hasSpent && (totalComesLast() ? slot < items : slot % stride() == 1);
  }

  /** The slot of the outcome that the spend in this slot earned. */
  int outcomeOf(int spent) {
    return totalComesLast() ? width() - 1 : spent - 1;
  }

  /** What the slot holds when the log gives nothing for it. */
  double blank(int slot) {
    return holds == Holds.AMOUNTS || isSpent(slot) ? 0 : Double.NaN;
  }

  /** The round's values, which are none if it lacks its total. */
  double[] values(double[] flat) {
    double[] values = stride() == 1 ? flat : pick(flat, 0);
    if (holds != Holds.TOTALS) {
      return values;
    }
    double[] parts = totalComesLast() ? new double[] {flat[width() - 1]} : values;
    return Arrays.stream(parts).filter(part -> !Double.isNaN(part)).reduce(Double::sum).stream()
        .toArray();
  }

  double @Nullable [] spent(double[] flat) {
    return hasSpent ? pick(flat, 1) : null;
  }

  double @Nullable [] planned(double[] flat) {
    return hasPlanned ? pick(flat, 2) : null;
  }

  private double[] pick(double[] flat, int offset) {
    if (totalComesLast()) {
      return Arrays.copyOfRange(flat, (offset - 1) * items, offset * items);
    }
    int stride = stride();
    double[] picked = new double[items];
    for (int i = 0; i < items; i++) {
      picked[i] = flat[stride * i + offset];
    }
    return picked;
  }
}
