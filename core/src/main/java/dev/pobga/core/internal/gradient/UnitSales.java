package dev.pobga.core.internal.gradient;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.Units;
import dev.pobga.core.internal.state.Transfer;
import java.util.stream.IntStream;

/**
 * For sales of a few whole units: the chance that each of an item's first units sells, by Kaplan
 * and Meier's product of the chances that a unit sells given that the one before did.
 *
 * <p>A unit that is not stocked gives no evidence, and a part of one cannot be sent. So each chance
 * starts out high, and rises again as old trials fade, which makes the learner try the unit.
 */
final class UnitSales {
  private static final int LEVELS = 12;

  /** Sales that every unit is credited with before any trial. */
  private static final double PRIOR_SALES = 1;

  /** A half-life of about 350 blocks. */
  private static final double KEEP = 0.998;

  private final Units units;
  private final double[] tried;
  private final double[] sold;

  UnitSales(Units units, int items) {
    this.units = units;
    tried = new double[LEVELS * items];
    sold = new double[LEVELS * items];
  }

  /** Notes an item's sales. A unit that is partly sold counts in part. */
  void add(int item, double sales, double stock) {
    if (!units.covers(item)) {
      return;
    }
    double reached = sales / units.size(item);
    double stocked = Math.min(LEVELS, units.countIn(item, Math.max(stock, sales)));
    for (int level = 0; level < stocked && level <= reached + Units.ROUNDING; level++) {
      double chance = level == 0 ? 1 : Vectors.clamp(reached - level + 1, 0, 1);
      tried[item * LEVELS + level] += chance;
      sold[item * LEVELS + level] += Vectors.clamp(reached - level, 0, 1);
    }
  }

  /** What tells these units from others, under which the trials would mean something else. */
  String tag() {
    IntStream items = IntStream.range(0, units.isUniform() ? 1 : tried.length / LEVELS);
    return "units "
        + items
            .mapToLong(i -> Double.doubleToLongBits(units.size(i)))
            .reduce((a, b) -> 31 * a + b)
            .orElseThrow();
  }

  /** Whether the item has ever reported sales of a unit that it had, or none. */
  boolean knows(int item) {
    return tried[item * LEVELS] > 0;
  }

  /** Takes the item's units to be as good as untried. */
  void forget(int item) {
    System.arraycopy(sold, item * LEVELS, tried, item * LEVELS, LEVELS);
  }

  void fade() {
    Vectors.scale(tried, KEEP);
    Vectors.scale(sold, KEEP);
  }

  /** The chance that the next unit above the amount sells; NaN if that is beyond the first few. */
  double chanceAbove(int item, double amount) {
    double next = units.covers(item) ? units.countIn(item, amount) : LEVELS;
    if (next >= LEVELS) {
      return Double.NaN;
    }
    double chance = 1;
    for (int at = item * LEVELS; at <= item * LEVELS + next; at++) {
      chance *= (sold[at] + PRIOR_SALES) / (tried[at] + PRIOR_SALES);
    }
    return chance;
  }

  void transfer(Transfer io) {
    io.byItem(tried);
    io.byItem(sold);
  }
}
