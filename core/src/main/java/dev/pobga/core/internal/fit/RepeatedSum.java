package dev.pobga.core.internal.fit;

/**
 * Adds one number to a sum many times, with the rounding of adding it once at a time, and in a few
 * steps.
 *
 * <p>Between two powers of two the doubles are evenly spaced, so each addition moves the sum by the
 * same count of them. Only the first can differ, when a tie is rounded to an even neighbour.
 */
final class RepeatedSum {
  private static final int FRACTION_BITS = 52;
  private static final long FRACTION = (1L << FRACTION_BITS) - 1;

  private RepeatedSum() {}

  static double of(double start, double term, long times) {
    double sum = start;
    long left = times;
    while (left > 3) {
      long first = Double.doubleToRawLongBits(sum += term);
      long second = Double.doubleToRawLongBits(sum += term);
      long third = Double.doubleToRawLongBits(sum += term);
      left -= 3;
      long stride = third - second;
      if (stride == 0) {
        return sum;
      }
      if (stride > 0 && first >> FRACTION_BITS == third >> FRACTION_BITS) {
        long room = FRACTION - (third & FRACTION);
        // Most sums have room for every step, and are spared the division.
        long steps = (double) stride * (double) left < (double) room ? left : room / stride;
        steps = Math.min(steps, left);
        sum = Double.longBitsToDouble(third + steps * stride);
        left -= steps;
      }
    }
    for (; left > 0; left--) {
      sum += term;
    }
    return sum;
  }
}
