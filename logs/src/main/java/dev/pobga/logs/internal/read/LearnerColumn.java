package dev.pobga.logs.internal.read;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Row;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The column that splits a log into learners. Every row is inspected before any is read. */
final class LearnerColumn {
  static final int MAX_LEARNERS = 100_000;

  private final Column column;
  private final Labels found;
  private final Map<String, Integer> parts = new HashMap<>();
  private List<String> values = List.of();
  private long[] skippedRows = new long[0];

  LearnerColumn(Column column) {
    this.column = column;
    found = new Labels(column, "learner", MAX_LEARNERS, "Check log.learner, or split the log.");
  }

  /** The action, with the row's value added to any mistake that it finds. */
  Consumer<Row> naming(Consumer<Row> action) {
    return row -> {
      try {
        action.accept(row);
      } catch (InvalidInputException e) {
        String value = row.get(column);
        throw value.isEmpty()
            ? e
            : new InvalidInputException(
                e.getMessage() + " The row is for " + Text.quote(value) + ".", e);
      }
    };
  }

  void inspect(Row row) {
    found.number(row);
  }

  /** Numbers the values in sorted order, so that the order of the rows changes nothing. */
  void decide() {
    values = found.names().stream().sorted().toList();
    values.forEach(value -> parts.put(value, parts.size()));
    skippedRows = new long[values.size()];
  }

  /** The row's part, or -1 if no inspected row had its value. */
  int read(Row row) {
    return parts.getOrDefault(Cells.composed(row.get(column)), -1);
  }

  /** Counts a row that is left out against its part, if it has one. */
  void skip(Row row) {
    int part = read(row);
    if (part >= 0) {
      skippedRows[part]++;
    }
  }

  List<String> values() {
    return values;
  }

  long[] skippedRows() {
    return skippedRows;
  }
}
