package dev.pobga.core.internal.projection;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Polyhedron;
import dev.pobga.core.internal.state.Transfer;

/**
 * Given a feasible x and any y, finds a feasible x and a y with |x - y|^2 at most 3 epsilon, where
 * the new y is no further than the old from any feasible point (Lemma 1). Distances are in the norm
 * {@code sum(u^2 / metric)}.
 *
 * <p>At its call limit a projection stops early: x is still feasible and y no further from the set,
 * but the two may be apart. Whatever is carried from one call to the next is stored, so a restart
 * cannot change a plan.
 */
public interface Projection {
  /** Updates x and y in place, and returns the number of oracle calls made. */
  int apply(double[] x, double[] y, double[] metric, double epsilon);

  /** Saves or loads what one call leaves to the next, as the optional ending of a section. */
  default void transfer(Transfer io) {}

  /** The forms that a spec can ask for. */
  enum Kind {
    EXACT,
    CUTS,
    PAPER,
    /** Only for an assignment or a flow. */
    POTENTIALS;

    /**
     * Builds this form for a set.
     *
     * @param radius the paper's R, or NaN to derive it in each call's own norm
     */
    public Projection on(PlanSet set, double radius, int maxCalls) {
      return switch (this) {
        case EXACT ->
            (x, y, metric, epsilon) -> {
              set.project(y, metric, x);
              Vectors.copy(x, y);
              return 0;
            };
        case CUTS -> new CutProjection(set, maxCalls);
        case PAPER -> new InfeasibleProjection(set, radius, maxCalls);
        case POTENTIALS -> new PotentialProjection(((Polyhedron) set).potentials(), maxCalls);
      };
    }
  }
}
