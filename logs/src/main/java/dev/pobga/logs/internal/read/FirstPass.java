package dev.pobga.logs.internal.read;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Vectors;
import dev.pobga.logs.internal.table.Row;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Stores a plain wide log while it is being surveyed, which saves parsing it again. It takes each
 * row as the survey so far would, and is thrown away unless the whole survey bears that out.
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

  /** Takes a row that every column has just surveyed. */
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
      entry.key = time.readEarly(row);
      return spelling != null && spelling.equals(time.spelling());
    } catch (InvalidInputException e) {
      // The survey's own complaint, or the second reading's, will be the right one.
      return false;
    }
  }

  /** The finished store, if it is what a second reading of these settled columns would give. */
  @Nullable EntryStore confirm(List<NumberColumn> settled) {
    if (store == null
        || !settled.equals(columns)
        || !settled.stream().allMatch(NumberColumn::hasDecimalPoint)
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
