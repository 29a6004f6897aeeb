package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The last few decisions, kept by count, so that late feedback meets the plan that it measured. */
final class PastPlans {
  /** A decision's amounts follow the items of its own revision. */
  record Entry(long block, long time, double[] amounts) {}

  private final Pages pages;
  private final int capacity;

  /** Entries that are not yet in a page, by slot. */
  private final Map<Integer, Entry> unsaved = new HashMap<>();

  PastPlans(Pages pages, int capacity) {
    this.pages = pages;
    this.capacity = capacity;
  }

  void add(Entry entry) {
    unsaved.put(slot(entry.block()), entry);
  }

  /**
   * Takes over the saved decisions before a block from a revision that may have kept another number
   * of them, and so in other slots.
   */
  void takeOver(PastPlans earlier, long block) {
    if (earlier.capacity == capacity) {
      return;
    }
    for (long past = Math.max(1, block - earlier.capacity); past < block; past++) {
      Entry entry = earlier.get(past);
      if (entry != null && past >= block - capacity) {
        add(entry);
      }
      pages.remove(Pages.Kind.PLAN, earlier.slot(past));
    }
  }

  /** Takes the decisions before a block from a later state of the same learner. */
  void copy(PastPlans later, long block) {
    for (long past = Math.max(1, block - capacity); past < block; past++) {
      Entry entry = later.get(past);
      if (entry != null) {
        add(entry);
      }
    }
  }

  /** The decision that opened a block, if it is still remembered. */
  @Nullable Entry get(long block) {
    Entry entry = unsaved.get(slot(block));
    if (entry == null) {
      byte[] bytes = pages.read(Pages.Kind.PLAN, slot(block));
      entry = bytes == null ? null : read(Transfer.loader(bytes));
    }
    return entry != null && entry.block() == block ? entry : null;
  }

  /** The last remembered decision before {@code block} made by the given time, or null. */
  @Nullable Entry inForceAt(long time, long block) {
    Entry found = null;
    long low = Math.max(1, block - capacity);
    long high = block - 1;
    while (low <= high) {
      long middle = (low + high) / 2;
      Entry entry = get(middle);
      if (entry != null && entry.time() > time) {
        high = middle - 1;
      } else {
        found = entry == null ? found : entry;
        low = middle + 1;
      }
    }
    return found;
  }

  void save() {
    unsaved.forEach(
        (slot, entry) -> pages.write(Pages.Kind.PLAN, slot, Transfer.save(io -> write(entry, io))));
    unsaved.clear();
  }

  private static void write(Entry entry, Transfer io) {
    io.whole(entry.block());
    io.whole(entry.time());
    io.vector(entry.amounts());
  }

  private static Entry read(Transfer io) {
    return new Entry(io.whole(0), io.whole(0), io.vector(new double[0]));
  }

  private int slot(long block) {
    return (int) (block % capacity);
  }
}
