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

  /** What an event turned out to be. */
  enum Taken {
    USED,
    /** It changed a round that has closed, and the open round's plan is to follow at once. */
    CORRECTION,
    /** The round already holds this report, or a later one. */
    REPEAT
  }

  /**
   * Takes an event.
   *
   * @throws dev.pobga.core.InvalidInputException if no block can take it; nothing has then changed
   */
  Taken add(Sample sample, long now);

  /** Learns from a correction, and leaves the block open. */
  default void correct(Consumer<BlockGradient> step) {}

  /** The round that is being played: its period's index, or else the number of its event. */
  long round();

  /**
   * The money that a closed round spent; NaN if it had no report and no plan, or that is not kept
   * here.
   */
  default double spentIn(long round) {
    return Double.NaN;
  }

  /**
   * The share of their budgets that the last few rounds spent, where that is kept here; otherwise
   * 1.
   */
  default double delivery() {
    return 1;
  }

  /** Takes the plan that was in force in a closed period from a later state of the same learner. */
  default void copyPlan(long round, BlockPolicy later) {}

  /** The plan and the reports of a round, where they are kept here. */
  default KeptRound kept(long round) {
    return KeptRound.NOTHING;
  }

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
