package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.gain.OutcomeScore;
import dev.pobga.core.internal.spec.Calendar;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * Brings a learner's earlier state up to the present. Only what it learnt from events goes back.
 * Its spec, outlooks and pause stay, since each can be changed by sending another, and so does its
 * record of the plans that were really in force.
 *
 * @param state the state from now on, whose open block has not been published
 * @param outdated the rounds whose earlier plans cannot stand
 */
record Rollback(LearnerState state, Set<Long> outdated) {

  /**
   * Changes {@code earlier}, and only reads {@code present}.
   *
   * @param isRevised whether the two have different specs
   */
  static Rollback of(LearnerState earlier, LearnerState present, boolean isRevised, long now) {
    LearnerState state = isRevised ? earlier.revised(present.spec, now) : earlier;
    OpenBlock open = state.open;
    OpenBlock replaced = present.open;
    long wasBlock = open.block;

    open.block = replaced.block + 1;
    open.revision = replaced.revision;
    boolean hadPlans = state.planner.makesPlans();
    state.stand(present.standing);
    state.planner.readsHistory = false;
    if (state.catchesUp()) {
      open.time = Math.max(open.time, replaced.time);
    }
    state.blocks.opened(state.clockFrom == null ? now : Math.max(state.clockFrom, open.time));

    state.pastItems.copy(present.pastItems);
    state.pastPlans.copy(present.pastPlans, replaced.block);
    state.pastPlans.add(
        new PastPlans.Entry(replaced.block, replaced.answerTime(), replaced.plan()));
    Set<Long> outdated = state.planner.takeOutlooks(present.planner.outlooks, state.blocks.round());

    boolean hasMoved = closePassedPeriods(state, present);
    OutcomeScore outcomes = state.planner.outcomes;
    if (outcomes != null && present.planner.outcomes != null) {
      outcomes.copyDraws(
          present.planner.outcomes, outcomes.numberOf(state.blocks.round(), open.block));
    }
    state.earlierPlans.copy(present.earlierPlans);
    state.earlierPlans.replace(state.blocks.round(), replaced, now);

    Controls controls = state.planner.controls;
    double[] held = present.planner.controls.held();
    if (isRevised || hasMoved || held != null || controls.held() != null) {
      outdated.add(state.blocks.round() + state.spec.lead());
    }
    if (!hadPlans) {
      open.published = new OpenBlock(open.plan().length).published;
      LongStream.rangeClosed(0, state.spec.lead())
          .forEach(ahead -> outdated.add(state.blocks.round() + ahead));
    }
    controls.hold(held);
    // Each round up to the furthest is published as a block, and the furthest takes the old one's
    // draws.
    controls.skip(open.block + state.spec.lead() - wasBlock - (hasMoved ? 1 : 0));
    open.events = 0;
    open.earned = Double.NaN;
    return new Rollback(state, outdated);
  }

  /**
   * Only a clock that the user moves can go back. Under the service's or a source's, the periods
   * close again, empty.
   */
  private static boolean closePassedPeriods(LearnerState state, LearnerState present) {
    Calendar calendar = state.spec.algorithm().every();
    long from = state.blocks.round();
    long to = present.blocks.round();
    if (calendar == null || (state.clockFrom != null && !state.catchesUp()) || to <= from) {
      return false;
    }
    state.blocks.close(state.pobga::step, calendar.startOf(to));
    for (long round = Math.max(from, to - state.spec.algorithm().lateBlocks());
        round < to;
        round++) {
      state.blocks.copyPlan(round, present.blocks);
      if (state.observed != null && present.observed != null) {
        state.observed.copyPlans(round, present.observed);
      }
    }
    return true;
  }
}
