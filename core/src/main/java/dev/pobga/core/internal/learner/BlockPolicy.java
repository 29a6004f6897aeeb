package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.algorithm.BlockGradient;
import dev.pobga.core.internal.state.Transfer;
import java.util.function.Consumer;
import java.util.function.IntPredicate;

/** Groups events into blocks for the gradient estimator, and says when a block closes. */
interface BlockPolicy {
  /** Notes that a decision has opened a block. */
  default void opened(long now) {}

  /**
   * Takes an event.
   *
   * @throws dev.pobga.core.InvalidInputException if no block can take it; nothing has then changed
   */
  void add(Sample sample, long now);

  /** The round that is being played: its period's index, or else the number of its event. */
  long round();

  /** How many more events close the block. */
  int eventsLeft();

  /** When the block closes however few events it has, or {@link Learner#NEVER}. */
  long deadline();

  /** Why a block closes at its deadline. */
  Reason deadlineReason();

  /**
   * Ends the block, and hands over each gradient to step along, taken at the point as it then is.
   */
  void close(Consumer<BlockGradient> step, long now);

  /** Adjusts state that has just been loaded under a changed spec. */
  default void revised(IntPredicate stays) {}

  void transfer(Transfer io);
}
