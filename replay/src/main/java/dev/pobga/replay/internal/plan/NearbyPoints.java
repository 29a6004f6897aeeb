package dev.pobga.replay.internal.plan;

import dev.pobga.core.internal.curve.CurvePoint;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Two of a curve's points, for views that have no room for all. A curve is published around its
 * middle point, which is the item's planned spend, or its usual spend if it gets nothing.
 *
 * @param half the point at half of that
 * @param twice the point at double it
 */
public record NearbyPoints(CurvePoint half, CurvePoint twice) {
  /** Null if the item has no curve. */
  public static @Nullable NearbyPoints of(PublishedDecision decision, String item) {
    List<CurvePoint> curve = decision.curves() == null ? null : decision.curves().get(item);
    if (curve == null || curve.isEmpty()) {
      return null;
    }
    double spend = curve.get(curve.size() / 2).amount();
    return new NearbyPoints(nearest(curve, spend / 2), nearest(curve, 2 * spend));
  }

  private static CurvePoint nearest(List<CurvePoint> curve, double amount) {
    return Collections.min(
        curve, Comparator.comparingDouble(point -> Math.abs(point.amount() - amount)));
  }

  /** The amount, mean, low and high of one point, and then of the other. */
  public Stream<Double> numbers() {
    return Stream.of(half, twice)
        .flatMap(at -> Stream.of(at.amount(), at.mean(), at.low(), at.high()));
  }
}
