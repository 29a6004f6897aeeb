package dev.pobga.core.internal.set;

import dev.pobga.core.internal.Vectors;
import java.util.Arrays;

/**
 * Newton's method on the dual of a projection onto an assignment or a flow. Each node has a
 * potential p, and the arc from u to v then carries {@code target - weight (p[u] - p[v])}, within
 * its bounds. A positive potential holds a node's net outflow down at its most, and a negative one
 * holds it up at its least. At the best potentials the amounts are the projection.
 *
 * <p>For any potentials and any member z, |amounts - z|^2 is at most |target - z|^2 less twice the
 * dual's value. That value starts at 0 or above and only rises, so wherever the ascent stops, the
 * amounts are no further than the target from any member.
 */
final class DualAscent {
  /** A step is shortened at most this often. */
  private static final int MAX_TRIALS = 16;

  /** A change of the dual's value by this share of it may be rounding error. */
  private static final double NOISE = 1e-13;

  /** This share of a node's weight keeps the Newton system from being singular. */
  private static final double RIDGE = 1e-11;

  /** The first radius, as a multiple of the furthest that a node would move on its own. */
  private static final double FIRST_RADIUS = 50;

  private final ArcGraph graph;
  private final Laplacian laplacian;

  // By arc.
  private final double[] target;
  private final double[] weight;
  private final double[] amounts;
  private final double[] conductance;

  // By node.
  private final double[] potentials;
  private final double[] before;
  private final double[] net;
  private final double[] nodeWeight;
  private final double[] diagonal;
  private final double[] slope;
  private final double[] direction;

  /** Which limit each node is held at in this step: 1 for its most, -1 for its least, or 0. */
  private final byte[] side;

  private double value;
  private double error;

  /** No potential moves further than this in one step. It is NaN before the first. */
  private double radius;

  DualAscent(ArcGraph graph) {
    this.graph = graph;
    laplacian = new Laplacian(graph);
    target = new double[graph.arcs()];
    weight = new double[graph.arcs()];
    amounts = new double[graph.arcs()];
    conductance = new double[graph.arcs()];
    potentials = new double[graph.nodes];
    before = new double[graph.nodes];
    net = new double[graph.nodes];
    nodeWeight = new double[graph.nodes];
    diagonal = new double[graph.nodes];
    slope = new double[graph.nodes];
    direction = new double[graph.nodes];
    side = new byte[graph.nodes];
  }

  /** All that one projection leaves to the next. Any values make a valid start. */
  double[] potentials() {
    return potentials;
  }

  /** By arc, at the present potentials. */
  double[] amounts() {
    return amounts;
  }

  /** An estimate of the squared distance from the amounts to the projection. */
  double error() {
    return error;
  }

  /** Starts on a point, from the last potentials unless they are worse than none. */
  void begin(double[] point, double[] metric) {
    Arrays.fill(nodeWeight, 0);
    for (int v = 0; v < graph.nodes; v++) {
      double sum = 0;
      for (int arc = graph.first[v], end = graph.first[v + 1]; arc < end; arc++) {
        target[arc] = point[graph.item[arc]];
        weight[arc] = metric[graph.item[arc]];
        sum += weight[arc];
        nodeWeight[graph.head[arc]] += weight[arc];
      }
      nodeWeight[v] += sum;
    }
    radius = Double.NaN;
    evaluate();
    if (!(value >= 0 && value < Double.POSITIVE_INFINITY)) {
      Arrays.fill(potentials, 0);
      evaluate();
    }
  }

  /** Whether every node is within this share of its size of where its potential says it is. */
  boolean isSettled(double tolerance) {
    for (int v = 0; v < graph.nodes; v++) {
      if (!(Math.abs(miss(v)) <= tolerance * graph.size[v])) {
        return false;
      }
    }
    return true;
  }

  /**
   * Takes one step, and says whether it gained anything.
   *
   * @param accuracy see {@link Laplacian#solve}
   */
  boolean step(double accuracy) {
    linearise();
    laplacian.solve(conductance, diagonal, slope, accuracy, direction);
    Vectors.copy(potentials, before);
    double valueBefore = value;
    double errorBefore = error;
    double length = 1;
    for (int trial = 0; trial < MAX_TRIALS; trial++) {
      move(length);
      double gain = value - valueBefore;
      double noise = NOISE * Math.abs(valueBefore);
      if (gain > noise || (gain >= -noise && error < errorBefore)) {
        radius = trial == 0 ? 4 * radius : 2 * length * Vectors.maxAbs(direction);
        radius = radius > 0 ? radius : Double.NaN;
        return true;
      }
      length /= 3;
    }
    Vectors.copy(before, potentials);
    evaluate();
    return false;
  }

