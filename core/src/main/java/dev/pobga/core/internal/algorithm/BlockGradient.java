package dev.pobga.core.internal.algorithm;

import org.jspecify.annotations.Nullable;

/** One block's gradient, with what the step needs to know about it. */
public final class BlockGradient {
  /** The block's mean gradient, in reward per unit of each item. */
  public final double[] gradient;

  /** How many events it is the mean of. */
  public int events;

  /** How many blocks old they were, on average. */
  public double lag;

  /** The largest ordinary norm of a gradient per unit of money; infinite if there is no limit. */
  public double scale = Double.POSITIVE_INFINITY;

  /** False while too few gradients have come to tell whether one of them was an outlier. */
  public boolean outlierChecked = true;

  /** What an objective took off the gradient, or null if there is none. */
  public double @Nullable [] charge;

  public BlockGradient(int items) {
    gradient = new double[items];
  }
}
