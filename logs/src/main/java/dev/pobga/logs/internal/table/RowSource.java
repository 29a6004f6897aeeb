package dev.pobga.logs.internal.table;

import java.util.List;
import java.util.function.Predicate;

/** The rows of a file whose cells need no character set or separator, such as a workbook. */
interface RowSource extends AutoCloseable {
  /** Hands over each row that is not blank, until the action returns false. */
  void read(Predicate<Row> action);

  /** What opening the file gave cause to say. */
  List<String> warnings();

  @Override
  default void close() {}
}
