package dev.pobga.streams.internal.state;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.state.Transfer;
import java.util.function.Supplier;

/**
 * One key's events that cannot be used yet, in order. They wait in the store, because a processor
 * that blocked would stall every learner on its thread.
 */
public final class HoldQueue {
  static final long MAX_BYTES = 256L << 20;

  private final KeyStateStore store;
  private final int maxEvents;
  private long head;
  private long tail;
  private long bytes;

  public HoldQueue(KeyStateStore store, int maxEvents) {
    this.store = store;
    this.maxEvents = maxEvents;
  }

  public long size() {
    return tail - head;
  }

  public boolean isEmpty() {
    return tail == head;
  }

  /** Throws {@link InvalidInputException} if the queue is full. */
  public void add(InputRecord input, Supplier<String> waitingFor) {
    if (size() >= maxEvents || bytes + input.size() > MAX_BYTES) {
      throw new InvalidInputException(
          "the hold queue is full: %,d events (limit %,d, or %d MiB) already wait for %s. Send this again later."
              .formatted(size(), maxEvents, MAX_BYTES >> 20, waitingFor.get()));
    }
    store.add(KeyStateStore.HELD, tail++, input.toBytes());
    bytes += input.size();
  }

  public InputRecord peek() {
    return InputRecord.stored(store.get(KeyStateStore.HELD, head));
  }

  /** Removes the first, which {@link #peek} gave. */
  public void drop(InputRecord first) {
    store.put(KeyStateStore.HELD, head++, null);
    bytes -= first.size();
  }

  public void transfer(Transfer io) {
    head = io.whole(head);
    tail = io.whole(tail);
    bytes = io.whole(bytes);
  }
}
