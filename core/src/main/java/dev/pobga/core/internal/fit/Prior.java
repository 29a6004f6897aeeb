package dev.pobga.core.internal.fit;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import java.util.Arrays;

/**
 * What a curve is taken to be until its data say otherwise: an ordinary item's. This is what makes
 * the learner try again an item that it has stopped getting evidence about.
 */
final class Prior {
  /** Terms count by this power of their scales, which gives a curve that bends only gently. */
  private static final double SHAPE_POWER = 0.9;

  private Prior() {}

  /**
   * Equal heights of the gentle terms, under which the item earns {@code outcome} at its usual
   * amount.
   */
  static double[] heights(Curves curves, PlanSet set, int item, double outcome) {
    return equalHeights(curves, outcome / gentleSum(curves, set, item));
  }

  /** What the item earns at its usual amount if each gentle term has a height of 1. */
  static double gentleSum(Curves curves, PlanSet set, int item) {
    double[] features = new double[curves.terms()];
    curves.features(item, Curves.usualAmount(set, item), features, 0);
    return Arrays.stream(features).limit(curves.gentle()).sum();
  }

  static double[] equalHeights(Curves curves, double height) {
    double[] heights = new double[curves.terms()];
    Arrays.fill(heights, 0, curves.gentle(), height);
    return heights;
  }

  /**
   * Heights under which the item earns 1 at its usual amount, and has slowly falling returns. This
   * is the shape of a curve whose outcomes are too noisy to show one.
   */
  static double[] shape(Curves curves, PlanSet set, int item) {
    double[] features = new double[curves.terms()];
    curves.features(item, Curves.usualAmount(set, item), features, 0);
    double[] heights = new double[features.length];
    for (int k = 0; k < curves.gentle(); k++) {
      heights[k] = StrictMath.pow(curves.scales()[item * curves.terms() + k], SHAPE_POWER);
    }
    Vectors.scale(heights, 1 / Vectors.dot(heights, features));
    return heights;
  }
}
