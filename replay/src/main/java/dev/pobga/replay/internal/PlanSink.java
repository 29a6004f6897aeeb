package dev.pobga.replay.internal;

import dev.pobga.logs.internal.playback.ScheduledRound;

/** Takes the plan that was in force during each block, and what the plans earn. */
public interface PlanSink {
  PlanSink NONE = (block, rounds, agent, plan) -> {};

  void accept(long block, long rounds, int agent, double[] plan);

  /**
   * Takes each round that can be scored.
   *
   * @param seenBy the agent whose round it is
   * @param earned what each agent's plan earns on it; the array is reused
   */
  default void scored(int seenBy, double[] earned) {}

  /** Is told of a scheduled round before it is scored. Each such round is a block of its own. */
  default void starts(ScheduledRound round) {}

  /** Advances by the rounds of each block. */
  static PlanSink counting(Progress progress) {
    return progress.equals(Progress.NONE)
        ? NONE
        : (block, rounds, agent, plan) -> progress.advance(rounds);
  }

  /** A sink that tells this one, and then the other. */
  default PlanSink and(PlanSink other) {
    PlanSink first = this;
    if (first.equals(NONE) || other.equals(NONE)) {
      return first.equals(NONE) ? other : first;
    }
    return new PlanSink() {
      @Override
      public void accept(long block, long rounds, int agent, double[] plan) {
        first.accept(block, rounds, agent, plan);
        other.accept(block, rounds, agent, plan);
      }

      @Override
      public void starts(ScheduledRound round) {
        first.starts(round);
        other.starts(round);
      }

      @Override
      public void scored(int seenBy, double[] earned) {
        first.scored(seenBy, earned);
        other.scored(seenBy, earned);
      }
    };
  }
}
