package dev.pobga.logs.internal.read;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** A log that {@code log.learner} splits into parts, which any threads may read. */
public final class SplitLog implements AutoCloseable {
  private final SortedEntries entries;
  private final List<String> values;
  private final long[] skippedRows;
  private final long unassignedRows;
  private final boolean listed;

  /**
   * Closing this frees the entries.
   *
   * @param skippedRows the rows that each part leaves out
   * @param unassignedRows the rows that were left out and belong to no part
   * @param listed whether the spec lists the items
   */
  SplitLog(
      SortedEntries entries,
      List<String> values,
      long[] skippedRows,
      long unassignedRows,
      boolean listed) {
    this.entries = entries;
    this.values = values;
    this.skippedRows = skippedRows;
    this.unassignedRows = unassignedRows;
    this.listed = listed;
  }

  /** What messages call the log. */
  public String name() {
    return entries.file();
  }

  /** The column's distinct values, sorted. Parts are numbered in this order. */
  public List<String> values() {
    return values;
  }

  /** The items of all the parts together. */
  public List<String> items() {
    return entries.items();
  }

  /** About how many amounts all the parts hold together. */
  public long amounts() {
    long entries = IntStream.range(0, values.size()).mapToLong(this.entries.store()::size).sum();
    return this.entries.layout().wide() ? entries * items().size() : entries;
  }

  /** Whether each part has only the items that its rows name. */
  public boolean hasOwnItems() {
    return !listed && !entries.layout().wide();
  }

  /** The items that a part would have as a log of its own. */
  public List<String> itemsOf(int part) {
    if (!hasOwnItems()) {
      return items();
    }
    BitSet named = new BitSet();
    int stride = entries.layout().stride();
    entries.store().forEach(part, entry -> named.set(entry.firstSlot / stride));
    return named.stream().mapToObj(items()::get).toList();
  }

  /** How many rows were left out that belong to no part. */
  public long unassignedRows() {
    return unassignedRows;
  }

  /** What the user should know about how the whole log was read, one sentence each. */
  public List<String> warnings() {
    return entries.warnings();
  }

  /**
   * One value's rows, which can be read until this is closed.
   *
   * @param items the items to play; for a wide log, {@link #items}
   */
  public Log part(int part, List<String> items) {
    return StoredLog.part(entries, part, items, skippedRows[part]);
  }

  @Override
  public void close() {
    entries.close();
  }
}
