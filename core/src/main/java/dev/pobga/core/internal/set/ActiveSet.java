package dev.pobga.core.internal.set;

import dev.pobga.core.internal.Vectors;

/**
 * A point held as a convex mix of known feasible points, which pairwise Frank-Wolfe steps move
 * toward a target. The steps work on the points' inner products, so their cost does not depend on
 * the number of items.
 */
public final class ActiveSet {
  private static final int MAX_POINTS = 64;
  private static final int STEPS_PER_POINT = 4;

  /** Steps stop once the best one is this much weaker than the first. */
  private static final double SETTLED = 0.01;

  private static final double TIE = 1e-9;

  private final double[] metric;
  private final double[] origin;

  /** The points less the origin, which keeps their products small and so precise. */
  private final double[][] points = new double[MAX_POINTS][];

  private final double[][] products = new double[MAX_POINTS][];
  private final double[] weights = new double[MAX_POINTS];

  /** Each point's product with the way from the mix to the target. */
  private final double[] pull = new double[MAX_POINTS];

  private final double[] scratch;
  private int size;

  /**
   * Pulls this close are equal. Each step leaves two points tied, and if rounding error broke the
   * tie, a change of units would change the plan.
   */
  private double tie;

  public ActiveSet(double[] start, double[] metric) {
    this.metric = metric;
    origin = new double[start.length];
    scratch = new double[start.length];
    restartAt(start);
  }

  /**
   * Adds a vertex, and moves {@code mix}, the point that this activeSet holds, nearer the target.
   */
  public void approach(double[] target, double[] vertex, double[] mix) {
    if (size == MAX_POINTS) {
      restartAt(mix);
    }
    double[] offset = vertex.clone();
    Vectors.addScaled(offset, -1, origin);
    add(offset);
    for (int i = 0; i < mix.length; i++) {
      scratch[i] = (target[i] - mix[i]) / metric[i];
    }
    tie = 0;
    for (int p = 0; p < size; p++) {
      pull[p] = Vectors.dot(points[p], scratch);
      tie = Math.max(tie, TIE * Math.abs(pull[p]));
    }
    double first = step();
    int steps = 1;
    while (steps < STEPS_PER_POINT * size && step() > SETTLED * first) {
      steps++;
    }
    Vectors.copy(origin, mix);
    for (int p = 0; p < size; p++) {
      if (weights[p] > 0) {
        Vectors.addScaled(mix, weights[p], points[p]);
      }
    }
  }

  private void restartAt(double[] start) {
    Vectors.copy(start, origin);
    size = 0;
    add(new double[start.length]);
    weights[0] = 1;
  }

  private void add(double[] offset) {
    for (int i = 0; i < offset.length; i++) {
      scratch[i] = offset[i] / metric[i];
    }
    points[size] = offset;
    products[size] = new double[MAX_POINTS];
    weights[size] = 0;
    for (int p = 0; p <= size; p++) {
      products[size][p] = Vectors.dot(points[p], scratch);
      products[p][size] = products[size][p];
    }
    size++;
  }

  /** Shifts weight from the worst point in use to the best; returns the gap between the two. */
  private double step() {
    int to = 0;
    int from = -1;
    for (int p = 0; p < size; p++) {
      if (pull[p] > pull[to] + tie) {
        to = p;
      }
      if (weights[p] > 0 && (from < 0 || pull[p] < pull[from] - tie)) {
        from = p;
      }
    }
    double gap = pull[to] - pull[from];
    double length = products[to][to] - 2 * products[to][from] + products[from][from];
    if (!(gap > tie)) {
      return 0;
    }
    double shift = length > 0 ? Math.min(weights[from], gap / length) : weights[from];
    weights[from] -= shift;
    weights[to] += shift;
    for (int p = 0; p < size; p++) {
      pull[p] -= shift * (products[to][p] - products[from][p]);
    }
    return gap;
  }
}
