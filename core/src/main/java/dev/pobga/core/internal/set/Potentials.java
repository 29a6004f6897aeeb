package dev.pobga.core.internal.set;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.Transfer;

/**
 * Projects onto an assignment or a flow through its nodes' potentials, each time starting from the
 * last projection's. Distances are in the norm {@code sum(u^2 / metric)}. Not thread-safe.
 */
public final class Potentials {
  /** The most Newton steps in an exact projection. */
  static final int EXACT_STEPS = 150;

  /** An exact projection keeps each node's limits to this share of its size. */
  private static final double SETTLED = 1e-10;

  // The accuracy of each step's linear solve, in an infeasible projection and in an exact one.
  private static final double ROUGH = 0.03;
  private static final double FINE = 0.001;

  /** An infeasible projection that needs more steps than this solves finely in the rest. */
  private static final int ROUGH_STEPS = 3;

  /** From this many times the largest arc, y is first moved inside the bounds. */
  private static final double FAR = 1e6;

  private final Polyhedron set;
  private final ArcGraph graph;
  private final DualAscent ascent;
  private final FlowRepair repair;
  private final double far;

  Potentials(Polyhedron set, ArcGraph graph) {
    this.set = set;
    this.graph = graph;
    ascent = new DualAscent(graph);
    repair = new FlowRepair(graph, graph.least, graph.most);
    far = FAR * Vectors.maxAbs(graph.size);
  }

  /**
   * Moves y toward the set until a member x is found within a squared distance of it, and no
   * further from any member than it began. x is a member even if the steps run out.
   *
   * @return the Newton steps that it took, or all that it may take if x and y are still apart
   */
  public int approach(double[] x, double[] y, double[] metric, double tolerance, int maxSteps) {
    if (!(Vectors.maxAbs(y) < far)) {
      set.clampToBounds(y);
    }
    ascent.begin(y, metric);
    for (int step = 1; ; step++) {
      boolean isLast =
          ascent.isSettled(SETTLED)
              || !ascent.step(step <= ROUGH_STEPS ? ROUGH : FINE)
              || step >= maxSteps;
      if (isLast || ascent.error() <= tolerance) {
        boolean isMember = repair.apply(ascent.amounts());
        if (isMember && write(x, y, metric) <= tolerance) {
          return step;
        }
        if (isLast) {
          finish(isMember, x, y, metric);
          return maxSteps;
        }
      }
    }
  }

  /** Writes the nearest member. Should the steps run out, it is only nearly the nearest. */
  public void project(double[] point, double[] metric, double[] out) {
    ascent.begin(point, metric);
    for (int step = 0; !ascent.isSettled(SETTLED); step++) {
      if (step == EXACT_STEPS || !ascent.step(FINE)) {
        finish(repair.apply(ascent.amounts()), out, new double[out.length], metric);
        set.clampToBounds(out);
        return;
      }
    }
    double[] amounts = ascent.amounts();
    for (int arc = 0; arc < amounts.length; arc++) {
      out[graph.item[arc]] = amounts[arc];
    }
  }

  private void finish(boolean isMember, double[] x, double[] y, double[] metric) {
    write(x, y, metric);
    if (!isMember) {
      Vectors.copy(set.shortestWayIn(y), x);
    }
  }

  /** Writes the repaired amounts and the ascent's by item, and returns their squared distance. */
  private double write(double[] x, double[] y, double[] metric) {
    double[] amounts = ascent.amounts();
    double[] repaired = repair.repaired();
    double apart = 0;
    for (int arc = 0; arc < amounts.length; arc++) {
      int i = graph.item[arc];
      x[i] = repaired[arc];
      y[i] = amounts[arc];
      apart += (x[i] - y[i]) / metric[i] * (x[i] - y[i]);
    }
    return apart;
  }

  /** Potentials that were saved for another number of nodes are dropped. */
  public void transfer(Transfer io) {
    io.vector(ascent.potentials());
  }
}
