package dev.pobga.core.internal.gain;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The rounds that the re-solver solves on, each in a page. A new round takes over the page of one
 * that has been dropped, so that it costs one write and no removal.
 */
final class ResolverRounds {
  private static final class Round {
    /** Null until it is first saved. */
    @Nullable Long page;

    /** Null until its page is read. NaN stands for a value that was not seen. */
    double @Nullable [] seen;

    boolean isUnsaved;
  }

  private final ItemPages pages;
  private final int items;
  private final NavigableMap<Long, Round> rounds = new TreeMap<>();

  /** The pages of the rounds that have been dropped since the last save. */
  private final Deque<Long> freed = new ArrayDeque<>(0);

  ResolverRounds(Items items, Pages pages) {
    this.pages = new ItemPages(pages, Pages.Kind.RESOLVER_ROUND, items);
    this.items = items.size();
  }

  int size() {
    return rounds.size();
  }

  long first() {
    return rounds.firstKey();
  }

  void put(long number, double[] seen) {
    Round round = rounds.computeIfAbsent(number, none -> new Round());
    round.seen = seen;
    round.isUnsaved = true;
  }

  void keepLast(int count) {
    while (rounds.size() > count) {
      Long page = requireNonNull(rounds.pollFirstEntry()).getValue().page;
      if (page != null) {
        freed.add(page);
      }
    }
  }

  /** Each round's values, oldest first. Callers must not change the arrays. */
  List<double[]> all() {
    List<double[]> all = new ArrayList<>(rounds.size());
    for (Round round : rounds.values()) {
      all.add(seenIn(round));
    }
    return all;
  }

  private double[] seenIn(Round round) {
    if (round.seen == null) {
      double[] seen = Vectors.filled(items, Double.NaN);
      pages.read(requireNonNull(round.page), io -> io.byItem(seen));
      round.seen = seen;
    }
    return round.seen;
  }

  /** Writes the rounds that have changed. It must come before {@link #transfer} saves the list. */
  void save() {
    long highest = 0;
    for (Round round : rounds.values()) {
      highest = round.page == null ? highest : Math.max(highest, round.page);
    }
    for (Round round : rounds.values()) {
      if (round.isUnsaved) {
        long page = round.page != null ? round.page : freed.isEmpty() ? highest + 1 : freed.pop();
        highest = Math.max(highest, page);
        pages.write(page, io -> io.byItem(seenIn(round)));
        round.page = page;
        round.isUnsaved = false;
      }
    }
    freed.forEach(pages::remove);
    freed.clear();
  }

  long heapBytes() {
    return rounds.size() * (130 + 8L * items);
  }

  /** Moves the list of rounds and their pages. It is loaded only into an empty one. */
  void transfer(Transfer io) {
    List<Long> numbers = new ArrayList<>(rounds.keySet());
    io.wholes(numbers);
    boolean listsPages = io.continues(!numbers.isEmpty());
    for (long number : numbers) {
      Round round = rounds.computeIfAbsent(number, none -> new Round());
      round.page = listsPages ? io.whole(round.page == null ? 0 : round.page) : number;
    }
  }
}
