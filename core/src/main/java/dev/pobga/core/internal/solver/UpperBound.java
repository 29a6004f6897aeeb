package dev.pobga.core.internal.solver;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;

/**
 * A certified upper bound on a total reward: a plane that lies above it throughout the set, whose
 * highest point one oracle call finds. Every point that a search visits gives such planes, and a
 * mixture of them is one too, so each is mixed in as far as that lowers the bound.
 */
public final class UpperBound {
  private static final double[] MIXTURES = {1, 0.3, 0.1, 0.02};

  private final double convexity;
  private final PlanSet set;

  /** The gradient at the upper bounds, which diminishing returns make the least anywhere. */
  private final double[] leastSlope;

  /** The plane is {@code height + <slope, y - lower>}. */
  private double[] slope;

  private double height;
  private double bound = Double.POSITIVE_INFINITY;

  /** Takes the reward's {@link SummedRounds#convexity}, and its gradient at the upper bounds. */
  public UpperBound(PlanSet set, double convexity, double[] leastSlope) {
    this.set = set;
    this.convexity = convexity;
    this.leastSlope = leastSlope;
    slope = new double[set.dimension()];
  }

  public double bound() {
    return bound;
  }

  /** Takes the reward and gradient at any point within the items' bounds. */
  public void learn(double[] x, double reward, double[] gradient) {
    if (Double.isFinite(convexity)) {
      tangent(x, reward, gradient);
    }
    if (convexity > 0) {
      diminishing(x, reward, gradient);
    }
  }

  /** {@code f(y) <= f(x) + <g, y - x> + c |y - x|^2 / 2}, with each square under its chord. */
  private void tangent(double[] x, double reward, double[] gradient) {
    double half = convexity / 2;
    double[] tilt = new double[x.length];
    double base = reward;
    for (int i = 0; i < x.length; i++) {
      double below = x[i] - set.lower()[i];
      double above = set.upper()[i] - x[i];
      base += below * (half * below - gradient[i]);
      tilt[i] = gradient[i] + half * (above - below);
    }
    mixIn(base, tilt);
  }

  /**
   * Going from x up to max(x, y) gains at most the gradient at x, and coming down to y gains only
   * where the reward can fall. Both gains are convex in each amount, so lie under their chords.
   */
  private void diminishing(double[] x, double reward, double[] gradient) {
    double[] tilt = new double[x.length];
    double base = reward;
    for (int i = 0; i < x.length; i++) {
      double range = set.upper()[i] - set.lower()[i];
      double atLower = Math.max(0, -leastSlope[i]) * (x[i] - set.lower()[i]);
      double atUpper = Math.max(0, gradient[i]) * (set.upper()[i] - x[i]);
      base += atLower;
      tilt[i] = range > 0 ? (atUpper - atLower) / range : 0;
    }
    mixIn(base, tilt);
  }

  private void mixIn(double base, double[] tilt) {
    double[] oldSlope = slope;
    double oldHeight = height;
    boolean first = Double.isInfinite(bound);
    for (double share : MIXTURES) {
      double[] mixed = oldSlope.clone();
      Vectors.moveToward(mixed, share, tilt);
      double mixedHeight = oldHeight + share * (base - oldHeight);
      double highest = mixedHeight + set.gap(mixed, set.lower());
      if (highest < bound) {
        bound = highest;
        slope = mixed;
        height = mixedHeight;
      }
      if (first) {
        return;
      }
    }
  }
}
