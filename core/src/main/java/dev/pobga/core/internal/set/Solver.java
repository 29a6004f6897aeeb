package dev.pobga.core.internal.set;

import java.util.function.BiConsumer;

/** Solves linear problems over one polyhedron. */
interface Solver {
  /** An oracle for a run of calls. Its answers depend only on the calls made to it. */
  BiConsumer<double[], double[]> oracle();

  /** A member that maximises the sum of the items' rewards. */
  double[] maximise(Pieces pieces);

  /**
   * The same with the pieces starting at these floors. If no member reaches them, the answer is
   * none.
   */
  double[] maximise(double[] floors, Pieces pieces);
}
