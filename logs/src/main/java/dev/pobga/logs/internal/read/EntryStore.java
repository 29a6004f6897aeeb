package dev.pobga.logs.internal.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Holds entries and gives back each learner's by key, ties in the order added. It is an external
 * merge sort: whenever memory is full it writes a sorted run to a temporary file, and at the end it
 * merges the runs, so that each of the many readings is one range of one file.
 */
final class EntryStore implements AutoCloseable {
  /** 32 MB. */
  static final int MEMORY_WORDS = 1 << 22;

  private final int entryWords;
  private final int capacity;
  private final List<Long> runEnds = new ArrayList<>();

  /** Each learner's count of entries, one place late; once finished, where its entries start. */
  private long[] starts = new long[2];

  private long[] words = new long[0];
  private int count;
  private @Nullable WordFile file;
  private boolean inOrder = true;
  private int lastLearner;
  private long lastKey = Long.MIN_VALUE;
  private long keys;
  private double size;
  private boolean negative;
  private boolean closed;

  EntryStore(int amounts, int memoryWords) {
    entryWords = Entry.HEAD_WORDS + amounts;
    capacity = Math.max(1, memoryWords / entryWords);
  }

  /** A finished store of all that the action adds. */
  static EntryStore filled(int amounts, Consumer<EntryStore> filling) {
    EntryStore store = new EntryStore(amounts, MEMORY_WORDS);
    try {
      filling.accept(store);
      store.finish();
      return store;
    } catch (RuntimeException e) {
      store.close();
      throw e;
    }
  }

  void add(Entry entry) {
    if (count == capacity) {
      spill();
    }
    int at = count++ * entryWords;
    if (at == words.length) {
      words = Arrays.copyOf(words, Math.min(capacity, 2 * count) * entryWords);
    }
    entry.write(words, at);
    for (double amount : entry.amounts) {
      negative |= amount < 0;
      size += Double.isNaN(amount) ? 0 : Math.abs(amount);
    }
    if (entry.learner + 1 >= starts.length) {
      starts = Arrays.copyOf(starts, 2 * (entry.learner + 1));
    }
    starts[entry.learner + 1]++;
    inOrder &= entry.learner == lastLearner ? entry.key >= lastKey : entry.learner > lastLearner;
    keys += keys == 0 || entry.key != lastKey ? 1 : 0;
    lastLearner = entry.learner;
    lastKey = entry.key;
  }

  /** Ends the adding. */
  void finish() {
    for (int i = 1; i < starts.length; i++) {
      starts[i] += starts[i - 1];
    }
    if (file == null) {
      if (!inOrder) {
        int[] order = EntryOrder.of(words, count, entryWords);
        long[] sorted = new long[count * entryWords];
        for (int i = 0; i < count; i++) {
          System.arraycopy(words, order[i] * entryWords, sorted, i * entryWords, entryWords);
        }
        words = sorted;
      }
      return;
    }
    spill();
    words = new long[0];
    if (!inOrder) {
      try (WordFile runs = file) {
        file = new WordFile(entryWords);
        merge(runs, file);
      }
    }
    file.flush();
  }

  /** How many keys there are, if one learner's came in order and no sum can overflow; or else 0. */
  long knownKeys() {
    return inOrder && lastLearner == 0 && size < Double.MAX_VALUE / 2 ? keys : 0;
  }

  boolean hasNegatives() {
    return negative;
  }

  /** How many entries the learner has. */
  long size(int learner) {
    return learner + 1 < starts.length ? starts[learner + 1] - starts[learner] : 0;
  }

  /**
   * Hands over a learner's entries in order, in one reused object. Readings do not disturb each
   * other, on any threads.
   */
  void forEach(int learner, Consumer<Entry> action) {
    forEachWhile(
        learner,
        entry -> {
          action.accept(entry);
          return true;
        });
  }

  /** The same, until the action returns false. */
  void forEachWhile(int learner, Predicate<Entry> action) {
    if (closed) {
      throw new IllegalStateException("The log is closed.");
    }
    if (size(learner) == 0) {
      return;
    }
    Entry entry = new Entry(entryWords - Entry.HEAD_WORDS);
    if (file == null) {
      for (int i = (int) starts[learner]; i < starts[learner + 1]; i++) {
        if (!action.test(entry.read(words, i * entryWords))) {
          return;
        }
      }
      return;
    }
    WordFile.Cursor cursor = file.read(starts[learner], starts[learner + 1]);
    while (cursor.advance()) {
      if (!action.test(entry.read(cursor.words, cursor.at))) {
        return;
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    words = new long[0];
    if (file != null) {
      file.close();
    }
  }

  private void spill() {
    if (file == null) {
      file = new WordFile(entryWords);
    }
    int[] order = inOrder ? null : EntryOrder.of(words, count, entryWords);
    for (int i = 0; i < count; i++) {
      file.append(words, (order == null ? i : order[i]) * entryWords);
    }
    runEnds.add(file.size());
    count = 0;
  }

  private void merge(WordFile from, WordFile to) {
    from.flush();
    PriorityQueue<WordFile.Cursor> runs = new PriorityQueue<>(EntryStore::compare);
    long start = 0;
    for (long end : runEnds) {
      WordFile.Cursor run = from.read(start, end);
      if (run.advance()) {
        runs.add(run);
      }
      start = end;
    }
    while (!runs.isEmpty()) {
      WordFile.Cursor run = runs.remove();
      boolean more;
      do {
        to.append(run.words, run.at);
        more = run.advance();
      } while (more && (runs.isEmpty() || compare(run, runs.element()) < 0));
      if (more) {
        runs.add(run);
      }
    }
  }

  private static int compare(WordFile.Cursor a, WordFile.Cursor b) {
    int order = Integer.compare(Entry.learnerAt(a.words, a.at), Entry.learnerAt(b.words, b.at));
    if (order == 0) {
      order = Long.compare(Entry.keyAt(a.words, a.at), Entry.keyAt(b.words, b.at));
    }
    return order != 0 ? order : Long.compare(a.end, b.end);
  }
}
