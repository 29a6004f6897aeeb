package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.algorithm.BlockGradient;
import dev.pobga.core.internal.gain.ObservedScore;
import dev.pobga.core.internal.gradient.GradientEstimator;
import dev.pobga.core.internal.state.Transfer;
import java.util.function.Consumer;

/** The paper's blocks of K events. With {@code max_wait}, a block may close with fewer. */
final class CountedBlocks implements BlockPolicy {
  private final int size;
  private final long maxWaitMs;
  private final LearnerState state;
  private final OpenBlock open;
  private final GradientEstimator estimator;

  CountedBlocks(LearnerState state) {
    size = state.spec.algorithm().block();
    maxWaitMs = state.spec.algorithm().maxWaitMs();
    this.state = state;
    open = state.open;
    estimator = state.estimator;
  }

  @Override
  public long round() {
    return state.used + 1;
  }

  @Override
  public Taken add(Sample sample, long now) {
    ObservedScore score = state.observed;
    boolean byEntries =
        score != null
            && score.takesEntries()
            && estimator.takesEntries(sample)
            && state.planner.isPlain();
    if (score != null && !byEntries) {
      // The estimator may overwrite the sample.
      score.addEvent(
          round(), open.block, state.planner.specOf(round()), open.published.proposed(), sample);
    }
    double[] x = state.planner.observe(round(), sample, 1, true);
    if (x != null) {
      double earned = estimator.observe(sample, x);
      open.earn(earned);
      if (score == null) {
        Scoring.earned(state, sample, earned);
      }
      if (score != null && byEntries) {
        score.addEntries(sample, earned);
      }
    }
    if (open.pending++ == 0) {
      open.firstPendingTime = now;
    }
    return Taken.USED;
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
  public void close(Consumer<BlockGradient> step, long now) {
    BlockGradient gradient = estimator.close(state.pobga.x());
    // A block whose items were all closed gives no step.
    if (gradient.events > 0 || state.planner.isPlain()) {
      step.accept(gradient);
    }
    open.pending = 0;
  }

  @Override
  public void transfer(Transfer io) {
    io.skipSection();
  }
}
