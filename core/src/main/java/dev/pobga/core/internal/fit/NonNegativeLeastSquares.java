package dev.pobga.core.internal.fit;

import dev.pobga.core.internal.Vectors;
import java.util.BitSet;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.jspecify.annotations.Nullable;

/** Lawson and Hanson's active-set method on the normal equations, started from the last answer. */
final class NonNegativeLeastSquares {
  /**
   * Keeps the equations solvable when terms are nearly alike, as a share of each diagonal entry.
   */
  private static final double LEAST_RIDGE = 1e-9;

  /** Bounds the work of one block. The next block goes on from where this one stopped. */
  private static final int MAX_SOLVES = 60;

  private final int n;
  private final double[] gram;
  private final double[] moments;

  /**
   * Sets up: minimise c'Gc / 2 - m'c + ridge |c - prior|^2 / 2 over c from zero up.
   *
   * @param gram G, row after row; only its lower triangle is read
   */
  NonNegativeLeastSquares(double[] gram, double[] moments, double ridge, double[] prior) {
    n = moments.length;
    this.gram = gram;
    this.moments = moments;
    for (int k = 0; k < n; k++) {
      gram[k * n + k] = gram[k * n + k] * (1 + LEAST_RIDGE) + ridge + Double.MIN_NORMAL;
      moments[k] += ridge * prior[k];
    }
  }

  /** Improves {@code c} in place. */
  void solve(double[] c) {
    BitSet free = new BitSet(n);
    for (int k = 0; k < n; k++) {
      free.set(k, c[k] > 0);
    }
    for (int solves = 0; solves < MAX_SOLVES; solves++) {
      int[] active = new int[free.cardinality()];
      for (int a = 0, k = free.nextSetBit(0); k >= 0; k = free.nextSetBit(k + 1)) {
        active[a++] = k;
      }
      double[] target = unconstrained(active);
      if (target == null) {
        return;
      }
      int blocked = moveToward(c, active, target);
      int entering = blocked >= 0 ? -1 : mostPromising(c, free);
      if (blocked >= 0) {
        free.clear(blocked);
      } else if (entering >= 0) {
        free.set(entering);
      } else {
        return;
      }
    }
  }

  private double at(int row, int column) {
    return gram[Math.max(row, column) * n + Math.min(row, column)];
  }

  private double @Nullable [] unconstrained(int[] active) {
    int size = active.length;
    DMatrixRMaj system = new DMatrixRMaj(size, size);
    DMatrixRMaj right = new DMatrixRMaj(size, 1);
    for (int a = 0; a < size; a++) {
      right.data[a] = moments[active[a]];
      for (int b = 0; b < size; b++) {
        system.data[a * size + b] = at(active[a], active[b]);
      }
    }
    DMatrixRMaj answer = new DMatrixRMaj(size, 1);
    LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(size);
    if (size > 0) {
      if (!solver.setA(system)) {
        return null;
      }
      solver.solve(right, answer);
    }
    return Double.isFinite(Vectors.sum(answer.data)) ? answer.data : null;
  }

  /** Goes as far as no entry turns negative; returns the one that stopped it, or -1. */
  private static int moveToward(double[] c, int[] active, double[] target) {
    double fraction = 1;
    int blocked = -1;
    for (int a = 0; a < active.length; a++) {
      double now = c[active[a]];
      if (target[a] < 0 && now / (now - target[a]) < fraction) {
        fraction = now / (now - target[a]);
        blocked = active[a];
      }
    }
    for (int a = 0; a < active.length; a++) {
      int k = active[a];
      c[k] = k == blocked ? 0 : Math.max(0, c[k] + fraction * (target[a] - c[k]));
    }
    return blocked;
  }

  /**
   * The term at zero that would lower the error most, or -1 if none would by more than rounding.
   */
  private int mostPromising(double[] c, BitSet free) {
    int best = -1;
    double bestGain = 0;
    for (int k = free.nextClearBit(0); k < n; k = free.nextClearBit(k + 1)) {
      double pull = moments[k];
      for (int j = free.nextSetBit(0); j >= 0; j = free.nextSetBit(j + 1)) {
        pull -= at(k, j) * c[j];
      }
      double gain = pull / Math.sqrt(at(k, k));
      if (pull > 1e-8 * Math.abs(moments[k]) && gain > bestGain) {
        best = k;
        bestGain = gain;
      }
    }
    return best;
  }
}
