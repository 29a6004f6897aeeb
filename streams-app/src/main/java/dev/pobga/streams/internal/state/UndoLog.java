package dev.pobga.streams.internal.state;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A learner's pages and spec, with the means to read them as they were at its checkpoints. A
 * checkpoint copies nothing when it is opened: an entry's old bytes are kept when it first changes
 * after that. So a learner pays only for what it changes, and once for each checkpoint.
 */
public final class UndoLog implements Pages {
  /** Stands for an entry that did not exist. */
  private static final long ABSENT = 0;

  private record Address(byte kind, long number) {}

  /** A learner as it was at a checkpoint. */
  public record Earlier(String spec, Pages.InMemory pages) {}

  /**
   * The entries that changed between one checkpoint and the next, each with the number of its copy.
   */
  private static final class Changes {
    final Map<Address, Long> copies = new LinkedHashMap<>();
    long made;

    void transfer(Transfer io) {
      made = io.whole(made);
      List<Address> addresses = new ArrayList<>(copies.keySet());
      for (int k = 0, count = io.count(addresses.size()); k < count; k++) {
        Address known = k < addresses.size() ? addresses.get(k) : new Address((byte) 0, 0);
        Address address = new Address((byte) io.count(known.kind()), io.whole(known.number()));
        copies.put(address, io.whole(copies.getOrDefault(address, ABSENT)));
      }
    }
  }

  private final KeyStateStore store;

  /** The newest checkpoint, or 0 if there is none. */
  private long open;

  /** Its changes, once they are needed. */
  private @Nullable Changes changes;

  private boolean unsaved;

  public UndoLog(KeyStateStore store) {
    this.store = store;
  }

  /**
   * Keeps changes for this checkpoint from now on, or none for 0. The learner must have been saved.
   */
  public void open(long checkpoint) {
    save();
    open = checkpoint;
    changes = null;
  }

  @Override
  public byte @Nullable [] read(Kind kind, long number) {
    return store.read(kind, number);
  }

  @Override
  public void write(Kind kind, long number, byte[] bytes) {
    put(kind.code(), number, bytes);
  }

  @Override
  public void remove(Kind kind, long number) {
    put(kind.code(), number, null);
  }

  /** As {@link KeyStateStore#put}, for a page or the spec. */
  public void put(byte kind, long number, byte @Nullable [] value) {
    if (open != 0) {
      keepOld(new Address(kind, number), value);
    }
    store.put(kind, number, value);
  }

  private void keepOld(Address address, byte @Nullable [] value) {
    if (changes == null) {
      changes = changesOf(open);
    }
    Long copy = changes.copies.get(address);
    if (copy == null) {
      byte[] old = store.get(address.kind(), address.number());
      if (!Arrays.equals(old, value)) {
        long number = old == null ? ABSENT : (open << Integer.SIZE) + ++changes.made;
        if (old != null) {
          store.add(KeyStateStore.UNDO_COPY, number, old);
        }
        changes.copies.put(address, number);
        unsaved = true;
      }
    } else if (copy == ABSENT && value == null) {
      // Pages that come and go with each round would otherwise make the list grow without end.
      changes.copies.remove(address);
      unsaved = true;
    }
  }

  private Changes changesOf(long checkpoint) {
    Changes loaded = new Changes();
    byte[] bytes = store.get(KeyStateStore.UNDO_LIST, checkpoint);
    if (bytes != null) {
      loaded.transfer(Transfer.loader(bytes));
    }
    return loaded;
  }

  /**
   * Forgets a checkpoint that is not open.
   *
   * @param before the one before it, which takes over the copies that it lacks; 0 if there is none
   */
  public void forget(long checkpoint, long before) {
    Changes earlier = before == 0 ? null : changesOf(before);
    changesOf(checkpoint)
        .copies
        .forEach(
            (address, copy) -> {
              if ((earlier == null || earlier.copies.putIfAbsent(address, copy) != null)
                  && copy != ABSENT) {
                store.put(KeyStateStore.UNDO_COPY, copy, null);
              }
            });
    store.put(KeyStateStore.UNDO_LIST, checkpoint, null);
    if (earlier != null) {
      store.put(KeyStateStore.UNDO_LIST, before, Transfer.save(earlier::transfer));
    }
  }

  /**
   * The learner at the first of these checkpoints, which must be followed by all the later ones.
   */
  public Earlier at(List<Long> checkpoints) {
    save();
    Map<Address, Long> oldest = new HashMap<>();
    checkpoints.forEach(checkpoint -> changesOf(checkpoint).copies.forEach(oldest::putIfAbsent));
    Long specCopy = oldest.remove(new Address(KeyStateStore.SPEC, 0));
    byte[] spec = specCopy == null ? store.get(KeyStateStore.SPEC, 0) : copy(specCopy);
    Pages.InMemory pages = store.pages();
    oldest.forEach(
        (address, copy) -> {
          if (copy == ABSENT) {
            pages.remove(Kind.of(address.kind()), address.number());
          } else {
            pages.write(Kind.of(address.kind()), address.number(), copy(copy));
          }
        });
    return new Earlier(Transfer.loader(requireNonNull(spec)).text(""), pages);
  }

  private byte[] copy(long number) {
    return requireNonNull(store.get(KeyStateStore.UNDO_COPY, number));
  }

  /** Makes these the learner's pages. */
  public void replaceAll(Pages.InMemory pages) {
    store
        .pages()
        .forEach(
            (kind, number, bytes) -> {
              if (pages.read(kind, number) == null) {
                remove(kind, number);
              }
            });
    pages.forEach(
        (kind, number, bytes) -> {
          if (!Arrays.equals(bytes, read(kind, number))) {
            write(kind, number, bytes);
          }
        });
  }

  public void save() {
    if (unsaved) {
      store.put(KeyStateStore.UNDO_LIST, open, Transfer.save(requireNonNull(changes)::transfer));
      unsaved = false;
    }
  }

  public long heapBytes() {
    return changes == null ? 0 : 150 + 100L * changes.copies.size();
  }
}
