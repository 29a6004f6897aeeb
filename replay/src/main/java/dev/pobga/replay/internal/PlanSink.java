package dev.pobga.replay.internal;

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

  /** Is told when the next block starts, where the log has times and the learner keeps them. */
  default void starts(long time) {}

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
      public void starts(long time) {
        first.starts(time);
        other.starts(time);
      }

      @Override
      public void scored(int seenBy, double[] earned) {
        first.scored(seenBy, earned);
        other.scored(seenBy, earned);
      }
    };
  }
}
