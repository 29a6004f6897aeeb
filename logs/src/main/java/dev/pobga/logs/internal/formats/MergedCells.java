package dev.pobga.logs.internal.formats;

import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.LogErrors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongConsumer;

/**
 * The cells of a sheet that are merged over several rows. A label holds for each of its rows. An
 * amount stays in the first, since to repeat it would multiply it.
 */
public final class MergedCells {
  private static final int MAX_RANGES = 2_000_000;

  private record Range(int column, int firstRow, int lastRow) {}

  private record Label(String text, int lastRow) {}

  private final String file;
  private final List<Range> ranges = new ArrayList<>();

  MergedCells(String file) {
    this.file = file;
  }

  void add(int column, int firstRow, int lastRow) {
    if (lastRow > firstRow && column >= 0) {
      ranges.add(new Range(column, firstRow, lastRow));
    }
    if (ranges.size() > MAX_RANGES) {
      throw LogErrors.in(
          file,
          "the sheet has more than %,d merged cells. Unmerge them, and fill every row."
              .formatted(MAX_RANGES));
    }
  }

  public boolean isEmpty() {
    return ranges.isEmpty();
  }

  /**
   * Fills in the labels of a sheet's rows, which must come in order, and passes the rows on.
   *
   * @param onAmount is told the row of each number that is not repeated
   */
  public RowAction filling(RowAction action, LongConsumer onAmount) {
    if (isEmpty()) {
      return action;
    }
    ranges.sort(Comparator.comparingInt(Range::firstRow).thenComparingInt(Range::column));
    TreeMap<Integer, Label> labels = new TreeMap<>();
    int[] next = {0};
    return (row, cells) -> {
      labels.values().removeIf(label -> label.lastRow() < row);
      String[] filled = filled(cells, labels);
      for (; next[0] < ranges.size() && ranges.get(next[0]).firstRow() <= row; next[0]++) {
        Range range = ranges.get(next[0]);
        int column = range.column();
        if (range.firstRow() < row || column >= cells.length || cells[column].isEmpty()) {
          continue;
        }
        if (!Cells.isNumber(cells[column]) || leadsRow(column, filled)) {
          labels.put(column, new Label(cells[column], range.lastRow()));
        } else {
          onAmount.accept(row);
        }
      }
      return action.accept(row, filled);
    };
  }

  /** A number is taken for a label, such as a year or a store's, only at the start of its row. */
  private static boolean leadsRow(int column, String[] cells) {
    return Arrays.stream(cells, 0, column).allMatch(String::isEmpty);
  }

  private static String[] filled(String[] cells, NavigableMap<Integer, Label> labels) {
    if (labels.isEmpty()) {
      return cells;
    }
    String[] filled = Arrays.copyOf(cells, Math.max(cells.length, labels.lastKey() + 1));
    Arrays.fill(filled, cells.length, filled.length, "");
    labels.forEach((column, label) -> filled[column] = label.text());
    return filled;
  }
}
