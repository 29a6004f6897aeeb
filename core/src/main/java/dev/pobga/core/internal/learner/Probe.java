package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Boosting;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.spec.Spec;

/**
 * The point at which a sender evaluates its gradient: {@code floor + z (x - floor)}. One z serves a
 * whole block, which leaves the boosted gradient unbiased.
 *
 * @param point the point
 * @param floor the set's floor
 * @param z the draw, or NaN without boosting, when the point is x
 */
public record Probe(double[] point, double[] floor, double z) {
  static Probe of(Spec spec, SeededRandom draws, long block, double[] x) {
    double[] point = x.clone();
    spec.set().repair(point);
    double z = Double.NaN;
    if (spec.algorithm().boost()) {
      z = Boosting.z(draws.uniform(block));
      Boosting.shrink(spec.set().lower(), point, z, point);
    }
    return new Probe(point, spec.set().lower(), z);
  }
}
