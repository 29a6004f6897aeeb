package dev.pobga.logs.internal.read;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Row;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Stores a long log while it is being inspected, which saves parsing it again. It takes decimal
 * points, and what the rows so far suggest, and is discarded unless the whole log confirms that.
 */
final class EarlyRows {
  private final Supplier<RowStorer> start;
  private final RowIdentity identity;
  private @Nullable RowStorer storer;
  private List<Column> text = List.of();
  private boolean discarded;

  /** Takes what makes the storer, once the first row has been inspected. */
  EarlyRows(Supplier<RowStorer> start, RowIdentity identity) {
    this.start = start;
    this.identity = identity;
  }

  /** Takes a row that every column has just inspected. */
  void add(Row row, CellReaders readers) {
    if (discarded) {
      return;
    }
    if (readers.time != null && readers.time.hasUndecidedNumbers()) {
      discard();
      return;
    }
    if (storer == null) {
      storer = start.get();
      text = identity.text();
    }
    try {
      storer.add(row, readers);
    } catch (InvalidInputException e) {
      discard(); // The inspection or the second pass will report the right error.
    }
  }

  /** The storer, if it holds what a second reading would give. */
  @Nullable RowStorer confirm(List<CellReaders> decided) {
    if (!text.equals(identity.text()) || !decided.stream().allMatch(CellReaders::wereReadRightly)) {
      discard();
    }
    RowStorer whole = storer;
    storer = null;
    return whole;
  }

  void discard() {
    discarded = true;
    if (storer != null) {
      storer.discard();
      storer = null;
    }
  }
}
