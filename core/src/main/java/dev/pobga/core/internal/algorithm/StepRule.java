package dev.pobga.core.internal.algorithm;

import dev.pobga.core.internal.state.Transfer;
import java.util.List;

/** Moves y along a block's gradient, and says in which norm and how closely to project it back. */
interface StepRule {
  /**
   * Adds the step to {@code y} and writes the projection's norm into {@code metric}.
   *
   * @return the projection's epsilon, or NaN if there is no step and nothing to project
   */
  double step(BlockGradient block, double[] x, double[] y, double[] metric);

  /** What this rule shares with neighbours. */
  default double[] pace() {
    return new double[0];
  }

  /** Mixes in what neighbours shared. */
  default void mix(List<Iterates> others, double[] weights) {}

  /** The tag of the section that this rule's fields are stored in. */
  String tag();

  default void transfer(Transfer io) {}
}
