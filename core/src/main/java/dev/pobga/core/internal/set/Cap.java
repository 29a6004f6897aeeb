package dev.pobga.core.internal.set;

/**
 * Limits on what some items may cost together: a group's, or the total.
 *
 * @param name the group's name
 * @param items the items' positions, rising
 * @param min the least that they may cost, which is 0 in a {@link Budget}
 * @param max the most that they may cost
 */
public record Cap(String name, int[] items, double min, double max) {
  public Cap(String name, int[] items, double max) {
    this(name, items, 0, max);
  }

  /** What the plan spends on these items. */
  double spend(double[] plan, double[] cost) {
    double sum = 0;
    for (int i : items) {
      sum += cost[i] * plan[i];
    }
    return sum;
  }
}
