package dev.pobga.replay.internal.plan;

import dev.pobga.core.internal.curve.CurvePoint;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Two of a curve's points, for views that have no room for all. They are published points, since a
 * line between two of them would understate the curve.
 *
 * @param less the point nearest to half of the item's amount
 * @param more the point nearest to double it
 */
public record NearbyPoints(CurvePoint less, CurvePoint more) {
  /** Null if the item has no curve. One that gets nothing is shown around its curve's middle. */
  public static @Nullable NearbyPoints of(PublishedDecision decision, String item) {
    List<CurvePoint> curve = decision.curves() == null ? null : decision.curves().get(item);
    if (curve == null || curve.isEmpty()) {
      return null;
    }
    double planned = decision.basePlan().getOrDefault(item, 0.0);
    double amount = planned > 0 ? planned : curve.get(curve.size() / 2).amount();
    return new NearbyPoints(nearest(curve, amount / 2), nearest(curve, 2 * amount));
  }

  private static CurvePoint nearest(List<CurvePoint> curve, double amount) {
    return Collections.min(
        curve, Comparator.comparingDouble(point -> Math.abs(point.amount() - amount)));
  }

  public List<CurvePoint> both() {
    return List.of(less, more);
  }
}
