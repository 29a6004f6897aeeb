package dev.pobga.core.internal.gradient;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.algorithm.BlockGradient;
import dev.pobga.core.internal.fit.Fit;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The part of a learner that depends on its kind of feedback. */
public interface GradientEstimator {
  /**
   * Takes in an event of the open block, and may overwrite the sample.
   *
   * @param x the learner's feasible point
   * @return what the event says was earned, or NaN if it does not say
   */
  double observe(Sample sample, double[] x);

  /** Whether it can take an event as a few entries. */
  default boolean takesEntries() {
    return false;
  }

  /**
   * Takes in an event that answers the plan in force, as its first {@code count} values, which
   * belong to these items, in ascending order. The other items' values are 0.
   */
  default double observe(int[] items, double[] values, int count, double[] plan, double[] x) {
    throw new UnsupportedOperationException();
  }

  /** Moves what such events change. */
  default void transferEntries(Transfer io) {
    throw new UnsupportedOperationException();
  }

  /** Ends the block, and writes what it taught. */
  void close(double[] x, BlockGradient out);

  /** The estimated reward from one more unit of each item. */
  double[] marginal(double[] plan);

  /** How far the published plan should stray from x. */
  Exploration exploration();

  /** The curves behind the slopes, if there are any. */
  default @Nullable Fit fit() {
    return null;
  }

  /** Settles state that has just been loaded under a changed spec. */
  void revised(IntPredicate stays);

  /** How many events were clipped as wild. */
  long clipped();

  void transfer(Transfer io);

  static GradientEstimator of(Spec spec, String key) {
    return spec.feedback().isOutcomes()
        ? new FittedGradients(spec, key)
        : new EventGradients(spec, key);
  }
}
