package dev.pobga.core.internal.curve;

import java.util.function.DoubleSupplier;

/** A normal distribution with a standard deviation of 1, cut off below 0. */
record PositiveNormal(double centre) {
  private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

  /**
   * The mass above t over the density at t, for t from 0 up, to 0.3% (Börjesson and Sundberg,
   * 1979).
   */
  private static double millsRatio(double t) {
    return 1 / (0.661 * t + 0.339 * Math.sqrt(t * t + 5.51));
  }

  /** The logarithm of the mass that is kept over the density at the cut. */
  double logMass() {
    if (centre <= 0) {
      return StrictMath.log(millsRatio(-centre));
    }
    double half = centre * centre / 2;
    return half
        + StrictMath.log(
            ROOT_TWO_PI - (half > 30 ? 0 : StrictMath.exp(-half) * millsRatio(centre)));
  }

  /**
   * A draw, by rejection: from the whole normal, or far out in its tail from an exponential
   * (Robert, 1995).
   */
  double draw(DoubleSupplier uniform) {
    double rate = (Math.sqrt(centre * centre + 4) - centre) / 2;
    for (int tries = 0; tries < 100; tries++) {
      double exponential = -StrictMath.log(uniform.getAsDouble());
      if (centre > 0) {
        double value =
            centre
                + Math.sqrt(2 * exponential) * StrictMath.cos(2 * Math.PI * uniform.getAsDouble());
        if (value >= 0) {
          return value;
        }
      } else {
        double apart = exponential / rate - centre - rate;
        if (StrictMath.log(uniform.getAsDouble()) <= -apart * apart / 2) {
          return exponential / rate;
        }
      }
    }
    return Math.max(0, centre);
  }
}
