package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.logs.internal.parse.PackedNumber;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Row;
import dev.pobga.spec.internal.LogOptions;
import java.util.List;
import java.util.Set;

/** The columns that hold each round's outlook. A cell that says nothing is read as NaN. */
final class LoggedOutlookColumns {
  /** Stands for a cell whose row is for an item that is left out. */
  static final double OTHER_ITEM = Double.POSITIVE_INFINITY;

  private final List<LogOptions.OutlookColumn> uses;
  private final List<NumberColumn> columns;

  LoggedOutlookColumns(List<LogOptions.OutlookColumn> uses, List<Column> columns) {
    this.uses = uses;
    this.columns = columns.stream().map(NumberColumn::new).toList();
  }

  int size() {
    return uses.size();
  }

  LogOptions.OutlookColumn use(int cell) {
    return uses.get(cell);
  }

  Column column(int cell) {
    return columns.get(cell).column();
  }

  /** The columns, for their decimal marks to be decided with the amounts'. */
  List<NumberColumn> numbers() {
    return columns;
  }

  void inspect(Row row) {
    for (NumberColumn column : columns) {
      if (row.packed(column.column().index()) != PackedNumber.NONE
          || Double.isNaN(flag(row.get(column.column())))) {
        column.inspect(row);
      }
    }
  }

  /** Refuses a column that is given to an item which the log does not have. */
  void checkItems(List<String> items) {
    Set<String> known = Set.copyOf(items);
    for (int cell = 0; cell < size(); cell++) {
      String item = use(cell).item();
      if (item != null && !known.contains(item)) {
        throw LogErrors.in(
            column(cell).file(),
            "%s names %s, which is not an item. %s"
                .formatted(use(cell).key(), Text.quote(item), Text.suggest(item, items)));
      }
    }
  }

  /** Writes the row's cells into an entry's amounts, from this slot on. */
  void read(Row row, boolean listed, double[] amounts, int first) {
    for (int cell = 0; cell < size(); cell++) {
      amounts[first + cell] =
          listed || use(cell).field() == LogOptions.Field.TOTAL ? read(row, cell) : OTHER_ITEM;
    }
  }

  private double read(Row row, int cell) {
    double plain = columns.get(cell).readPacked(row);
    if (plain >= 0) {
      return plain;
    }
    String text = row.get(column(cell));
    boolean feature = use(cell).field() == LogOptions.Field.FEATURE;
    double value = feature ? flag(text) : Double.NaN;
    if (text.isEmpty() || !Double.isNaN(value)) {
      return value;
    }
    value = columns.get(cell).parse(text);
    if (Double.isNaN(value) && Cells.isPlaceholder(text)) {
      return value;
    }
    if (!(Math.abs(value) <= Limits.MAX_AMOUNT) || (value < 0 && !feature)) {
      throw column(cell)
          .error(
              row.line(),
              "%s cannot be used for %s. Write %s, or leave the cell blank if it is not known."
                  .formatted(
                      Text.quote(text),
                      use(cell).key(),
                      feature
                          ? "a number, true or false, or yes or no"
                          : "a number from 0 to 1e30"));
    }
    return value;
  }

  private static double flag(String text) {
    if (text.isEmpty() || text.charAt(0) <= '9') {
      return Double.NaN; // Most cells are numbers.
    }
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("yes")) {
      return 1;
    }
    return text.equalsIgnoreCase("false") || text.equalsIgnoreCase("no") ? 0 : Double.NaN;
  }
}
