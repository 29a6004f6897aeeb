package dev.pobga.core.internal.set;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The amount that each item's plans are whole multiples of. An item may have none. */
public final class Units {
  /** The most units of one item, so that rounding error stays far below a unit. */
  public static final double MAX_COUNT = 1e9;

  /** An amount this near to a multiple, in units, is that multiple. */
  public static final double ROUNDING = 1e-6;

  private final double[] sizes;
  private final List<BigDecimal> exact;

  /**
   * Takes the units as they were written, so that three of 0.1 are 0.3 and not a little more.
   *
   * @param sizes each item's unit, or 0 for none
   */
  public Units(List<BigDecimal> sizes) {
    this.sizes = sizes.stream().mapToDouble(BigDecimal::doubleValue).toArray();
    this.exact = List.copyOf(sizes);
  }

  /** The item's unit, or 0 if it has none. */
  public double size(int item) {
    return sizes[item];
  }

  public boolean covers(int item) {
    return sizes[item] > 0;
  }

  public boolean coversAll() {
    return Arrays.stream(sizes).allMatch(size -> size > 0);
  }

  /** Whether all items have the same unit. */
  public boolean isUniform() {
    return Arrays.stream(sizes).allMatch(size -> size == sizes[0]);
  }

  /** So many units of an item that has a unit. */
  public double times(int item, double count) {
    return Double.isInfinite(count) || exact.get(item).scale() <= 0
        ? count * sizes[item]
        : exact.get(item).multiply(new BigDecimal(count)).doubleValue();
  }

  /** How many whole units fit in an amount of an item that has a unit. */
  public double countIn(int item, double amount) {
    return Math.floor(amount / sizes[item] + ROUNDING);
  }

  /** Like {@link #down}, for an amount that a solver may have left just under a multiple. */
  public double whole(int item, double amount) {
    return covers(item) ? times(item, countIn(item, amount)) : amount;
  }

  /** The largest multiple that is not above the amount. */
  public double down(int item, double amount) {
    double whole = whole(item, amount);
    return covers(item) && whole > amount * (1 + 1e-14)
        ? times(item, countIn(item, amount) - 1)
        : whole;
  }

  /** The smallest multiple that is not below the amount. */
  public double up(int item, double amount) {
    double whole = whole(item, amount);
    return covers(item) && whole < amount * (1 - 1e-14)
        ? times(item, countIn(item, amount) + 1)
        : whole;
  }

  /** Each floor raised to a multiple. NaN stays, and so does a floor of too many units. */
  public double[] floors(double[] bounds) {
    double[] moved = new double[bounds.length];
    Arrays.setAll(moved, i -> isCountable(i, bounds[i]) ? up(i, bounds[i]) : bounds[i]);
    return moved;
  }

  /** Each cap lowered to a multiple, likewise. */
  public double[] caps(double[] bounds) {
    double[] moved = new double[bounds.length];
    Arrays.setAll(moved, i -> isCountable(i, bounds[i]) ? down(i, bounds[i]) : bounds[i]);
    return moved;
  }

  /** Whether no item can have more than {@link #MAX_COUNT} units. */
  public boolean suits(PlanSet set) {
    return IntStream.range(0, sizes.length)
        .allMatch(i -> !covers(i) || isCountable(i, set.upper()[i]));
  }

  private boolean isCountable(int item, double amount) {
    return amount <= MAX_COUNT * sizes[item];
  }
}
