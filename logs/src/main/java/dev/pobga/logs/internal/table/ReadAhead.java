package dev.pobga.logs.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads rows on a thread of its own while the caller's thread takes them. The caller sees what a
 * direct reading would show: the same rows in order, and a failure only after the rows before it.
 */
final class ReadAhead {
  /** A batch ends once its rows take about this much memory. */
  private static final int BATCH_BYTES = 1 << 18;

  private static final int WAITING_BATCHES = 4;

  private record Batch(List<Row> rows, boolean last, @Nullable Throwable failure) {}

  private final BlockingQueue<Batch> batches = new ArrayBlockingQueue<>(WAITING_BATCHES);
  private volatile boolean stopped;

  // Only the reading thread uses these.
  private List<Row> filling = new ArrayList<>();
  private long bytes;

  private ReadAhead() {}

  /** Hands over each row until the action returns false, and returns once the reading has ended. */
  static void read(Consumer<Predicate<Row>> source, Predicate<Row> action) {
    ReadAhead ahead = new ReadAhead();
    Thread reader = new Thread(() -> ahead.fill(source), "pobga-read-ahead");
    reader.setDaemon(true);
    reader.start();
    try {
      try {
        ahead.drain(action);
      } finally {
        // An interrupt would close a file that later readings need, so the reader is given room.
        ahead.stopped = true;
        ahead.batches.clear();
        reader.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while a log was being read.", e);
    }
  }

  private void drain(Predicate<Row> action) throws InterruptedException {
    Batch batch;
    do {
      batch = batches.take();
      for (Row row : batch.rows()) {
        if (!action.test(row)) {
          return;
        }
      }
    } while (!batch.last());
    if (batch.failure() instanceof Error error) {
      throw error;
    }
    if (batch.failure() instanceof RuntimeException failure) {
      throw failure;
    }
  }

  private void fill(Consumer<Predicate<Row>> source) {
    Throwable failure = null;
    try {
      source.accept(this::add);
    } catch (RuntimeException | Error e) {
      failure = e;
    }
    hand(new Batch(filling, true, failure));
  }

  private boolean add(Row row) {
    filling.add(row);
    bytes += row.bytes();
    if (bytes >= BATCH_BYTES) {
      Batch full = new Batch(filling, false, null);
      filling = new ArrayList<>();
      bytes = 0;
      hand(full);
    }
    return !stopped;
  }

  private void hand(Batch batch) {
    try {
      if (!stopped) {
        batches.put(batch);
      }
    } catch (InterruptedException e) {
      throw new AssertionError("Nothing interrupts the reading thread.", e);
    }
  }
}
