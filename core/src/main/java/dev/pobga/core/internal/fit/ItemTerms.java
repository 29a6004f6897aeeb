package dev.pobga.core.internal.fit;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import org.jspecify.annotations.Nullable;

/**
 * One item's terms at the amount that it last had, and what follows from them. A block's events
 * mostly share one plan, so the exponentials are worked out once for all of them. Nothing here is
 * stored.
 */
final class ItemTerms {
  private final Curves curves;
  private final PlanSet set;
  private final int item;
  private final double[] features;

  // Each is NaN until it is needed.
  private double amount = Double.NaN;
  private double expected = Double.NaN;
  private double shape = Double.NaN;
  private double gentleSum = Double.NaN;
  private double @Nullable [] priorShape;

  ItemTerms(Curves curves, PlanSet set, int item) {
    this.curves = curves;
    this.set = set;
    this.item = item;
    features = new double[curves.terms()];
  }

  boolean isAt(double given) {
    return amount == given;
  }

  void moveTo(double given) {
    amount = given;
    curves.features(item, given, features, 0);
    expected = Double.NaN;
    shape = Double.NaN;
  }

  void heightsChanged() {
    expected = Double.NaN;
  }

  void scalesChanged() {
    amount = Double.NaN;
    gentleSum = Double.NaN;
    priorShape = null;
  }

  /** Each term's share of its height at the amount. The array changes in place. Only read it. */
  double[] features() {
    return features;
  }

  /** The curve at the amount. */
  double expected() {
    if (Double.isNaN(expected)) {
      expected = 0;
      for (int k = 0; k < features.length; k++) {
        expected += features[k] * curves.heights()[item * features.length + k];
      }
    }
    return expected;
  }

  /** The curve of {@link #priorShape} at the amount, which is never zero. */
  double shape() {
    if (Double.isNaN(shape)) {
      shape = Math.max(Double.MIN_NORMAL, Vectors.dot(features, priorShape()));
    }
    return shape;
  }

  /** The item's {@link Prior#shape}. Only read it. */
  double[] priorShape() {
    if (priorShape == null) {
      priorShape = Prior.shape(curves, set, item);
    }
    return priorShape;
  }

  /** The item's {@link Prior#heights}. */
  double[] priorHeights(double outcome) {
    if (Double.isNaN(gentleSum)) {
      gentleSum = Prior.gentleSum(curves, set, item);
    }
    return Prior.equalHeights(curves, outcome / gentleSum);
  }
}
