package dev.pobga.logs.internal.records;

import dev.pobga.schemas.internal.fields.RecordFields;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file or topic of records with named fields, which can be read many times. */
public interface RecordLog {
  /** Takes what one record does to a table. */
  interface Action {
    void accept(long line, RecordFields.Change change);
  }

  /**
   * The fields to read.
   *
   * @param used how many of the paths, from the first, have a role. The others may hold anything
   * @param summed whether rows are summed, so that a change must take back the row that it replaces
   */
  record Query(List<String> paths, int used, boolean summed) {}

  /** What messages call it. */
  String name();

  /** The topic that it is, or null for a file. */
  default @Nullable String topic() {
    return null;
  }

  /** What separates its cells, which hints at its decimal mark. */
  default String separator() {
    return ",";
  }

  /** The paths of the values in up to this many of its first records. */
  List<String> paths(int records);

  /** Those of the paths for which one of its first records has a value. */
  Set<String> present(List<String> paths);

  /**
   * Hands over each record. One that cannot be read, or that the action refuses with an {@link
   * InvalidInputException}, ends a file's reading; on a topic it is skipped, as the service would.
   */
  void forEach(Query query, Action action, Consumer<String> warnings);
}
