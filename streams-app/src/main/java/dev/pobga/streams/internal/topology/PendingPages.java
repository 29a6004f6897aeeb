package dev.pobga.streams.internal.topology;

import dev.pobga.core.internal.state.Pages;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Pages whose changes reach the store only when they are kept, and so can be dropped. */
final class PendingPages implements Pages {
  private record Page(Kind kind, long number) {}

  private final Pages stored;

  /** Null stands for a page that is removed. */
  private Map<Page, byte @Nullable []> changes = new HashMap<>();

  PendingPages(Pages stored) {
    this.stored = stored;
  }

  @Override
  public byte @Nullable [] read(Kind kind, long number) {
    Page page = new Page(kind, number);
    return changes.containsKey(page) ? changes.get(page) : stored.read(kind, number);
  }

  @Override
  public void write(Kind kind, long number, byte[] bytes) {
    changes.put(new Page(kind, number), bytes);
  }

  @Override
  public void remove(Kind kind, long number) {
    changes.put(new Page(kind, number), null);
  }

  void keep() {
    changes.forEach(
        (page, bytes) -> {
          if (bytes == null) {
            stored.remove(page.kind(), page.number());
          } else {
            stored.write(page.kind(), page.number(), bytes);
          }
        });
    drop();
  }

  void drop() {
    // A cleared map would keep its table, for each of many learners.
    changes = new HashMap<>();
  }
}
