package dev.pobga.core.internal.algorithm;

import dev.pobga.core.internal.Boosting;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.Schedule;
import java.util.Arrays;

/** Line 9 of the paper's Algorithm 1: eta times the sum of the block's (boosted) gradients. */
final class FixedStep implements StepRule {
  private final Schedule.Fixed schedule;
  private final double factor;

  FixedStep(Schedule.Fixed schedule, boolean boost) {
    this.schedule = schedule;
    this.factor = boost ? Boosting.ALPHA : 1;
  }

  @Override
  public double step(BlockGradient block, double[] x, double[] y, double[] metric) {
    Vectors.addScaled(y, schedule.eta() * factor * block.events, block.gradient);
    Arrays.fill(metric, 1);
    return schedule.epsilon();
  }

  @Override
  public String tag() {
    return "fixed";
  }
}
