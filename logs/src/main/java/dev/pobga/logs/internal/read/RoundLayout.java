package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.LogOptions.Holds;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where a round's numbers lie in one flat array: each item's value, and after it what it had if the
 * log says. A wide log of totals has no value by item, so there it is the spends and then the
 * total.
 *
 * @param items how many items there are
 * @param holds what the values are
 * @param hasSpent whether the log says what was spent
 * @param wide whether it has a column for each item
 * @param timed whether rounds carry their time
 */
record RoundLayout(int items, Holds holds, boolean hasSpent, boolean wide, boolean timed) {
  /** {@code dated} asks for times whatever the options say of zones and periods. */
  static RoundLayout of(int items, LogOptions options, boolean dated) {
    boolean timed =
        dated || (options.timezone() != null && options.time() != null && options.period() == null);
    return new RoundLayout(
        items, options.holds(), options.spent() != null, options.item() == null, timed);
  }

  RoundLayout withItems(int count) {
    return new RoundLayout(count, holds, hasSpent, wide, timed);
  }

  private boolean totalComesLast() {
    return wide && holds == Holds.TOTALS;
  }

  /** How many slots each item has. */
  int stride() {
    return hasSpent && !totalComesLast() ? 2 : 1;
  }

  int width() {
    return totalComesLast() ? (hasSpent ? items : 0) + 1 : items * stride();
  }

  /** What the slot holds when the log gives nothing for it. */
  double blank(int slot) {
    boolean isValue = totalComesLast() ? slot == width() - 1 : slot % stride() == 0;
    return isValue && holds != Holds.AMOUNTS ? Double.NaN : 0;
  }

  /** The round, or null if it lacks its total. */
  @Nullable Round round(
      double[] flat, long key, @Nullable String agent, long line, @Nullable Outlook outlook) {
    double[] values = stride() == 1 ? flat : pick(flat, 0);
    double[] spent =
        !hasSpent ? null : totalComesLast() ? Arrays.copyOf(flat, items) : pick(flat, 1);
    if (holds == Holds.TOTALS) {
      double[] parts = totalComesLast() ? new double[] {flat[width() - 1]} : values;
      values =
          Arrays.stream(parts).filter(part -> !Double.isNaN(part)).reduce(Double::sum).stream()
              .toArray();
    }
    Long time = timed ? Math.floorDiv(key, 1000) : null;
    return values.length == 0 ? null : new Round(values, spent, time, agent, line, outlook);
  }

  private double[] pick(double[] flat, int offset) {
    double[] picked = new double[items];
    Arrays.setAll(picked, i -> flat[2 * i + offset]);
    return picked;
  }
}
