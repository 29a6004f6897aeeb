package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.consensus.AgentState;
import dev.pobga.core.internal.spec.Spec;

/** Takes what a learner puts out. Calls come in order, from the thread that drives the learner. */
public interface Outputs {
  /** A block has ended; the next decision follows. */
  default void closed(ClosedBlock block) {}

  /**
   * A learner with a forecast and no calendar has observed a round, which it will not keep. The
   * values must be read before this call returns.
   */
  default void observed(long round, long revision, double[] values) {}

  /** The learner has a new decision, which must be read before this call returns. */
  void decided(Learner learner);

  /** An agent of the spec's network has a state for one of its neighbours. */
  default void sent(Spec spec, String neighbour, AgentState message) {}
}
