package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Row;
import dev.pobga.spec.internal.Spelling;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The item column of a long or event log. */
final class ItemColumn {
  /** The position of an item that the spec does not list. */
  static final int UNLISTED = -1;

  private static final int MAX_REMEMBERED_UNLISTED = 1000;

  private final Column column;
  private final @Nullable List<String> listed;
  private final Labels found;
  private final Map<String, Integer> positions = new HashMap<>();
  private final Set<String> unlisted = new LinkedHashSet<>();
  private final boolean[] occurs;
  private long blankRows;
  private long unlistedRows;

  /** The row last looked up, which is often read just after it is inspected. */
  private @Nullable Row last;

  private int lastPosition;

  ItemColumn(Column column, @Nullable List<String> listed) {
    this.column = column;
    this.listed = listed;
    found =
        new Labels(
            column,
            "item",
            Limits.MAX_ITEMS,
            "Check log.item, or list the wanted items in the spec.");
    occurs = new boolean[listed == null ? 0 : listed.size()];
    if (listed != null) {
      place(listed);
    }
  }

  boolean isBlank(Row row) {
    return row.get(column).isEmpty();
  }

  void inspect(Row row) {
    if (isBlank(row)) {
      blankRows++;
    } else if (listed == null) {
      last = row;
      lastPosition = found.number(row);
    } else if (read(row) != UNLISTED) {
      occurs[lastPosition] = true;
    } else {
      unlistedRows++;
      String name = row.get(column);
      if (name.indexOf('\n') >= 0 || name.indexOf('\r') >= 0) {
        Labels.checkName(name, column, row.line()); // A misplaced quote may have joined rows.
      }
      if (unlisted.size() < MAX_REMEMBERED_UNLISTED) {
        unlisted.add(Text.cut(name, Limits.MAX_NAME_CHARS));
      }
    }
  }

  /** The log's items. */
  List<String> decide(List<String> warnings) {
    if (listed == null) {
      List<String> sorted = found.names().stream().sorted().toList();
      place(sorted);
      Spelling.warnOfLookalikes(sorted, warnings);
      sorted.stream()
          .filter(name -> sorted.size() > 1 && Cells.isTotalAlone(name))
          .forEach(
              name ->
                  warnings.add(
                      "%s does not add up the other items, so it was read as one. If it is a total, list the items to leave it out."
                          .formatted(Text.quote(name))));
      return sorted;
    }
    List<String> absent =
        IntStream.range(0, occurs.length).filter(i -> !occurs[i]).mapToObj(listed::get).toList();
    if (absent.size() == listed.size()) {
      throw LogErrors.in(
          column.file() + ", column " + column.label(),
          "none of the spec's items occurs, not even "
              + Text.quote(absent.get(0))
              + ". "
              + Text.suggest(absent.get(0), unlisted)
              + " Correct the items or log.item.");
    }
    if (unlistedRows > 0) {
      List<String> some = unlisted.stream().limit(5).toList();
      warnings.add(
          "Skipped "
              + unlistedRows
              + (unlistedRows == 1 ? " row" : " rows")
              + " whose item is not in the spec: "
              + Text.list(some)
              + (some.size() < unlisted.size() ? " and others." : "."));
    }
    Set<String> keys = listed.stream().map(Spelling::key).collect(Collectors.toSet());
    List<String> alike =
        unlisted.stream().filter(name -> keys.contains(Spelling.key(name))).toList();
    if (!alike.isEmpty()) {
      warnings.add(
          "Some skipped names look like the spec's, but may be other items, since both spellings occur: %s. If they are the same, spell them alike."
              .formatted(Text.list(alike)));
    }
    if (!absent.isEmpty()) {
      warnings.add("These items never occur in the log, so they are 0: " + Text.list(absent) + ".");
    }
    return listed;
  }

  /**
   * The position of the row's item among the log's items, or {@link #UNLISTED}. Before they are
   * decided, it is its position among {@link #asFound}.
   */
  @SuppressWarnings("ReferenceEquality") // Comparing the cells would take as long as the look-up.
  int read(Row row) {
    if (row != last) {
      last = row;
      lastPosition = positions.getOrDefault(Cells.composed(row.get(column)), UNLISTED);
    }
    return lastPosition;
  }

  /** The spec's items, or else the log's in order of first appearance. */
  List<String> asFound() {
    return listed != null ? listed : found.names();
  }

  long skippedRows() {
    return blankRows + unlistedRows;
  }

  private void place(List<String> items) {
    for (int i = 0; i < items.size(); i++) {
      positions.put(Cells.composed(items.get(i)), i);
    }
  }
}
