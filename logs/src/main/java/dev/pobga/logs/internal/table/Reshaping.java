package dev.pobga.logs.internal.table;

import java.util.List;
import java.util.function.Consumer;

/** Another arrangement of a table's cells, which gives it columns that the file lacks. */
interface Reshaping {
  /** How many of the file's columns, from the left, stay as they are. */
  int kept();

  /** The names of the columns that follow those. */
  List<String> added();

  /** Hands over the rows that this row of the file becomes. */
  void reshape(Row row, Consumer<Row> action);
}
