package dev.pobga.logs.internal.source;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.pace.Term;
import dev.pobga.core.internal.spec.Spec;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Decides which of a source's outlooks its learners have yet to be sent. */
final class OutlookFeed {
  private final Spec example;
  private final SourceState state;
  private final FedLearners learners;

  /** The learners whose outlook of a round has changed since it was sent. Empty stands for all. */
  private final NavigableMap<Long, Set<String>> outdated = new TreeMap<>();

  OutlookFeed(Spec example, SourceState state, FedLearners learners) {
    this.example = example;
    this.state = state;
    this.learners = learners;
  }

  /** Stores a row's outlook, and notes if it changes one that has been sent. */
  void add(SourceRow row) {
    if (state.addOutlook(row) && row.round() <= state.outlooksTo) {
      outdated.computeIfAbsent(row.round(), none -> new TreeSet<>()).add(row.learner());
    }
  }

  /** Whether any outlook has changed since it was sent. */
  boolean hasChanged() {
    return !outdated.isEmpty();
  }

  /** Sends the outlooks that have changed, and those up to a round that have not been sent. */
  void send(long through) {
    sendChanged();
    long from = Math.max(state.open, state.outlooksTo + 1);
    // Pacing saves for the busy rounds to come, so it needs the rest of its term.
    long to =
        example.pace() == null
            ? through
            : Math.max(
                through,
                Math.min(
                    Term.of(example, state.open + example.lead() + 1).end() - 1,
                    state.open + Limits.MAX_ROUNDS_AHEAD));
    if (from <= to) {
      state.outlooksTo = to;
      state.learners().forEach((value, learner) -> learners.sendOutlooks(value, learner, from, to));
    }
  }

  void sendChanged() {
    outdated.forEach(
        (round, values) -> {
          for (String value : values.contains("") ? state.learners().keySet() : values) {
            FedLearner learner = state.learners().get(value);
            if (learner != null) {
              learners.sendOutlooks(value, learner, round, round);
            }
          }
        });
    outdated.clear();
  }
}
