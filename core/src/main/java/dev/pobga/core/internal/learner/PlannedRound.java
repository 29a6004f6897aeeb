package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.advice.Advice;
import dev.pobga.core.internal.state.Transfer;

/** A decision that rests on a forecast, kept until its round has been played and learnt from. */
final class PlannedRound {
  final OpenBlock decision;
  final Advice advice;

  /** How many events had been used when it was made. */
  long events;

  /** An empty one to load into. */
  PlannedRound(int items) {
    this(new OpenBlock(items), new Advice(items), 0);
  }

  PlannedRound(OpenBlock decision, Advice advice, long events) {
    this.decision = decision;
    this.advice = advice;
    this.events = events;
  }

  /** Moves the first fields alone, which is all that a reader of the plan needs. */
  void transferDecision(Transfer io) {
    decision.transferDecision(io);
    events = io.whole(events);
  }

  void transfer(Transfer io) {
    transferDecision(io);
    advice.transfer(io);
  }
}
