package dev.pobga.streams.internal.topology;

import dev.pobga.streams.internal.state.InputRecord;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;

/**
 * A busy task's latest events, sorted by key. Fetching a learner from memory costs more than most
 * events do, so each is given several in a row. A key's own events keep their order, and no key
 * depends on the order of another's.
 *
 * <p>Nothing here is stored, so all must be applied before a commit, and before anything else looks
 * at a learner.
 */
final class GatheredEvents {
  private static final int MOST_EVENTS = 8192;
  private static final long MOST_BYTES = 4 << 20;
  private static final int CACHE_LINE_BYTES = 64;

  /** Fewer events are gathered for slower learners, so that applying them takes about this long. */
  private static final long USUAL_NANOS = Duration.ofMillis(50).toNanos();

  private final LongSupplier nanos;
  private final List<KeyProcessorCache.Slot> slots = new ArrayList<>();
  private int limit = 64;
  private int count;
  private long bytes;

  /** Keeps the compiler from dropping {@link #prefetch}. */
  @SuppressWarnings("UnusedVariable")
  private int prefetched;

  GatheredEvents(LongSupplier nanos) {
    this.nanos = nanos;
  }

  void add(KeyProcessorCache.Slot slot, InputRecord event) {
    List<InputRecord> events = slot.gathered;
    if (events == null) {
      events = slot.gathered = new ArrayList<>();
      slots.add(slot);
    }
    events.add(event);
    count++;
    bytes += event.size();
  }

  boolean isFull() {
    return count >= limit || bytes >= MOST_BYTES;
  }

  boolean isEmpty() {
    return count == 0;
  }

  /** Hands over each key's events, and forgets them. */
  void apply(BiConsumer<KeyProcessorCache.Slot, List<InputRecord>> receiver) {
    long started = nanos.getAsLong();
    for (KeyProcessorCache.Slot slot : slots) {
      List<InputRecord> events = slot.gathered;
      slot.gathered = null;
      if (events != null) {
        prefetch(events);
        receiver.accept(slot, events);
      }
    }
    long affordable = count * USUAL_NANOS / Math.max(1, nanos.getAsLong() - started);
    limit = (int) Math.max(1, Math.min(affordable, Math.min(2L * limit, MOST_EVENTS)));
    slots.clear();
    count = 0;
    bytes = 0;
  }

  /**
   * A key's events lie far apart in memory. Touching them all first lets the processor fetch them
   * side by side, where decoding would wait for each in turn.
   */
  private void prefetch(List<InputRecord> events) {
    int touched = 0;
    for (InputRecord event : events) {
      byte[] value = event.value();
      for (int at = 0; value != null && at < value.length; at += CACHE_LINE_BYTES) {
        touched += value[at];
      }
    }
    prefetched += touched;
  }
}
