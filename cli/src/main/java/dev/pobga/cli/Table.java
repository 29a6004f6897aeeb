package dev.pobga.cli;

import dev.pobga.core.internal.Text;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Columns of text for a terminal. Cells that look like numbers are aligned right. */
final class Table {
  private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d,.]*\\d(E[-+]?\\d+)?%?|-|");

  private final List<List<Object>> rows = new ArrayList<>();

  Table(Object... header) {
    row(header);
  }

  /**
   * Adds a row. A collection gives a cell for each element, and doubles are rounded for reading.
   */
  void row(Object... cells) {
    rows.add(
        Stream.of(cells)
            .<Object>flatMap(
                cell -> cell instanceof Collection<?> many ? many.stream() : Stream.of(cell))
            .toList());
  }

  /** A column's cells as text. One that holds only whole amounts shows no decimals. */
  private List<String> column(int c) {
    List<Object> cells = rows.stream().map(row -> row.get(c)).toList();
    boolean whole =
        cells.stream()
            .noneMatch(
                cell ->
                    cell instanceof Double d
                        && (Math.abs(d) >= 1e15 || Math.abs(d - Math.rint(d)) > 0));
    return cells.stream()
        .map(
            cell ->
                cell instanceof Double d
                    ? (whole && !d.isNaN() ? String.format(Locale.ROOT, "%,.0f", d) : number(d))
                    : Text.printable(cell.toString()))
        .toList();
  }

  /** At least three significant digits, with thousands marks. */
  static String number(double value) {
    double size = Math.abs(value);
    if (Double.isNaN(value)) {
      return "-";
    }
    if (size != 0 && (size < 0.1 || size >= 1e15)) {
      return Text.number(value, 4);
    }
    return String.format(Locale.ROOT, size >= 1 || size == 0 ? "%,.2f" : "%.4f", value);
  }

  static String share(double share) {
    return Double.isNaN(share) ? "-" : String.format(Locale.ROOT, "%.3f", share);
  }

  void print(PrintWriter out) {
    List<StringBuilder> lines = Stream.generate(StringBuilder::new).limit(rows.size()).toList();
    for (int c = 0; c < rows.get(0).size(); c++) {
      List<String> cells = column(c);
      int width = cells.stream().mapToInt(String::length).max().orElse(0);
      boolean right = c > 0 && cells.stream().skip(1).allMatch(NUMBER.asMatchPredicate());
      for (int r = 0; r < rows.size(); r++) {
        String padding = " ".repeat(width - cells.get(r).length());
        lines
            .get(r)
            .append(right ? padding + cells.get(r) : cells.get(r) + padding)
            .append(width == 0 ? "" : "  ");
      }
    }
    lines.forEach(line -> out.println(line.toString().stripTrailing()));
  }
}
