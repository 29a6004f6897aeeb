package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.advice.Advice;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The rounds that have a {@link PlannedRound}, a page each. */
final class PlannedRounds {
  private static final long INDEX = Long.MIN_VALUE;

  private final int items;
  private final ItemPages pages;
  private final NavigableSet<Long> rounds = new TreeSet<>();

  // The last advice that was kept. Without a lead it is the next to be learnt from.
  private long lastRound;
  private @Nullable Advice lastAdvice;

  PlannedRounds(Spec spec, Pages pages) {
    items = spec.items().size();
    this.pages = new ItemPages(pages, Pages.Kind.ROUND, spec.items());
    this.pages.read(INDEX, this::transferIndex);
  }

  boolean has(long round) {
    return rounds.contains(round);
  }

  void keep(long round, PlannedRound record) {
    pages.write(round, record::transfer);
    lastRound = round;
    lastAdvice = record.advice;
    rounds.add(round);
    pages.write(INDEX, this::transferIndex);
  }

  @Nullable PlannedRound get(long round) {
    PlannedRound record = new PlannedRound(items);
    return pages.read(round, record::transfer) ? record : null;
  }

  /** The round's decision and total, without what they rest on; or null. */
  @Nullable PlannedRound brief(long round) {
    PlannedRound record = new PlannedRound(items);
    return pages.read(round, record::transferDecision) ? record : null;
  }

  double @Nullable [] planOf(long round) {
    PlannedRound record = brief(round);
    return record == null ? null : record.decision.plan();
  }

  @Nullable Advice adviceOf(long round) {
    if (lastAdvice != null && round == lastRound && has(round)) {
      return lastAdvice;
    }
    PlannedRound record = get(round);
    return record == null ? null : record.advice;
  }

  void forgetBefore(long round) {
    while (!rounds.isEmpty() && rounds.first() < round) {
      forget(rounds.first());
    }
  }

  void forget(long round) {
    if (rounds.remove(round)) {
      pages.remove(round);
      pages.write(INDEX, this::transferIndex);
    }
  }

  private void transferIndex(Transfer io) {
    io.wholes(rounds);
  }
}
