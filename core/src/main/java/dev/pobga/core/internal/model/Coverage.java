package dev.pobga.core.internal.model;

import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.solver.StoredRounds;

/**
 * The chance of reaching one customer, {@code 1 - prod(1 - v x)}, where item i is used with chance
 * x and then reaches the customer with chance v.
 */
public final class Coverage implements Model {
  @Override
  public double reward(double[] plan, double[] observation) {
    // Summed rather than taken from 1, which would lose small chances to rounding.
    double reached = 0;
    for (int i = 0; i < plan.length; i++) {
      reached += (1 - reached) * observation[i] * plan[i];
    }
    return reached;
  }

  /** Products from both ends, since dividing by a factor fails where it is zero. */
  @Override
  public void gradient(double[] plan, double[] observation, double[] out) {
    double before = 1;
    for (int i = 0; i < out.length; i++) {
      out[i] = observation[i] * before;
      before *= 1 - observation[i] * plan[i];
    }
    double after = 1;
    for (int i = out.length - 1; i >= 0; i--) {
      out[i] *= after;
      after *= 1 - observation[i] * plan[i];
    }
  }

  @Override
  public boolean hasBoundedGradient() {
    return true;
  }

  @Override
  public Range observed() {
    return Range.CHANCE;
  }

  @Override
  public Hindsight hindsight() {
    return new StoredRounds(this);
  }
}
