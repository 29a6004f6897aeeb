package dev.pobga.replay.internal;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.logs.internal.playback.PlanInForce;
import java.util.List;

/** Where the learner, or a network's agents, run during a replay. Agents go by position. */
public interface LearnerDriver extends AutoCloseable {
  /** An agent's next decision. Each block's is asked for once, before any event of that block. */
  PlanInForce next(int agent);

  /** Gives an agent its next round's feedback. */
  void feed(int agent, Event event);

  /** Each agent's counts, once it has used the given number of events. */
  List<LearnerCounts> counts(long[] used);

  @Override
  default void close() {}
}
