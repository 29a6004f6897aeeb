package dev.pobga.core.internal.curve;

import dev.pobga.core.internal.Vectors;

/**
 * What one item earns for its spend in an ordinary round: the mean of the candidates, and how far
 * they differ.
 */
final class Curve {
  /**
   * Beyond the most that an item has had, its slope is trusted less, by this power of the amount.
   */
  private static final double BEYOND = 0.3;

  /** The least slope, as a share of the average return. It keeps every logarithm finite. */
  private static final double FLAT = 1e-12;

  final double usual;

  private final double[] values = new double[Shapes.POINTS];

  private final double[] logSlopes = new double[Shapes.POINTS];

  // Standard deviations, as shares of the value and of the slope.
  private final double[] valueSpreads = new double[Shapes.POINTS];
  private final double[] slopeSpreads = new double[Shapes.POINTS];

  /**
   * Averages the candidates.
   *
   * @param heights each one's weight times its mean height
   * @param squares each one's weight times its mean squared height
   * @param most the most that the item has had
   */
  Curve(double usual, double[] heights, double[] squares, double most) {
    this.usual = usual;
    double flat = FLAT * Vectors.sum(heights) + 1e-200;
    double edge = Shapes.position(Math.max(most, usual) / usual);
    double lastSlope = 0;
    for (int g = 0; g < Shapes.POINTS; g++) {
      double value = 0;
      double valueSquare = 0;
      double slope = flat;
      double slopeSquare = 0;
      for (int c = 0; c < heights.length; c++) {
        value += heights[c] * Shapes.VALUES[g][c];
        valueSquare += squares[c] * Shapes.VALUES[g][c] * Shapes.VALUES[g][c];
        slope += heights[c] * Shapes.SLOPES[g][c];
        slopeSquare += squares[c] * Shapes.SLOPES[g][c] * Shapes.SLOPES[g][c];
      }
      valueSpreads[g] = spread(value, valueSquare);
      slopeSpreads[g] = spread(slope, slopeSquare);
      if (g > edge) {
        slope *= StrictMath.exp(-BEYOND * Shapes.STEP * (g - edge));
        value =
            values[g - 1] + (slope + lastSlope) / 2 * (Shapes.AMOUNTS[g] - Shapes.AMOUNTS[g - 1]);
      }
      lastSlope = slope;
      values[g] = value;
      // Slopes fall strictly, so that each has one amount.
      logSlopes[g] =
          Math.min(
              StrictMath.log(slope / usual), g == 0 ? Double.MAX_VALUE : logSlopes[g - 1] - 1e-6);
    }
  }

  private static double spread(double mean, double square) {
    return mean > 0 ? Math.sqrt(Math.max(0, square / mean / mean - 1)) : 0;
  }

  private double read(double[] table, double amount) {
    double position = Shapes.position(amount / usual);
    int g = (int) position;
    return table[g] + (position - g) * (table[g + 1] - table[g]);
  }

  double at(double amount) {
    if (!(amount > 0)) {
      return 0;
    }
    double relative = amount / usual;
    int g = (int) Shapes.position(relative);
    double part =
        Vectors.clamp(
            (relative - Shapes.AMOUNTS[g]) / (Shapes.AMOUNTS[g + 1] - Shapes.AMOUNTS[g]), 0, 1);
    return (values[g] + part * (values[g + 1] - values[g])) * Shapes.belowFirst(relative);
  }

  double slope(double amount) {
    return StrictMath.exp(read(logSlopes, amount));
  }

  /** The standard deviation of the value at an amount, as a share of it. */
  double spread(double amount) {
    return read(valueSpreads, amount);
  }

  /** The same of the slope. */
  double slopeSpread(double amount) {
    return read(slopeSpreads, amount);
  }

  /** How fast the slope falls: the logarithm's fall for a unit of the amount's logarithm. */
  double bend(double amount) {
    int g = (int) Shapes.position(amount / usual);
    return (logSlopes[g] - logSlopes[g + 1]) / Shapes.STEP;
  }

  /** The amount at which the slope has fallen to this, which may be infinite. */
  double amountAt(double slope) {
    double wanted = StrictMath.log(slope);
    int low = 0;
    int high = Shapes.POINTS - 1;
    if (!(wanted > logSlopes[high])) {
      return Double.POSITIVE_INFINITY;
    }
    if (wanted >= logSlopes[0]) {
      return 0;
    }
    while (high - low > 1) {
      int middle = (low + high) / 2;
      if (logSlopes[middle] > wanted) {
        low = middle;
      } else {
        high = middle;
      }
    }
    double part = (logSlopes[low] - wanted) / (logSlopes[low] - logSlopes[high]);
    return usual * Shapes.AMOUNTS[low] * StrictMath.exp(part * Shapes.STEP);
  }
}
