package dev.pobga.logs.internal.read;

import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Row;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a first reading of a whole log showed to be wrong with its rows. A log that needs any is
 * read again through them.
 *
 * @param totals the labels of rows of totals, by column
 * @param timeless the places of rows of totals that have no time
 * @param spellings the item that each other spelling stands for
 * @param repeatedHours the places of the rows for the second of two hours
 * @param notes what the user is told of them
 */
record Amendments(
    Map<Column, Set<String>> totals,
    Set<Long> timeless,
    Map<String, String> spellings,
    Set<Long> repeatedHours,
    List<String> notes) {

  boolean isEmpty() {
    return totals.isEmpty() && timeless.isEmpty() && spellings.isEmpty() && repeatedHours.isEmpty();
  }

  /** Hands over the amended row, unless it is left out. */
  void apply(Row row, ColumnRoles roles, Consumer<Row> action) {
    for (Map.Entry<Column, Set<String>> each : totals.entrySet()) {
      if (each.getValue().contains(row.get(each.getKey()))) {
        return;
      }
    }
    if (timeless.contains(row.line())) {
      return;
    }
    Column item = roles.item();
    Column time = roles.time();
    @Nullable String name = item == null ? null : spellings.get(row.get(item));
    Row named = item == null || name == null ? row : row.with(item, name);
    action.accept(
        time != null && repeatedHours.contains(row.line())
            ? named.with(time, row.get(time) + " DST")
            : named);
  }
}
