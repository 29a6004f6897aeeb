package dev.pobga.streams.internal.state;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.state.Transfer;
import java.util.function.Supplier;

/**
 * One key's events, outlooks and specs that cannot be used yet, in order. They wait in the store,
 * because a processor that blocked would stall every learner on its thread.
 */
public final class HoldQueue {
  private static final long MAX_BYTES_WITHOUT_SPEC = 256L << 20;
  private static final long MAX_BYTES = 1L << 30;

  /** What an entry takes in the store beside its record's value. */
  private static final long ENTRY_BYTES = 100;

  /** The number of the entry that holds the marks, which no record has. */
  private static final long MARKS = -1;

  private final KeyStateStore store;
  private final int maxEvents;
  private long head;
  private long tail;
  private long bytes;

  // Each mark is a position in the queue, or 0. They are stored only while they matter.
  private long afterLastSpec;
  private long specsPassedTo;
  private long deletedTo;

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

  /**
   * Whether the record fits. Only a key with no spec, which anyone can make up, has a limit by
   * count.
   */
  public boolean hasRoom(InputRecord input, boolean keyHasSpec) {
    return (keyHasSpec || hasSpec())
        ? bytes + input.size() + ENTRY_BYTES * size() <= MAX_BYTES
        : size() < maxEvents && bytes + input.size() <= MAX_BYTES_WITHOUT_SPEC;
  }

  /** Throws {@link InvalidInputException} if the queue is full. */
  public void add(InputRecord input, boolean keyHasSpec, Supplier<String> waitingFor) {
    if (!hasRoom(input, keyHasSpec)) {
      throw new InvalidInputException(
          "the hold queue is full: %,d events (limit %s) already wait for %s. Send this again later."
              .formatted(
                  size(),
                  (keyHasSpec || hasSpec())
                      ? "%d GiB".formatted(MAX_BYTES >> 30)
                      : "%,d, or %d MiB".formatted(maxEvents, MAX_BYTES_WITHOUT_SPEC >> 20),
                  waitingFor.get()));
    }
    store.add(KeyStateStore.HELD, tail++, input.toBytes());
    bytes += input.size();
  }

  public void addSpec(InputRecord spec, Supplier<String> waitingFor) {
    add(spec, true, waitingFor);
    afterLastSpec = tail;
    saveMarks();
  }

  /** Whether a spec waits that no other has passed. */
  public boolean hasSpec() {
    return afterLastSpec > Math.max(head, specsPassedTo);
  }

  public InputRecord lastSpec() {
    return InputRecord.stored(store.get(KeyStateStore.HELD, afterLastSpec - 1));
  }

  /** Notes that a spec has been applied ahead of those that wait, which must not undo it. */
  public void passSpecs() {
    if (hasSpec()) {
      specsPassedTo = tail;
      saveMarks();
    }
  }

  /** Notes that all that waits was sent to a learner that has been deleted. */
  public void outliveLearner() {
    if (!isEmpty()) {
      specsPassedTo = tail;
      deletedTo = tail;
      saveMarks();
    }
  }

  /** Whether the first record, if it is a spec, has been passed. */
  public boolean isFirstPassed() {
    return head < specsPassedTo;
  }

  public boolean isFirstForDeleted() {
    return head < deletedTo;
  }

  private void saveMarks() {
    store.put(KeyStateStore.HELD, MARKS, Transfer.save(this::transferMarks));
  }

  private void transferMarks(Transfer io) {
    afterLastSpec = io.whole(afterLastSpec);
    specsPassedTo = io.whole(specsPassedTo);
    deletedTo = io.whole(deletedTo);
  }

  /** Reads the marks, once {@link #transfer} has loaded the rest. */
  public void loadMarks() {
    byte[] marks = isEmpty() ? null : store.get(KeyStateStore.HELD, MARKS);
    if (marks != null) {
      transferMarks(Transfer.loader(marks));
    }
  }

  public InputRecord peek() {
    return InputRecord.stored(store.get(KeyStateStore.HELD, head));
  }

  /** Removes the first, which {@link #peek} gave. */
  public void drop(InputRecord first) {
    store.put(KeyStateStore.HELD, head++, null);
    bytes -= first.size();
    if (isEmpty() && afterLastSpec + specsPassedTo > 0) {
      afterLastSpec = 0;
      specsPassedTo = 0;
      deletedTo = 0;
      store.put(KeyStateStore.HELD, MARKS, null);
    }
  }

  public void transfer(Transfer io) {
    head = io.whole(head);
    tail = io.whole(tail);
    bytes = io.whole(bytes);
  }
}
