package dev.pobga.core.internal.state;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what the forecast's pages held before each of the last few rounds was learnt, so that a
 * round can be learnt again when more of it is reported.
 */
public final class UndoPages implements Pages {
  /** How many rounds can be undone. Each costs a copy of the pages that it wrote. */
  public static final int ROUNDS = 3;

  private static final long INDEX = -1;
  private static final int MAX_PAGES_A_ROUND = 64;

  /** One round's changes. Its old pages lie in a slot, in the order of their numbers here. */
  private static final class Change {
    long round;
    long events;
    int slot;
    final List<Long> numbers = new ArrayList<>();

    void transfer(Transfer io) {
      round = io.whole(round);
      events = io.whole(events);
      slot = io.count(slot);
      io.wholes(numbers);
    }

    long copyOf(int position) {
      return (long) slot * MAX_PAGES_A_ROUND + position;
    }
  }

  private final Pages pages;

  /** Oldest first. */
  private final List<Change> changes = new ArrayList<>();

  private @Nullable Change open;

  public UndoPages(Pages pages) {
    this.pages = pages;
    byte[] index = pages.read(Kind.UNDO, INDEX);
    if (index != null) {
      transfer(Transfer.loader(index));
    }
  }

  /** How many events the round had when it was learnt, or -1 if it cannot be undone. */
  public long eventsOf(long round) {
    for (Change change : changes) {
      if (change.round == round) {
        return change.events;
      }
    }
    return -1;
  }

  /**
   * Runs the learning of a round, and notes what it overwrites.
   *
   * @param settled takes a round that can now no longer be undone
   */
  public void record(long round, long events, Runnable learning, LongConsumer settled) {
    Change change = new Change();
    change.round = round;
    change.events = events;
    change.slot = changes.isEmpty() ? 0 : (changes.get(changes.size() - 1).slot + 1) % ROUNDS;
    if (changes.size() == ROUNDS) {
      settled.accept(changes.remove(0).round);
    }
    changes.add(change);
    open = change;
    learning.run();
    open = null;
    pages.write(Kind.UNDO, INDEX, Transfer.save(this::transfer));
  }

  /** Undoes this round and all later ones, as far as it can, and returns those that it undid. */
  public NavigableSet<Long> undoFrom(long round) {
    NavigableSet<Long> undone = new TreeSet<>();
    while (!changes.isEmpty() && changes.get(changes.size() - 1).round >= round) {
      Change change = changes.remove(changes.size() - 1);
      for (int k = 0; k < change.numbers.size(); k++) {
        put(Kind.FORECAST, change.numbers.get(k), pages.read(Kind.UNDO, change.copyOf(k)));
      }
      undone.add(change.round);
    }
    return undone;
  }

  private void put(Kind kind, long number, byte @Nullable [] bytes) {
    if (bytes == null) {
      pages.remove(kind, number);
    } else {
      pages.write(kind, number, bytes);
    }
  }

  @Override
  public byte @Nullable [] read(Kind kind, long number) {
    return pages.read(kind, number);
  }

  @Override
  public void write(Kind kind, long number, byte[] bytes) {
    if (open != null && kind == Kind.FORECAST && !open.numbers.contains(number)) {
      put(Kind.UNDO, open.copyOf(open.numbers.size()), pages.read(kind, number));
      open.numbers.add(number);
    }
    pages.write(kind, number, bytes);
  }

  @Override
  public void remove(Kind kind, long number) {
    pages.remove(kind, number);
  }

  private void transfer(Transfer io) {
    int count = io.count(changes.size());
    for (int k = 0; k < count; k++) {
      if (k == changes.size()) {
        changes.add(new Change());
      }
      changes.get(k).transfer(io);
    }
  }
}
