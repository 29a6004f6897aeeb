package dev.pobga.core.internal.gradient;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.algorithm.BlockGradient;
import dev.pobga.core.internal.fit.Fit;
import dev.pobga.core.internal.spec.Objective;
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

  /** Whether observing this sample changes no more than {@link #transferEntries} moves. */
  default boolean takesEntries(Sample sample) {
    return false;
  }

  /**
   * Observes a further such sample, given as its first few entries and their items. It must be of
   * the same plan and block as the last.
   */
  default double observeEntries(int[] items, double[] values, int count) {
    throw new UnsupportedOperationException();
  }

  /** The sums that such samples add to. Callers only read them. */
  default double[] entrySums() {
    throw new UnsupportedOperationException();
  }

  /** Moves what such samples change. */
  default void transferEntries(Transfer io) {
    throw new UnsupportedOperationException();
  }

  /** Ends the block, and returns its gradient. */
  BlockGradient close(double[] x);

  /** The estimated reward from one more unit of each item. */
  double[] marginal(double[] plan);

  /** How far the published plan should stray from x. */
  Exploration exploration();

  /** The curves behind the gradient, if there are any. */
  default @Nullable Fit fit() {
    return null;
  }

  /** Adjusts state that has just been loaded under a changed spec. */
  void revised(IntPredicate stays);

  /** How many events were clipped as outliers. */
  long clipped();

  void transfer(Transfer io);

  static GradientEstimator of(Spec spec, String key) {
    GradientEstimator gross =
        switch (spec.feedback()) {
          case OBSERVATIONS, GRADIENTS -> new EventGradients(spec, key);
          case REWARDS, TOTALS -> new FittedGradients(spec, key);
        };
    Objective objective = spec.objective();
    return objective == null ? gross : new ChargedGradients(gross, objective, spec.set().prices());
  }
}
