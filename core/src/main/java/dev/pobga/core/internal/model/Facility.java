package dev.pobga.core.internal.model;

import dev.pobga.core.internal.Ranking;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.solver.StoredRounds;
import java.util.Arrays;

/**
 * Facility location: the expected largest {@code value * v} among items that are picked
 * independently, each with chance x.
 *
 * @param value what one unit of v is worth, by item
 */
public record Facility(double[] value) implements Model {
  @Override
  public double reward(double[] plan, double[] observation) {
    double sum = 0;
    double noneBetter = 1;
    for (int i : bestFirst(observation)) {
      sum += noneBetter * plan[i] * value[i] * observation[i];
      noneBetter *= 1 - plan[i];
    }
    return sum;
  }

  /** An item counts when nothing better is picked, and then by its lead over the worse ones. */
  @Override
  public void gradient(double[] plan, double[] observation, double[] out) {
    Arrays.fill(out, 0);
    int[] order = bestFirst(observation);
    double fromWorse = 0;
    for (int k = order.length - 1; k >= 0; k--) {
      int i = order[k];
      out[i] = value[i] * observation[i] - fromWorse;
      fromWorse += plan[i] * out[i];
    }
    double noneBetter = 1;
    for (int i : order) {
      out[i] *= noneBetter;
      noneBetter *= 1 - plan[i];
    }
  }

  /** The items that are worth anything this round. */
  private int[] bestFirst(double[] observation) {
    Ranking ranking = new Ranking(value.length);
    int count = 0;
    for (int i = 0; i < value.length; i++) {
      if (value[i] * observation[i] > 0) {
        ranking.add(i, value[i] * observation[i]);
        count++;
      }
    }
    int[] order = new int[count];
    Arrays.setAll(order, k -> ranking.take());
    return order;
  }

  @Override
  public boolean hasBoundedGradient() {
    return false;
  }

  @Override
  public Range observed() {
    return Range.FROM_ZERO;
  }

  @Override
  public Hindsight hindsight() {
    return new StoredRounds(this);
  }
}
