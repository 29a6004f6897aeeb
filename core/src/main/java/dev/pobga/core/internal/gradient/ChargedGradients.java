package dev.pobga.core.internal.gradient;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.algorithm.BlockGradient;
import dev.pobga.core.internal.fit.Fit;
import dev.pobga.core.internal.spec.Objective;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Takes an objective's charge off the gradients of any kind of feedback. It has no state. */
final class ChargedGradients implements GradientEstimator {
  private final GradientEstimator gross;
  private final Objective objective;

  /** The charge's norm per unit of money, by which a net gradient can pass the ordinary size. */
  private final double chargeSize;

  ChargedGradients(GradientEstimator gross, Objective objective, double[] prices) {
    this.gross = gross;
    this.objective = objective;
    double[] perMoney = new double[prices.length];
    Arrays.setAll(perMoney, i -> objective.charge()[i] / prices[i]);
    chargeSize = Vectors.norm(perMoney);
  }

  @Override
  public double observe(Sample sample, double[] x) {
    return gross.observe(sample, x) - Vectors.dot(objective.charge(), sample.spent);
  }

  @Override
  public BlockGradient close(double[] x) {
    BlockGradient block = gross.close(x);
    Vectors.addScaled(block.gradient, -1, objective.charge());
    block.scale += 2 * chargeSize;
    block.charge = objective.charge();
    return block;
  }

  /** This is before {@code min_return}, so that it can be compared with it. */
  @Override
  public double[] marginal(double[] plan) {
    double[] slopes = gross.marginal(plan);
    Vectors.addScaled(slopes, -1, objective.leftoverCost());
    return slopes;
  }

  @Override
  public Exploration exploration() {
    return gross.exploration();
  }

  @Override
  public @Nullable Fit fit() {
    return gross.fit();
  }

  @Override
  public void revised(IntPredicate stays) {
    gross.revised(stays);
  }

  @Override
  public long clipped() {
    return gross.clipped();
  }

  @Override
  public void transfer(Transfer io) {
    gross.transfer(io);
  }
}
