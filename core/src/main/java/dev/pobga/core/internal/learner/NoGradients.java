package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.algorithm.BlockGradient;
import dev.pobga.core.internal.gradient.Exploration;
import dev.pobga.core.internal.gradient.GradientEstimator;
import dev.pobga.core.internal.state.Transfer;
import java.util.function.IntPredicate;

/**
 * Stands where the gradient estimator would, in a learner that solves curves and takes no steps.
 */
final class NoGradients implements GradientEstimator {
  @Override
  public double observe(Sample sample, double[] x) {
    return Double.NaN;
  }

  @Override
  public BlockGradient close(double[] x) {
    return new BlockGradient(x.length);
  }

  @Override
  public double[] marginal(double[] plan) {
    return new double[plan.length];
  }

  @Override
  public Exploration exploration() {
    return Exploration.NONE;
  }

  @Override
  public void revised(IntPredicate stays) {}

  @Override
  public long clipped() {
    return 0;
  }

  @Override
  public void transfer(Transfer io) {
    io.skipSection();
  }
}
