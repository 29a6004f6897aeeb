package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.advice.Advice;
import dev.pobga.core.internal.advice.Advisers;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import dev.pobga.core.internal.state.UndoPages;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a learner with {@code forecast} keeps: its advisers, and the rounds that it has planned. It
 * sees that each round is learnt once, from the advice that was given for it.
 */
final class Forecasting {
  private static final long INDEX = Long.MIN_VALUE;

  private final Spec spec;
  private final UndoPages undo;
  private final ItemPages adviserPages;
  private final ItemPages roundPages;
  private Advisers advisers;

  /** The rounds that have a {@link PlannedRound}. */
  private final NavigableSet<Long> planned = new TreeSet<>();

  // The last advice that was kept. Without a lead it is the next to be learnt from.
  private long lastRound;
  private @Nullable Advice lastAdvice;

  /** Rounds that have been undone in the present close, and are about to come again. */
  private final NavigableSet<Long> undone = new TreeSet<>();

  Forecasting(Spec spec, Pages pages) {
    this.spec = spec;
    undo = new UndoPages(pages);
    adviserPages = new ItemPages(undo, Pages.Kind.FORECAST, spec.items());
    roundPages = new ItemPages(pages, Pages.Kind.ROUND, spec.items());
    advisers = new Advisers(spec, adviserPages);
    roundPages.read(INDEX, this::transferIndex);
  }

  /** Loads the advisers again, after their pages have been written from elsewhere. */
  void reload() {
    advisers = new Advisers(spec, adviserPages);
  }

  Advice advise(long round, Spec limited, List<double[]> features, double[] pobga) {
    return advisers.advise(round, limited, features, pobga);
  }

  boolean isPlanned(long round) {
    return planned.contains(round);
  }

  void keep(long round, PlannedRound record) {
    roundPages.write(round, record::transfer);
    lastRound = round;
    lastAdvice = record.advice;
    planned.add(round);
    roundPages.write(INDEX, this::transferIndex);
  }

  @Nullable PlannedRound get(long round) {
    PlannedRound record = new PlannedRound(spec.items().size());
    return roundPages.read(round, record::transfer) ? record : null;
  }

  /** The round's decision without its advice, or null. */
  @Nullable OpenBlock decisionOf(long round) {
    PlannedRound record = new PlannedRound(spec.items().size());
    return roundPages.read(round, record::transferDecision) ? record.decision : null;
  }

  /** Drops a round that was planned without what is now known of it, unless it has been learnt. */
  void forgetUnlearnt(long round) {
    if (undo.eventsOf(round) < 0) {
      forget(round);
    }
  }

  void forgetBefore(long round) {
    while (!planned.isEmpty() && planned.first() < round) {
      forget(planned.first());
    }
  }

  private void forget(long round) {
    if (planned.remove(round)) {
      roundPages.remove(round);
      roundPages.write(INDEX, this::transferIndex);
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
    Advice kept = adviceOf(round);
    Advice advice = kept != null && advisers.gave(kept) ? kept : fresh.get();
    if (undoable) {
      undo.record(round, events, () -> learning.accept(advice), this::forget);
    } else {
      learning.accept(advice);
    }
  }

  private @Nullable Advice adviceOf(long round) {
    if (lastAdvice != null && round == lastRound && planned.contains(round)) {
      return lastAdvice;
    }
    PlannedRound record = get(round);
    return record == null ? null : record.advice;
  }

  Advisers advisers() {
    return advisers;
  }

  private void transferIndex(Transfer io) {
    io.wholes(planned);
  }
}
