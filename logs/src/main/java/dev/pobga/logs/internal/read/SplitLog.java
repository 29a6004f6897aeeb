package dev.pobga.logs.internal.read;

import java.util.BitSet;
import java.util.List;

/** A log that {@code log.learner} splits into parts, which any threads may read. */
public final class SplitLog implements AutoCloseable {
  private final SortedEntries sheet;
  private final List<String> values;
  private final long[] skippedRows;
  private final long strayRows;
  private final boolean listed;

  /**
   * Takes over the sheet.
   *
   * @param skippedRows the rows that each part leaves out
   * @param strayRows the rows that were left out and belong to no part
   * @param listed whether the spec lists the items
   */
  SplitLog(
      SortedEntries sheet,
      List<String> values,
      long[] skippedRows,
      long strayRows,
      boolean listed) {
    this.sheet = sheet;
    this.values = values;
    this.skippedRows = skippedRows;
    this.strayRows = strayRows;
    this.listed = listed;
  }

  /** What messages call the log. */
  public String name() {
    return sheet.file();
  }

  /** The column's distinct values, sorted. Parts are numbered in this order. */
  public List<String> values() {
    return values;
  }

  /** The items of all the parts together. */
  public List<String> items() {
    return sheet.items();
  }

  /** Whether each part has only the items that its rows name. */
  public boolean hasOwnItems() {
    return !listed && !sheet.slots().wide();
  }

  /** The items that a part would have as a log of its own. */
  public List<String> itemsOf(int part) {
    if (!hasOwnItems()) {
      return items();
    }
    BitSet named = new BitSet();
    int stride = sheet.slots().stride();
    sheet.store().forEach(part, entry -> named.set(entry.firstSlot / stride));
    return named.stream().mapToObj(items()::get).toList();
  }

  /** How many rows were left out that belong to no part. */
  public long strayRows() {
    return strayRows;
  }

  /** What the user should know about how the whole log was read, one sentence each. */
  public List<String> warnings() {
    return sheet.warnings();
  }

  /**
   * One value's rows, which can be read until this is closed.
   *
   * @param items the items to play; for a wide log, {@link #items}
   */
  public Log part(int part, List<String> items) {
    return StoredLog.part(sheet, part, items, skippedRows[part]);
  }

  @Override
  public void close() {
    sheet.store().close();
  }
}
