package dev.pobga.streams.internal.topology;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.learner.Learner;
import dev.pobga.streams.internal.state.InputRecord;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A task's keys in the heap. One that changes is saved when the transaction commits, or sooner if
 * it has to make room, so an event costs no serialising. Eviction saves state, so it must happen on
 * the stream thread and in a known order, which a library cache does not promise.
 */
final class KeyProcessorCache {
  /** A key's processor, with what is known of it since it was last saved. */
  static final class Slot {
    final KeyProcessor processor;

    /** A time by which it is known to come due. */
    long due = Learner.NEVER;

    /** Its part of the {@link GatheredEvents}. */
    @Nullable List<InputRecord> gathered;

    private final Bytes key;
    private long bytes;
    private boolean changed;

    private Slot(Bytes key, KeyProcessor processor) {
      this.key = key;
      this.processor = processor;
    }
  }

  /**
   * In the order in which they last changed after a save. Reordering for each event costs too much.
   */
  private final Map<Bytes, Slot> slots = new LinkedHashMap<>();

  private final List<Slot> changed = new ArrayList<>();
  private final long budget;
  private long used;

  KeyProcessorCache(long budgetBytes) {
    budget = budgetBytes;
  }

  /** The key's processor, only to be read, if it is in the heap. */
  @Nullable KeyProcessor peek(byte[] key) {
    Slot slot = slots.get(Bytes.wrap(key));
    return slot == null ? null : slot.processor;
  }

  /** The key's slot, to be changed, if it is in the heap. */
  @Nullable Slot find(byte[] key) {
    Slot slot = slots.get(Bytes.wrap(key));
    if (slot != null && !slot.changed) {
      slot.changed = true;
      changed.add(slot);
      slots.remove(slot.key);
      slots.put(slot.key, slot);
    }
    return slot;
  }

  Slot add(byte[] key, KeyProcessor processor) {
    makeRoom();
    Slot slot = new Slot(Bytes.wrap(key), processor);
    slots.put(slot.key, slot);
    weigh(slot);
    return requireNonNull(find(key));
  }

  /** Counts a processor's size again. */
  void weigh(Slot slot) {
    long bytes = slot.processor.heapBytes();
    used += bytes - slot.bytes;
    slot.bytes = bytes;
  }

  void saveAll() {
    for (Slot slot : changed) {
      slot.processor.save();
      slot.changed = false;
      weigh(slot);
    }
    changed.clear();
  }

  private void makeRoom() {
    for (Iterator<Slot> oldest = slots.values().iterator(); used > budget && oldest.hasNext(); ) {
      Slot slot = oldest.next();
      if (slot.changed) {
        saveAll();
      }
      used -= slot.bytes;
      oldest.remove();
    }
  }
}
