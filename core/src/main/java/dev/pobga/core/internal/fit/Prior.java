package dev.pobga.core.internal.fit;

import dev.pobga.core.internal.set.PlanSet;
import java.util.Arrays;

/**
 * What a curve is taken to be until its data say otherwise: an ordinary item's. This is what makes
 * the learner try again an item that it has stopped getting evidence about.
 */
final class Prior {
  private Prior() {}

  /**
   * Equal heights of the gentle terms, under which the item earns {@code outcome} at its usual
   * amount.
   */
  static double[] heights(Curves curves, PlanSet set, int item, double outcome) {
    double[] features = new double[curves.terms()];
    curves.features(item, Curves.usualAmount(set, item), features, 0);
    double[] heights = new double[features.length];
    Arrays.fill(
        heights,
        0,
        curves.gentle(),
        outcome / Arrays.stream(features).limit(curves.gentle()).sum());
    return heights;
  }
}
