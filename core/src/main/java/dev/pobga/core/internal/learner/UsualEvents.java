package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.gain.EntryScorer;
import dev.pobga.core.internal.gradient.GradientEstimator;
import dev.pobga.core.internal.model.Range;
import org.jspecify.annotations.Nullable;

/**
 * A short way for the usual event, which gives every item in order, answers the plan in force, and
 * does not close its block. It has the effect that the learner's stages would have, and reads none
 * of them but the estimator. With thousands of learners, fetching the others from memory costs more
 * than the arithmetic.
 *
 * <p>It holds no state. It is made after the stages have taken an event by its entries, and relies
 * on what they then checked and noted, so {@link LearnerState} drops it on any other change and on
 * saving.
 */
final class UsualEvents {
  private final Items items;
  private final int dimension;
  private final Range range;
  private final int blockSize;
  private final OpenBlock open;
  private final GradientEstimator estimator;
  private final @Nullable EntryScorer scorer;

  // What the estimator is about to read.
  private final double[] plan;
  private final double[] point;
  private final double[] sums;

  @SuppressWarnings("UnusedVariable")
  private long prefetched;

  private UsualEvents(LearnerState state) {
    items = state.spec.items();
    dimension = items.size();
    range = state.resolver.range();
    blockSize = state.spec.algorithm().block();
    open = state.open;
    estimator = state.estimator;
    plan = open.played();
    point = state.pobga.x();
    sums = estimator.entrySums();
    scorer = state.observed == null ? null : state.observed.entryScorer();
  }

  /** Null if some stage has more to do with each event. */
  static @Nullable UsualEvents of(LearnerState state) {
    boolean applies =
        state.blocks.eventsLeft() > 1
            && state.feedbackWarnings.isIdle()
            && !state.pastItems.haveChanged()
            && (state.observed == null || state.observed.takesEntries());
    return applies ? new UsualEvents(state) : null;
  }

  /** Adds an event to the open block, or changes nothing and returns false if it is not usual. */
  boolean take(Event event) {
    Amounts given = event.values();
    if (given == null || given.values().length != dimension) {
      return false;
    }
    prefetched = Vectors.prefetch(plan) | Vectors.prefetch(point) | Vectors.prefetch(sums);
    double[] values = given.values();
    String[] names = given.names();
    if (open.pending + 1 >= blockSize
        || !answersOpenBlock(event)
        || (names != null && !items.are(names))
        || !range.holdsAll(values, AmountsReader.HUGE)) {
      return false;
    }
    double earned = estimator.observeEntries(Items.EVERY_POSITION, values, dimension);
    if (scorer != null) {
      scorer.add(Items.EVERY_POSITION, values, dimension, earned);
    }
    open.earn(earned);
    open.pending++;
    return true;
  }

  private boolean answersOpenBlock(Event event) {
    return !EventResolver.givesSpend(event)
        && (event.revision() == null || event.revision() == open.revision)
        && open.isAnsweredBy(event);
  }
}
