package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The ids of the last events that had one, as 64-bit hashes. They are kept by count, so no clock
 * can expire them.
 *
 * <p>The count is {@link #USUAL} until an event asks for more. A large count for every learner
 * would cost megabytes each, to be read again whenever a learner comes back into the cache.
 */
public final class SeenIds {
  public static final int USUAL = 10_000;
  public static final int MOST = 250_000;
  private static final int PER_PAGE = 50;
  private static final int USUAL_BUCKETS = 4096;

  /** The page that holds the capacity, if that is not the usual one. */
  private static final int CAPACITY_PAGE = Integer.MAX_VALUE;

  private final Pages pages;
  private long count;
  private long saved;
  private int capacity = USUAL;
  private boolean hasGrown;

  // A ring of hashes, chained by bucket. Links are slots plus one, and zero ends a chain. Nothing
  // is loaded until the first id arrives.
  private long[] ring = new long[0];
  private int[] next = new int[0];
  private int[] first = new int[0];

  public SeenIds(Pages pages) {
    this.pages = pages;
  }

  public boolean contains(long hash) {
    if (first.length == 0) {
      load();
    }
    for (int link = first[bucket(hash)]; link != 0; link = next[link - 1]) {
      if (ring[link - 1] == hash) {
        return true;
      }
    }
    return false;
  }

  /**
   * Remembers an id for which {@link #contains} has just returned false.
   *
   * @param keep the least number of ids to remember from now on, if any is asked for
   */
  public void add(long hash, @Nullable Long keep) {
    if (keep != null && keep > capacity && capacity < MOST) {
      // Whole steps bound how often all pages are written again.
      grow((int) (Math.min(keep, MOST) + USUAL - 1) / USUAL * USUAL);
    }
    int slot = (int) (count++ % capacity);
    if (count > capacity) {
      unlink(slot);
    } else if (slot == ring.length) {
      ring = Arrays.copyOf(ring, Math.min(capacity, 2 * slot));
      next = Arrays.copyOf(next, ring.length);
    }
    ring[slot] = hash;
    link(slot);
  }

  /** Lays the ids out again from the oldest, as if no others had come before them. */
  private void grow(int larger) {
    int filled = (int) Math.min(count, capacity);
    long[] old = ring;
    int oldCapacity = capacity;
    capacity = larger;
    ring = new long[roomFor(filled)];
    for (int slot = 0; slot < filled; slot++) {
      ring[slot] = old[(int) ((count - filled + slot) % oldCapacity)];
    }
    count = filled;
    saved = 0;
    hasGrown = true;
    linkAll(filled);
  }

  private int roomFor(int filled) {
    return Math.min(capacity, (filled / PER_PAGE + 1) * PER_PAGE);
  }

  private void linkAll(int filled) {
    next = new int[ring.length];
    first = new int[USUAL_BUCKETS * Integer.highestOneBit(capacity / USUAL)];
    for (int slot = 0; slot < filled; slot++) {
      link(slot);
    }
  }

  private void link(int slot) {
    next[slot] = first[bucket(ring[slot])];
    first[bucket(ring[slot])] = slot + 1;
  }

  private void unlink(int slot) {
    int link = first[bucket(ring[slot])];
    if (link == slot + 1) {
      first[bucket(ring[slot])] = next[slot];
      return;
    }
    while (next[link - 1] != slot + 1) {
      link = next[link - 1];
    }
    next[link - 1] = next[slot];
  }

  private int bucket(long hash) {
    return (int) hash & (first.length - 1);
  }

  private void load() {
    byte[] stored = count == 0 ? null : pages.read(Pages.Kind.IDS, CAPACITY_PAGE);
    if (stored != null) {
      transferCapacity(Transfer.loader(stored));
    }
    int filled = (int) Math.min(count, capacity);
    ring = new long[roomFor(filled)];
    for (int page = 0; page * PER_PAGE < filled; page++) {
      fieldsOf(page).accept(Transfer.loader(requireNonNull(pages.read(Pages.Kind.IDS, page))));
    }
    linkAll(filled);
  }

  private void transferCapacity(Transfer io) {
    capacity = io.count(capacity);
  }

  /** Writes the pages that have changed. */
  void save() {
    if (hasGrown) {
      pages.write(Pages.Kind.IDS, CAPACITY_PAGE, Transfer.save(this::transferCapacity));
      hasGrown = false;
    }
    long from = Math.max(saved, count - capacity);
    for (long n = from; n < count; n += PER_PAGE - n % PER_PAGE) {
      int page = (int) (n % capacity) / PER_PAGE;
      pages.write(Pages.Kind.IDS, page, Transfer.save(fieldsOf(page)));
    }
    saved = count;
  }

  private Consumer<Transfer> fieldsOf(int page) {
    return io -> {
      for (int slot = page * PER_PAGE; slot < (page + 1) * PER_PAGE; slot++) {
        ring[slot] = io.whole(ring[slot]);
      }
    };
  }

  long heapBytes() {
    return 12L * ring.length + 4L * first.length;
  }

  void transfer(Transfer io) {
    count = io.whole(count);
    saved = io.whole(saved);
  }
}
