package dev.pobga.logs.internal.source;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.learner.Standing;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.RoundSchedule;
import dev.pobga.spec.internal.Source;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a spec's rows into rounds, and decides when each is over. Its learners have no other
 * clock, so they meet rounds and outlooks in the order of a replay, however the records arrived. It
 * knows nothing of Kafka, and time comes in as an argument.
 */
final class SourceFeed {
  /**
   * Old rounds stay open until none has had a row for this long, as their sender may not be done.
   */
  static final long QUIET_MS = 3000;

  /** Rows that end longer ago than this many periods are a history that has yet to be continued. */
  private static final int RECENT_ROUNDS = 7;

  /** How far beyond the furthest plan learners are sent outlooks, for "what if" to use. */
  private static final int OUTLOOK_ROUNDS = 35;

  private final SourceSpec spec;
  private final Spec example;
  private final @Nullable Calendar calendar;
  private final SourceState state;
  private final FedLearners learners;
  private final OutlookFeed outlooks;

  /** With no calendar, records go out as they come, and must not overtake a changed template. */
  private boolean specsSent;

  private long lastOldRowAt;
  private long present;
  private long presentAt = Long.MIN_VALUE;

  /** Throws {@link InvalidInputException} if the stored state is for another calendar. */
  SourceFeed(SourceSpec spec, SourceState state, LearnerInputs inputs, long now) {
    this.spec = spec;
    this.state = state;
    example = spec.example();
    calendar = spec.calendar();
    learners = new FedLearners(spec, state, inputs);
    outlooks = new OutlookFeed(example, state, learners);
    lastOldRowAt = now;
    String periods = calendar == null ? "none" : calendar.name();
    if (!state.calendar.isEmpty() && !state.calendar.equals(periods)) {
      throw new InvalidInputException(
          "algorithm.every or its timezone has changed, and the rounds that were read cannot be"
              + " divided anew. Change it back, or give the spec a new name to learn afresh.");
    }
    state.calendar = periods;
    if (!state.form.equals(spec.form())) {
      state.form = spec.form();
      learners.reviseAll();
    }
    if (calendar == null) {
      state.open = 0;
    }
  }

  /** The round that is open by the clock, as the last one stays open for its grace. */
  private long presentAt(long now) {
    if (calendar != null && now != presentAt) {
      presentAt = now;
      present = calendar.index(now - calendar.graceMs());
    }
    return present;
  }

  /** Follows a record of the specs topic that someone else wrote. */
  void followSpec(String learner, byte @Nullable [] sent, long now) {
    learners.follow(learner, sent, presentAt(now));
  }

  /**
   * Takes one record's rows.
   *
   * @throws InvalidInputException if any cannot be used; none has then been taken
   */
  void add(List<SourceRow> rows, long now) {
    rows.forEach(row -> checkTime(row, presentAt(now)));
    if (calendar == null && !specsSent) {
      learners.sendSpecs();
      specsSent = true;
    }
    for (SourceRow row : rows) {
      if (calendar == null) {
        learners.feedRecord(row);
        continue;
      }
      if (!row.figures().isEmpty()) {
        state.addFeedback(row, example.replacesReports());
      }
      if (!row.outlook().isEmpty() && !isTooOld(row)) {
        outlooks.add(row);
      }
      if (row.round() < present && row.round() >= state.open) {
        lastOldRowAt = now;
      }
    }
  }

  private boolean isTooOld(SourceRow row) {
    return state.open != SourceState.NONE
        && row.round() < state.open - example.algorithm().lateBlocks();
  }

  private void checkTime(SourceRow row, long round) {
    if (calendar == null) {
      return;
    }
    boolean isFeedback = !row.figures().isEmpty();
    String problem = null;
    if (row.round() > round + (isFeedback ? 2 : Limits.MAX_ROUNDS_AHEAD)) {
      problem =
          isFeedback
              ? "is in the future. Check log.time and its unit."
              : "is more than %,d periods ahead. Send it nearer the time."
                  .formatted(Limits.MAX_ROUNDS_AHEAD);
    } else if (row.round() < round - 5 * RoundSchedule.MAX_GAP_PERIODS
        || calendar.startOf(row.round()) <= 0) {
      problem = "is too long ago to be meant. Check log.time and its unit.";
    } else if (isFeedback && isTooOld(row)) {
      problem =
          "closed more than %,d periods ago. Raise algorithm.late_blocks."
              .formatted(example.algorithm().lateBlocks());
    }
    if (problem != null) {
      throw new InvalidInputException(
          "the record's period, " + calendar.label(calendar.startOf(row.round())) + ", " + problem);
    }
  }

