package dev.pobga.streams.internal.state;

import dev.pobga.core.internal.learner.ClosedBlock;
import dev.pobga.core.internal.state.Transfer;
import dev.pobga.schemas.internal.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.ReadOnlyWindowStore;
import org.apache.kafka.streams.state.WindowStore;
import org.apache.kafka.streams.state.WindowStoreIterator;

/**
 * Closed blocks, in a window store stamped by the wall clock. Nothing here can change a plan, so it
 * is free to expire.
 */
public final class History {
  public static final Duration KEPT = Topics.HISTORY_KEPT;

  /** Reading runs on the stream's thread, so it passes over no more entries than this. */
  private static final int MOST_READ = 50_000;

  /** A block, and when it closed. */
  public record Entry(long time, ClosedBlock block) {}

  /**
   * Which blocks to read.
   *
   * @param limit the newest this many
   * @param after above this block
   * @param before below this block
   * @param until closed by this time
   */
  public record Span(int limit, long after, long before, long until) {
    public static Span last(int limit) {
      return new Span(limit, 0, Long.MAX_VALUE, Long.MAX_VALUE);
    }

    public Span atMost(int most) {
      return new Span(Math.min(limit, most), after, before, until);
    }
  }

  private History() {}

  public static byte[] toBytes(ClosedBlock block) {
    return Transfer.save(
        io -> {
          io.whole(block.block());
          io.whole(block.revision());
          io.whole(block.events());
          io.number(block.earned());
          io.vector(block.plan());
          io.vector(block.point());
          Long decided = block.decided();
          if (decided != null) {
            io.whole(decided);
          }
        });
  }

  public static ClosedBlock fromBytes(byte[] bytes) {
    Transfer io = Transfer.loader(bytes);
    double[] none = {};
    return new ClosedBlock(
        io.whole(0),
        io.whole(0),
        io.whole(0),
        io.number(0),
        io.vector(none),
        io.vector(none),
        io.continues(false) ? io.whole(0) : null);
  }

  /** Ends a learner's history, so that a later learner of the same name does not show it. */
  public static void end(WindowStore<String, byte[]> store, String key, long now) {
    byte[] end = toBytes(new ClosedBlock(0, 0, 0, 0, new double[0], new double[0], null));
    // Entries of the same millisecond are told apart only by their order under one key.
    store.put(key, end, now);
    store.put(RoundHistory.keyOf(key), RoundHistory.END.toBytes(), now);
    // A reader who starts at an earlier time would not come across that entry.
    store.put(endKeyOf(key), end, now);
  }

  /** No name holds a control character. */
  private static String endKeyOf(String key) {
    return "\0end " + key;
  }

  /** When the last learner of this name was retired, or 0. */
  private static long lastEnd(ReadOnlyWindowStore<String, byte[]> store, String key) {
    try (WindowStoreIterator<byte[]> ends =
        store.backwardFetch(endKeyOf(key), Instant.EPOCH, Instant.ofEpochMilli(Long.MAX_VALUE))) {
      return ends.hasNext() ? ends.next().key : 0;
    }
  }

  /** A learner's closed blocks, newest first. */
  public static List<Entry> read(ReadOnlyWindowStore<String, byte[]> store, String key, Span span) {
    List<Entry> entries = new ArrayList<>();
    if (span.until() < lastEnd(store, key)) {
      return entries;
    }
    try (WindowStoreIterator<byte[]> stored =
        store.backwardFetch(key, Instant.EPOCH, Instant.ofEpochMilli(Math.max(0, span.until())))) {
      for (int read = 0;
          read < MOST_READ && entries.size() < span.limit() && stored.hasNext();
          read++) {
        KeyValue<Long, byte[]> next = stored.next();
        ClosedBlock block = fromBytes(next.value);
        if (block.block() > span.after() && block.block() < span.before()) {
          entries.add(new Entry(next.key, block));
        }
        // What lies before block 1, or before an end, which is block 0, belongs to a retired
        // learner of the same name.
        if (block.block() - 1 <= Math.max(0, span.after())) {
          break;
        }
      }
    }
    return entries;
  }
}
