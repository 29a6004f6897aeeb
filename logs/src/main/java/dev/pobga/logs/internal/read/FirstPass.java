package dev.pobga.logs.internal.read;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Vectors;
import dev.pobga.logs.internal.table.Row;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Stores a plain wide log while it is being inspected, which saves parsing it again. It takes each
 * row as the rows so far suggest, and is discarded unless the whole log confirms that reading.
 */
final class FirstPass {
  private final List<NumberColumn> columns;
  private final @Nullable TimeColumn time;
  private final Entry entry;
  private @Nullable EntryStore store;
  private @Nullable Object spelling;

  FirstPass(List<NumberColumn> columns, @Nullable TimeColumn time) {
    this.columns = columns;
    this.time = time;
    entry = new Entry(columns.size());
    store = new EntryStore(columns.size(), EntryStore.MEMORY_WORDS);
  }

  /** Takes a row that every column has just inspected. */
  void add(Row row) {
    if (store == null) {
      return;
    }
    for (int i = 0; i < entry.amounts.length; i++) {
      entry.amounts[i] = columns.get(i).lastPlain();
    }
    if (!Double.isFinite(Vectors.sum(entry.amounts)) || !readTime(row)) {
      discard();
      return;
    }
    entry.line = row.line();
    store.add(entry);
  }

  private boolean readTime(Row row) {
    if (time == null) {
      return true;
    }
    spelling = spelling == null ? time.spelling() : spelling;
    try {
      entry.key = time.read(row);
      return spelling != null && spelling.equals(time.spelling());
    } catch (InvalidInputException e) {
      // The inspection or the second pass will report the right error.
      return false;
    }
  }

  /** The finished store, if it is what a second reading of these columns would give. */
  @Nullable EntryStore confirm(List<NumberColumn> decided) {
    if (store == null
        || !decided.equals(columns)
        || !decided.stream().allMatch(NumberColumn::hasDecimalPoint)
        || (time != null && !Objects.equals(spelling, time.spelling()))) {
      discard();
      return null;
    }
    store.finish();
    EntryStore whole = store;
    store = null;
    return whole;
  }

  void discard() {
    if (store != null) {
      store.close();
      store = null;
    }
  }
}