  /**
   * Closes one round if that is due, or else brings the learners up to date.
   *
   * @param readAt a time by which all that the sources held has been added
   * @return whether there is more to do at once
   */
  boolean step(long readAt, long now) {
    if (calendar == null) {
      startLoneLearner();
      learners.sendSpecs();
      return false;
    }
    long byClock = presentAt(readAt);
    boolean recent =
        state.live || state.lastRow == SourceState.NONE || state.lastRow >= byClock - RECENT_ROUNDS;
    long target = recent ? byClock : state.lastRow + 1;
    if (state.open == SourceState.NONE
        && state.rounds().isEmpty()
        && state.learners().isEmpty()
        && !startsLoneLearner()) {
      return false;
    }
    long first = firstOpen(target);
    boolean onTime = state.live && !state.catchingUp && target - first <= 1;
    if (first < target && !onTime && now - lastOldRowAt < QUIET_MS) {
      return false;
    }
    state.open = first;
    if (first < target) {
      close(onTime);
      return true;
    }
    state.live |= recent;
    keepUp();
    return false;
  }

  /** Closes one round before the given one, to free memory while a long history is being read. */
  boolean closeBefore(long round, long now) {
    long target = Math.min(round, presentAt(now));
    if (calendar == null || firstOpen(target) >= target) {
      return false;
    }
    state.open = firstOpen(target);
    close(false);
    return true;
  }

  private long firstOpen(long target) {
    if (state.open != SourceState.NONE) {
      return state.open;
    }
    return state.rounds().isEmpty() ? target : Math.min(target, state.rounds().first());
  }

  private void close(boolean onTime) {
    long round = state.open;
    if (!onTime) {
      holdPlans();
    }
    learners.sendSpecs();
    outlooks.send(round + example.lead() + 1);
    sendSumsBefore(round);
    Map<String, RoundSums> sums = new TreeMap<>(state.take(round));
    // A silent topic says nothing about any one learner, so only a round with rows retires them.
    if (!sums.isEmpty() && spec.limits().retireAfter() != null) {
      new TreeMap<>(state.learners())
          .forEach(
              (value, learner) -> {
                if (!sums.containsKey(value)) {
                  learners.retireSilent(value, learner);
                }
              });
    }
    sums.forEach((value, own) -> learners.feed(value, round, own, true));
    learners.closePool();
    state.open++;
    moveClocks(standing());
    if (onTime) {
      state.planned.add(state.open + example.lead());
    }
    state.forgetBefore(state.open - example.algorithm().lateBlocks());
  }

  /** Passes on the open round's rows and the outlooks, and has the learners publish their plans. */
  private void keepUp() {
    boolean publishes = state.catchingUp;
    state.catchingUp = false;
    learners.sendSpecs();
    outlooks.send(state.open + example.lead() + OUTLOOK_ROUNDS);
    int before = state.learners().size();
    startLoneLearner();
    sendSumsBefore(state.open + 1);
    if (publishes || state.learners().size() != before) {
      moveClocks(standing());
    }
    if (publishes && state.live && example.lead() > 0) {
      state.planned.add(state.open + example.lead());
    }
  }

  /**
   * A learner that needs no rows to know its items, and has no history to wait for, starts at once.
   */
  private boolean startsLoneLearner() {
    return !spec.isTemplate()
        && spec.items() != null
        && state.learners().isEmpty()
        && state.lastRow == SourceState.NONE
        && (calendar == null
            || spec.sources().stream()
                .allMatch(each -> each.outlooks() || each.start().equals(Source.Start.LATEST)));
  }

  private void startLoneLearner() {
    if (startsLoneLearner()) {
      learners.start("", Set.of());
    }
  }

  private Standing standing() {
    return state.catchingUp
        ? Standing.CATCHING_UP
        : state.live ? Standing.CURRENT : Standing.BEHIND;
  }

  private void moveClocks(Standing standing) {
    learners.sendSpecs();
    state
        .learners()
        .forEach(
            (value, learner) -> {
              if (learner.firstRound <= state.open) {
                learners.moveClock(value, state.open, standing);
              }
            });
  }

  private void sendSumsBefore(long end) {
    for (long round : List.copyOf(state.rounds().headSet(end))) {
      new TreeMap<>(state.take(round))
          .forEach(
              (value, sums) -> {
                RoundSums waiting = learners.feed(value, round, sums, false);
                if (waiting != null) {
                  state.putBack(round, value, waiting);
                }
              });
    }
  }

  /**
   * Sends the outlooks that have changed. They are not stored, so this comes before each commit.
   */
  void sendChangedOutlooks(long now) {
    if (outlooks.hasChanged() && state.live && state.open < presentAt(now) - 1) {
      holdPlans();
    }
    outlooks.sendChanged();
  }

  private void holdPlans() {
    if (!state.catchingUp) {
      state.catchingUp = true;
      moveClocks(Standing.CATCHING_UP);
    }
  }
}
