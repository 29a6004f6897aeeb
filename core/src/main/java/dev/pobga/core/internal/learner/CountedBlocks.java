package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.algorithm.BlockGradient;
import dev.pobga.core.internal.gradient.GradientEstimator;
import dev.pobga.core.internal.spec.Algorithm;
import dev.pobga.core.internal.state.Transfer;
import java.util.function.Consumer;

/** The paper's blocks of K events. With {@code max_wait}, a block may close with fewer. */
final class CountedBlocks implements BlockPolicy {
  private final int size;
  private final long maxWaitMs;
  private final OpenBlock open;
  private final GradientEstimator estimator;

  CountedBlocks(Algorithm algorithm, OpenBlock open, GradientEstimator estimator) {
    size = algorithm.block();
    maxWaitMs = algorithm.maxWaitMs();
    this.open = open;
    this.estimator = estimator;
  }

  @Override
  public void add(Sample sample, double[] x, long now) {
    open.earn(estimator.observe(sample, x));
    if (open.pending++ == 0) {
      open.firstPendingTime = now;
    }
  }

  @Override
  public int eventsLeft() {
    return size - open.pending;
  }

  @Override
  public long deadline() {
    return open.pending > 0 && maxWaitMs > 0 ? open.firstPendingTime + maxWaitMs : Learner.NEVER;
  }

  @Override
  public Reason deadlineReason() {
    return Reason.MAX_WAIT;
  }

  @Override
  public void close(double[] x, Consumer<BlockGradient> step, long now) {
    step.accept(estimator.close(x));
    open.pending = 0;
  }

  @Override
  public void transfer(Transfer io) {
    io.skipSection();
  }
}
