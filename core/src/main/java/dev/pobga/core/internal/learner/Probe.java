package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Boosting;
import dev.pobga.core.internal.spec.Spec;
import org.jspecify.annotations.Nullable;

/**
 * The point at which a sender evaluates its gradient: {@code floor + z (x - floor)}. One z serves a
 * whole block, which leaves the boosted gradient unbiased.
 *
 * @param point the point
 * @param floor the set's floor
 * @param z the draw, or NaN without boosting, when the point is x
 */
public record Probe(double[] point, double[] floor, double z) {
  /** The open block's probe, or null if its kind of feedback has none. */
  static @Nullable Probe of(LearnerState state) {
    if (!state.feedback.usesProbe()) {
      return null;
    }
    Spec spec = state.spec;
    double[] point = state.pobga.x().clone();
    spec.set().repair(point);
    double z = Double.NaN;
    if (spec.algorithm().boost()) {
      z = Boosting.z(state.probeRandom.uniform(state.planner.controls.draw(state.open.block)));
      Boosting.shrink(spec.set().lower(), point, z, point);
    }
    return new Probe(point, spec.set().lower(), z);
  }
}
