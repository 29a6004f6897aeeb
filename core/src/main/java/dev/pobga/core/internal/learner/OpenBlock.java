package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.publish.PublishedPlans;
import dev.pobga.core.internal.state.Transfer;

/** The decision in force, and the tally of the block that it opened. */
final class OpenBlock {
  long revision = 1;
  long block = 1;
  long time;
  Reason reason = Reason.START;

  /** Replaced at each decision and never changed, so its arrays can be handed out. */
  PublishedPlans published;

  /** Events used since this decision. */
  long events;

  double earned = Double.NaN;

  OpenBlock(int items) {
    published = new PublishedPlans(new double[items], new double[items], new double[0], false);
  }

  double[] plan() {
    return published.plan();
  }

  void count(double eventEarned) {
    events++;
    if (!Double.isNaN(eventEarned)) {
      earned = (Double.isNaN(earned) ? 0 : earned) + eventEarned;
    }
  }

  /** Starts the next block's tally. */
  void advance() {
    block++;
    events = 0;
    earned = Double.NaN;
  }

  void transfer(Transfer io) {
    revision = io.whole(revision);
    block = io.whole(block);
    time = io.whole(time);
    reason = Reason.valueOf(io.text(reason.name()));
    io.byItem(published.plan());
    io.byItem(published.base());
    published =
        new PublishedPlans(
            published.plan(),
            published.base(),
            io.vector(published.proposed()),
            io.flag(published.overrode()));
    transferTally(io);
  }

  void transferTally(Transfer io) {
    events = io.whole(events);
    earned = io.number(earned);
  }
}
