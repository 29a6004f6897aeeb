package dev.pobga.logs.internal.table;

import dev.pobga.logs.internal.parse.Cells;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * A row of a log.
 *
 * @param line where it starts, from 1; once a {@link Table} hands it over, as one of its {@link
 *     Places}
 * @param cells its trimmed cells, up to the last one that is not blank
 * @param fields how many cells the file has for it, with the blank ones at its end
 */
public record Row(long line, String[] cells, int fields) {
  /** A row whose cells no separator can have shifted, so that their count says nothing. */
  public Row(long line, String[] cells) {
    this(line, cells, 0);
  }

  /** This row with another cell in the column. */
  public Row with(Column column, String cell) {
    String[] changed = padded(Math.max(cells.length, column.index() + 1), 0);
    changed[column.index()] = cell;
    return new Row(line, changed, fields);
  }

  public int width() {
    return cells.length;
  }

  /** The cell, which is blank where the row is short. */
  public String get(Column column) {
    return column.index() < cells.length ? cells[column.index()] : "";
  }

  /** The first cells, and then room for more. */
  String[] padded(int kept, int more) {
    String[] padded = new String[kept + more];
    Arrays.setAll(padded, i -> i < Math.min(kept, cells.length) ? cells[i] : "");
    return padded;
  }

  /** The cells that are not blank. */
  public Stream<String> filled() {
    return Arrays.stream(cells).filter(cell -> !cell.isEmpty());
  }

  /** Whether this is a comment. A leading # is not enough: "#1 combo" may be an item. */
  boolean isComment() {
    if (cells.length == 0) {
      return false;
    }
    String first = cells[0];
    if (cells.length == 1) {
      return first.startsWith("```") || (first.startsWith("#") && !Cells.isPlaceholder(first));
    }
    return (first.startsWith("# ") || first.startsWith("##")) && filled().noneMatch(Cells::isValue);
  }
}
