package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The item lists of recent revisions, so that an event meant for an older one is read by that
 * revision's items. Revisions in a row that have the same items share one entry.
 */
final class PastItems {
  static final int REMEMBERED = 8;

  /** A list of items, in force from the given revision and block until the next entry's. */
  record Entry(long firstRevision, long firstBlock, Items items) {}

  private final Pages pages;
  private final Items items;

  /** Newest first; loaded only once the items have changed and an event needs them. */
  private final List<Entry> known = new ArrayList<>();

  private long changes;

  PastItems(Pages pages, Items items) {
    this.pages = pages;
    this.items = items;
  }

  /** Records that the items changed from {@code before} to the present ones. */
  void changed(Items before, long revision, long block) {
    if (changes == 0) {
      write(new Entry(1, 1, before));
    }
    changes++;
    write(new Entry(revision, block, items));
    known.clear();
  }

  /** Takes the lists of a later state of the same learner. */
  void copy(PastItems later) {
    changes = later.changes;
    known.clear();
    for (int slot = 0; slot < REMEMBERED; slot++) {
      byte[] page = later.pages.read(Pages.Kind.ITEMS, slot);
      if (page != null) {
        pages.write(Pages.Kind.ITEMS, slot, page);
      }
    }
  }

  boolean haveChanged() {
    return changes > 0;
  }

  /** The items of a revision that is not in the future, or null if they are forgotten. */
  @Nullable Items ofRevision(long revision) {
    return changes == 0 ? items : find(entry -> entry.firstRevision() <= revision);
  }

  /** The items of a block that is not in the future, or null if they are forgotten. */
  @Nullable Items ofBlock(long block) {
    return changes == 0 ? items : find(entry -> entry.firstBlock() <= block);
  }

  /** The newest remembered items that include all these names, or else the present ones. */
  Items ofNames(String[] names) {
    Items found = changes == 0 ? items : find(entry -> holdsAll(entry.items(), names));
    return found == null ? items : found;
  }

  /** The only remembered items of this length, or else the present ones; null if several fit. */
  @Nullable Items ofLength(int length) {
    Items found = changes == 0 ? null : find(entry -> entry.items().size() == length);
    if (found == null) {
      return items;
    }
    List<String> names = found.names();
    Items other = find(l -> l.items().size() == length && !l.items().names().equals(names));
    return other == null ? found : null;
  }

  private static boolean holdsAll(Items items, String[] names) {
    return Arrays.stream(names).allMatch(name -> items.indexOf(name) >= 0);
  }

  private @Nullable Items find(Predicate<Entry> test) {
    if (known.isEmpty()) {
      for (long n = changes; n >= 0 && n > changes - REMEMBERED; n--) {
        known.add(read(n));
      }
    }
    return known.stream().filter(test).map(Entry::items).findFirst().orElse(null);
  }

  private void write(Entry entry) {
    byte[] bytes =
        Transfer.save(
            io -> {
              io.whole(entry.firstRevision());
              io.whole(entry.firstBlock());
              io.count(entry.items().size());
              entry.items().names().forEach(io::text);
            });
    pages.write(Pages.Kind.ITEMS, changes % REMEMBERED, bytes);
  }

  private Entry read(long n) {
    Transfer io = Transfer.loader(requireNonNull(pages.read(Pages.Kind.ITEMS, n % REMEMBERED)));
    long firstRevision = io.whole(0);
    long firstBlock = io.whole(0);
    List<String> names = Stream.generate(() -> io.text("")).limit(io.count(0)).toList();
    return new Entry(firstRevision, firstBlock, n == changes ? items : new Items(names));
  }

  void transfer(Transfer io) {
    changes = io.whole(changes);
  }
}
