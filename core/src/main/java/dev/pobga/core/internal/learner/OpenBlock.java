package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.publish.PublishedPlans;
import dev.pobga.core.internal.state.Transfer;

/** The decision in force, and the counts of the block that it opened. */
final class OpenBlock {
  long revision = 1;
  long block = 1;
  long time;
  Reason reason = Reason.START;

  /** Replaced at each decision and never changed, so its arrays can be handed out. */
  PublishedPlans published;

  /** Events used since this decision. */
  long events;

  /** What they say was earned, or NaN if they do not say. */
  double earned = Double.NaN;

  /** Events since the last step. A new revision opens a block without taking a step. */
  int pending;

  long firstPendingTime;

  OpenBlock(int items) {
    published = new PublishedPlans(new double[items], new double[items], new double[0], false);
  }

  double[] plan() {
    return published.plan();
  }

  void earn(double more) {
    if (!Double.isNaN(more)) {
      earned = (Double.isNaN(earned) ? 0 : earned) + more;
    }
  }

  /** Starts the next block's counts. */
  void advance() {
    block++;
    events = 0;
    earned = Double.NaN;
  }

  void transferDecision(Transfer io) {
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
  }
}
