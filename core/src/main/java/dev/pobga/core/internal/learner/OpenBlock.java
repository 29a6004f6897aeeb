package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.publish.PublishedPlans;
import dev.pobga.core.internal.state.Transfer;
import org.jspecify.annotations.Nullable;

/** The decision in force, and the counts of the block that it opened. */
final class OpenBlock {
  long revision = 1;
  long block = 1;
  long time = Long.MIN_VALUE;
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

  // These two follow from the rest, and are not stored. They are set only with a forecast.

  /** The start of the period that this decision is for. */
  @Nullable Long period;

  /** With a lead, the plan that was fixed for the present round. */
  double @Nullable [] fixed;

  OpenBlock(int items) {
    published = new PublishedPlans(new double[items], new double[items], new double[0], false);
  }

  double[] plan() {
    return published.plan();
  }

  /** The plan that is being played. */
  double[] played() {
    return fixed == null ? plan() : fixed;
  }

  /** A time in the period that an event belongs to if it answers this decision. */
  long answerTime() {
    return period == null ? time : period;
  }

  /** Whether an event measured this decision, where there is no calendar. */
  boolean isAnsweredBy(Event event) {
    return event.block() != null
        ? event.block() == block
        : event.time() == null || event.time() >= time;
  }

  void earn(double more) {
    if (!Double.isNaN(more)) {
      earned = (Double.isNaN(earned) ? 0 : earned) + more;
    }
  }

  /** Makes these plans another block's decision. */
  void nameAs(OpenBlock other) {
    revision = other.revision;
    block = other.block;
    time = other.time;
    reason = other.reason;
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
