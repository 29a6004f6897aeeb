package dev.pobga.core.internal.set;

import java.util.Arrays;

/**
 * Solves the linear system of one Newton step on a graph's potentials. Its matrix has a given
 * diagonal, and minus an arc's conductance where the arc joins two nodes. A narrow graph is solved
 * by Cholesky's method within the matrix's envelope, and a wide one by conjugate gradients. Both
 * are written here because they are the hot path, and work on the graph's arrays as they stand.
 */
final class Laplacian {
  /** Bounds the work of conjugate gradients. Stopping early still gives a step that ascends. */
  private static final int MAX_ITERATIONS = 100;

  /** The most numbers that Cholesky's factor may hold for each arc. */
  private static final int MAX_ENTRIES = 24;

  /** What a node costs in one iteration, where an arc costs 1. */
  private static final double NODE_WORK = 6;

  private final ArcGraph graph;

  /** Each row's first column. */
  private final int[] start;

  /** Row v of the factor has column u at {@code offset[v] + u}. */
  private final int[] offset;

  /** Empty until it is first needed. */
  private double[] factor = new double[0];

  private final int factorSize;

  /** How many iterations cost as much as finding the factor. */
  private final double factorCost;

  private final int longestPath;

  private final double[] inverse;
  private final double[] residual;
  private final double[] search;
  private final double[] product;

  Laplacian(ArcGraph graph) {
    this.graph = graph;
    int nodes = graph.nodes;
    start = new int[nodes];
    Arrays.setAll(start, v -> v);
    int[] depth = new int[nodes];
    for (int v = 0; v < nodes; v++) {
      for (int arc = graph.first[v]; arc < graph.first[v + 1]; arc++) {
        start[graph.head[arc]] = Math.min(start[graph.head[arc]], v);
        depth[graph.head[arc]] = Math.max(depth[graph.head[arc]], depth[v] + 1);
      }
    }
    offset = new int[nodes];
    long work = 0;
    int entries = 0;
    for (int v = 0; v < nodes && entries <= MAX_ENTRIES * graph.arcs(); v++) {
      offset[v] = entries - start[v];
      entries += v - start[v];
      for (int u = start[v]; u < v; u++) {
        work += 1 + u - Math.max(start[u], start[v]);
      }
    }
    factorSize = entries;
    factorCost =
        entries > MAX_ENTRIES * graph.arcs()
            ? Double.POSITIVE_INFINITY
            : work / (graph.arcs() + NODE_WORK * nodes);
    longestPath = Arrays.stream(depth).max().orElseThrow();
    inverse = new double[nodes];
    residual = new double[nodes];
    search = new double[nodes];
    product = new double[nodes];
  }

  /**
   * Writes the solution into {@code out}.
   *
   * @param diagonal infinite for a node that is held, whose answer is then 0
   * @param accuracy the share of the squared residual that may be left
   */
  void solve(
      double[] conductance, double[] diagonal, double[] right, double accuracy, double[] out) {
    // Each iteration carries what it knows one arc further, so deep graphs need many.
    double iterations = -2.0 / 3 * StrictMath.log10(accuracy) * longestPath;
    if (factorCost <= Math.min(iterations, MAX_ITERATIONS)) {
      factorise(conductance, diagonal);
      substitute(right, out);
    } else {
      iterate(conductance, diagonal, right, accuracy, out);
    }
  }

  /** Finds L and D of L D L', with the inverse of D. */
  private void factorise(double[] conductance, double[] diagonal) {
    factor = factor.length == factorSize ? factor : new double[factorSize];
    Arrays.fill(factor, 0);
    for (int v = 0; v < graph.nodes; v++) {
      for (int arc = graph.first[v]; arc < graph.first[v + 1]; arc++) {
        factor[offset[graph.head[arc]] + v] -= conductance[arc];
      }
      int row = offset[v];
      double pivot = diagonal[v];
      for (int u = start[v]; u < v; u++) {
        double entry = factor[row + u];
        int other = offset[u];
        for (int k = Math.max(start[u], start[v]); k < u; k++) {
          entry -= product[k] * factor[other + k];
        }
        product[u] = entry;
        factor[row + u] = entry * inverse[u];
        pivot -= entry * factor[row + u];
      }
      inverse[v] = pivot > 0 ? 1 / pivot : 0;
    }
  }

  private void substitute(double[] right, double[] out) {
    for (int v = 0; v < graph.nodes; v++) {
      double sum = right[v];
      for (int u = start[v]; u < v; u++) {
        sum -= factor[offset[v] + u] * out[u];
      }
      out[v] = sum;
    }
    for (int v = 0; v < graph.nodes; v++) {
      out[v] *= inverse[v];
    }
    for (int v = graph.nodes - 1; v >= 0; v--) {
      double known = out[v];
      for (int u = start[v]; u < v; u++) {
        out[u] -= factor[offset[v] + u] * known;
      }
    }
  }

  private void iterate(
      double[] conductance, double[] diagonal, double[] right, double accuracy, double[] out) {
    double left = 0;
    for (int v = 0; v < graph.nodes; v++) {
      inverse[v] = 1 / diagonal[v];
      residual[v] = right[v];
      search[v] = inverse[v] * right[v];
      left += search[v] * right[v];
      out[v] = 0;
    }
    double enough = accuracy * left;
    for (int n = 0; n < MAX_ITERATIONS && left > enough; n++) {
      double curvature = multiply(conductance, diagonal);
      if (!(curvature > 0)) {
        return;
      }
      double length = left / curvature;
      double before = left;
      left = 0;
      for (int v = 0; v < graph.nodes; v++) {
        out[v] += length * search[v];
        residual[v] -= length * product[v];
        left += residual[v] * inverse[v] * residual[v];
      }
      double keep = left / before;
      for (int v = 0; v < graph.nodes; v++) {
        search[v] = inverse[v] * residual[v] + keep * search[v];
      }
    }
  }

  /** Multiplies the search direction by the matrix, and returns its product with the result. */
  private double multiply(double[] conductance, double[] diagonal) {
    int[] head = graph.head;
    Arrays.fill(product, 0);
    double curvature = 0;
    for (int v = 0; v < graph.nodes; v++) {
      if (inverse[v] > 0) {
        double own = search[v];
        double sum = product[v] + diagonal[v] * own;
        for (int arc = graph.first[v], end = graph.first[v + 1]; arc < end; arc++) {
          sum -= conductance[arc] * search[head[arc]];
          product[head[arc]] -= conductance[arc] * own;
        }
        product[v] = sum;
        curvature += own * sum;
      }
    }
    return curvature;
  }
}
