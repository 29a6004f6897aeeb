package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.advice.Advice;
import dev.pobga.core.internal.advice.Advisers;
import dev.pobga.core.internal.outlook.Outlooks;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.UndoPages;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The advisers of a learner that forecasts demand. It sees that each round is learnt once, from the
 * advice that was given for it.
 */
final class Forecasting {
  private final Spec spec;
  private final PlannedRounds rounds;
  private final Outlooks outlooks;
  private final UndoPages undo;
  private final ItemPages adviserPages;
  private Advisers advisers;

  /** Rounds that have been undone in the present close, and are about to come again. */
  private final NavigableSet<Long> undone = new TreeSet<>();

  Forecasting(Spec spec, Pages pages, PlannedRounds rounds, Outlooks outlooks) {
    this.spec = spec;
    this.outlooks = outlooks;
    this.rounds = rounds;
    undo = new UndoPages(pages);
    adviserPages = new ItemPages(undo, Pages.Kind.FORECAST, spec.items());
    advisers = new Advisers(spec, adviserPages, outlooks::featureNames);
  }

  /** Loads the advisers again, after their pages have been written from elsewhere. */
  void reload() {
    advisers = new Advisers(spec, adviserPages, outlooks::featureNames);
  }

  Advisers advisers() {
    return advisers;
  }

  /** Drops a round that was planned without what is now known of it, unless it has been learnt. */
  void forgetUnlearnt(long round) {
    if (undo.eventsOf(round) < 0) {
      rounds.forget(round);
    }
  }

  /**
   * Learns from a round, unless it has been learnt as it is or too long ago to undo. Under a
   * calendar, rounds come in order from the earliest one that has had a late report.
   *
   * @param events how many events the round has
   * @param isNew whether it comes for the first time
   * @param fresh advises on the round now, if it was never planned
   * @param learning learns from the round, given the advice
   */
  void learn(
      long round, long events, boolean isNew, Supplier<Advice> fresh, Consumer<Advice> learning) {
    long learntWith = undo.eventsOf(round);
    if (!isNew && !undone.remove(round) && (learntWith < 0 || learntWith == events)) {
      return;
    }
    boolean undoable = spec.algorithm().every() != null;
    if (undoable && undone.addAll(undo.undoFrom(round))) {
      undone.remove(round);
      reload();
    }
    Advice kept = rounds.adviceOf(round);
    Advice advice = kept != null && advisers.gave(kept) ? kept : fresh.get();
    if (undoable) {
      undo.record(round, events, () -> learning.accept(advice), rounds::forget);
    } else {
      learning.accept(advice);
    }
  }
}
