package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.spec.internal.LogOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Gathers the outlook of one round at a time from its rows, which may repeat it but not differ. */
final class OutlookCells {
  private final LoggedOutlookColumns columns;
  private final Items items;
  private final boolean wide;

  /** Where the outlook's cells start in an entry's amounts. */
  private final int first;

  /** For each column, its one value, or in a long log its value for each item. */
  private final double[][] values;

  /** For each column, the position of the one item that it is for, or -1. */
  private final int[] itemOf;

  private final long[][] lines;
  private final boolean[] hasRow;

  OutlookCells(LoggedOutlookColumns columns, int first, List<String> items, boolean wide) {
    this.first = first;
    this.columns = columns;
    this.items = new Items(items);
    this.wide = wide;
    values = new double[columns.size()][];
    lines = new long[columns.size()][];
    itemOf = new int[columns.size()];
    for (int cell = 0; cell < values.length; cell++) {
      values[cell] = Vectors.filled(isByRow(cell) ? items.size() : 1, Double.NaN);
      lines[cell] = new long[values[cell].length];
      String item = columns.use(cell).item();
      itemOf[cell] = item == null ? -1 : this.items.indexOf(item);
    }
    hasRow = new boolean[items.size()];
  }

  private boolean isByRow(int cell) {
    return !wide && columns.use(cell).field() != LogOptions.Field.TOTAL;
  }

  /** Takes a row, which in a long log is for the item at this position, or for none below 0. */
  void add(Entry entry, int item) {

    for (int cell = 0; cell < values.length; cell++) {
      double value = entry.amounts[first + cell];
      int at = isByRow(cell) ? item : 0;
      if (at < 0 || value == LoggedOutlookColumns.OTHER_ITEM) {
        continue;
      }
      hasRow[at] |= isByRow(cell);
      if (Double.isNaN(values[cell][at])) {
        values[cell][at] = value;
        lines[cell][at] = entry.line;
      } else if (!Double.isNaN(value) && value != values[cell][at]) {
        throw columns
            .column(cell)
            .error(
                entry.line,
                "this row gives %s, but %s gives %s for the same round%s. A round has one outlook, which is never summed: make them agree, or leave one blank."
                    .formatted(
                        Text.number(value),
                        columns.column(cell).places().label(lines[cell][at]),
                        Text.number(values[cell][at]),
                        isByRow(cell) ? " and item" : ""));
      }
    }
  }

  /** Ends a round, and returns its outlook; null if its rows gave none. */
  @Nullable Outlook take() {
    Double total = null;
    Amounts min = null;
    Amounts max = null;
    Map<String, Amounts> features = new TreeMap<>();
    // A feature's columns mostly stand together, and so need the map only once.
    String lastName = null;
    Amounts last = null;
    for (int cell = 0; cell < values.length; cell++) {
      if (isBlank(values[cell])) {
        continue;
      }
      String name = columns.use(cell).name();
      switch (columns.use(cell).field()) {
        case TOTAL -> total = values[cell][0];
        case MIN -> min = amounts(cell, min);
        case MAX -> max = amounts(cell, max);
        case FEATURE -> {
          Amounts earlier = name.equals(lastName) ? last : features.get(name);
          lastName = name;
          last = amounts(cell, earlier);
          if (earlier == null || columns.use(cell).item() == null) {
            features.put(name, last);
          }
        }
      }
      Arrays.fill(values[cell], Double.NaN);
    }
    Arrays.fill(hasRow, false);
    return total == null && min == null && max == null && features.isEmpty()
        ? null
        : new Outlook(null, null, null, total, min, max, features);
  }

  private static boolean isBlank(double[] cells) {
    for (double value : cells) {
      if (!Double.isNaN(value)) {
        return false;
      }
    }
    return true;
  }

  /** A column's values, together with those of the earlier columns that are for one item each. */
  private Amounts amounts(int cell, @Nullable Amounts earlier) {
    if (columns.use(cell).item() != null) {
      Amounts byItem =
          earlier != null ? earlier : Amounts.inOrder(Vectors.filled(items.size(), Double.NaN));
      byItem.values()[itemOf[cell]] = values[cell][0];
      return byItem;
    }
    boolean feature = columns.use(cell).field() == LogOptions.Field.FEATURE;
    double shared = feature && !wide ? sharedValue(values[cell]) : Double.NaN;
    return Amounts.inOrder(Double.isNaN(shared) ? values[cell].clone() : new double[] {shared});
  }

  /**
   * The value that several items have on their rows, if no row has another or none; otherwise NaN.
   * A holiday is then one also for an item that sold nothing, and so has no row.
   */
  private double sharedValue(double[] byItem) {
    double shared = Double.NaN;
    int rows = 0;
    for (int i = 0; i < byItem.length; i++) {
      if (hasRow[i]) {
        if (rows++ > 0 && byItem[i] != shared) {
          return Double.NaN;
        }
        shared = byItem[i];
      }
    }
    return rows > 1 ? shared : Double.NaN;
  }
}
