package dev.pobga.core.internal.state;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.SeededRandom;
import java.util.List;
import java.util.function.Consumer;

/**
 * Pages that each know the items that they were written for, so that a change of items rewrites
 * none of them: {@link Transfer#byItem} follows each item by name whenever the page is next read.
 */
public final class ItemPages {
  private final Pages pages;
  private final Pages.Kind kind;
  private final Items items;
  private long id;
  private boolean namesAreStored;

  public ItemPages(Pages pages, Pages.Kind kind, Items items) {
    this.pages = pages;
    this.kind = kind;
    this.items = items;
  }

  /** Loads the page into the fields. Returns false, and leaves them alone, if there is none. */
  public boolean read(long number, Consumer<Transfer> fields) {
    byte[] bytes = pages.read(kind, number);
    if (bytes == null) {
      return false;
    }
    DamagedState.loading(() -> load(bytes, fields));
    return true;
  }

  private void load(byte[] bytes, Consumer<Transfer> fields) {
    Transfer io = Transfer.loader(bytes);
    long itsId = io.whole(0);
    if (itsId != id()) {
      io = Transfer.loader(bytes, itemsOf(itsId), items);
      io.whole(0);
    }
    fields.accept(io);
  }

  public void write(long number, Consumer<Transfer> fields) {
    if (!namesAreStored && pages.read(Pages.Kind.ITEM_NAMES, id()) == null) {
      pages.write(Pages.Kind.ITEM_NAMES, id(), Transfer.save(io -> io.texts(items.names())));
    }
    namesAreStored = true;
    pages.write(
        kind,
        number,
        Transfer.save(
            io -> {
              io.whole(id());
              fields.accept(io);
            }));
  }

  public void remove(long number) {
    pages.remove(kind, number);
  }

  private long id() {
    if (id == 0) {
      id = SeededRandom.hash(items.size() + " " + String.join("\0", items.names()));
    }
    return id;
  }

  private Items itemsOf(long itsId) {
    byte[] bytes = requireNonNull(pages.read(Pages.Kind.ITEM_NAMES, itsId));
    return new Items(Transfer.loader(bytes).texts(List.of()));
  }
}