  /**
   * Sets up the Newton system. Adding |slope| / radius to its diagonal keeps every potential's move
   * within the radius, even where all of a node's arcs are at their bounds.
   */
  private void linearise() {
    int[] head = graph.head;
    double[] low = graph.low;
    double[] high = graph.high;
    Arrays.fill(diagonal, 0);
    double furthest = 0;
    for (int v = 0; v < graph.nodes; v++) {
      double sum = 0;
      for (int arc = graph.first[v], end = graph.first[v + 1]; arc < end; arc++) {
        double room = Math.min(amounts[arc] - low[arc], high[arc] - amounts[arc]);
        // The sign bit of -room is set unless room is 0, so there is no branch to mispredict.
        long isFree = Double.doubleToRawLongBits(0 - room) >> 63;
        double free = Double.longBitsToDouble(Double.doubleToRawLongBits(weight[arc]) & isFree);
        conductance[arc] = free;
        sum += free;
        diagonal[head[arc]] += free;
      }
      diagonal[v] += sum;
      side[v] = sideOf(v);
      slope[v] = side[v] == 0 ? 0 : net[v] - (side[v] > 0 ? graph.most[v] : graph.least[v]);
      furthest = side[v] == 0 ? furthest : Math.max(furthest, Math.abs(slope[v]) / nodeWeight[v]);
    }
    radius = Double.isNaN(radius) ? FIRST_RADIUS * furthest + Double.MIN_NORMAL : radius;
    for (int v = 0; v < graph.nodes; v++) {
      diagonal[v] +=
          side[v] == 0
              ? Double.POSITIVE_INFINITY
              : Math.abs(slope[v]) / radius + RIDGE * nodeWeight[v];
    }
  }

  /** A node is let go if it would keep its limits even with its potential at 0. */
  private byte sideOf(int v) {
    if (nodeWeight[v] == 0) {
      return 0;
    }
    double unheld = net[v] + potentials[v] * nodeWeight[v];
    if (graph.least[v] == graph.most[v] || (potentials[v] >= 0 && unheld > graph.most[v])) {
      return 1;
    }
    return (byte) (potentials[v] <= 0 && unheld < graph.least[v] ? -1 : 0);
  }

  /** Where a node's two limits differ, its potential stops at 0. */
  private void move(double length) {
    for (int v = 0; v < graph.nodes; v++) {
      double moved = before[v] + length * (side[v] == 0 ? -before[v] : direction[v]);
      potentials[v] = graph.least[v] < graph.most[v] && moved * side[v] < 0 ? 0 : moved;
    }
    evaluate();
  }

  private void evaluate() {
    int[] head = graph.head;
    double[] low = graph.low;
    double[] high = graph.high;
    Arrays.fill(net, 0);
    double squared = 0;
    double priced = 0;
    error = 0;
    for (int v = 0; v < graph.nodes; v++) {
      double own = potentials[v];
      double outflow = 0;
      for (int arc = graph.first[v], end = graph.first[v + 1]; arc < end; arc++) {
        double moved = target[arc] - weight[arc] * (own - potentials[head[arc]]);
        double amount = Math.min(high[arc], Math.max(low[arc], moved));
        amounts[arc] = amount;
        outflow += amount;
        net[head[arc]] -= amount;
        squared += (amount - target[arc]) / weight[arc] * (amount - target[arc]);
      }
      net[v] += outflow;
      double miss = miss(v);
      priced += own * miss;
      error += miss == 0 ? 0 : miss / nodeWeight[v] * miss;
    }
    value = squared / 2 + priced;
  }

  /** The dual's slope at a node. */
  private double miss(int v) {
    double own = potentials[v];
    return net[v]
        - (own > 0
            ? graph.most[v]
            : own < 0 ? graph.least[v] : Vectors.clamp(net[v], graph.least[v], graph.most[v]));
  }
}
