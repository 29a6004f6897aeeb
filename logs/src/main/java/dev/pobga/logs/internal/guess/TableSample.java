package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.table.Row;
import dev.pobga.logs.internal.table.Table;
import dev.pobga.logs.internal.table.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** A log's first rows, and an even draw from the rest, as a profile of each column. */
final class TableSample {
  private static final int MAX_ROWS = 10_000;
  private static final int MIN_ROWS = 4;
  private static final int MAX_CELLS = 150_000;

  private final int half;
  private final List<Row> rows = new ArrayList<>();
  private final String[] firstFilled;
  private final SplittableRandom random = new SplittableRandom(0);
  private long seen;

  private TableSample(int width) {
    half = Math.max(MIN_ROWS, Math.min(MAX_ROWS, MAX_CELLS / width));
    firstFilled = new String[width];
    Arrays.fill(firstFilled, "");
  }

  static List<ColumnProfile> of(Tables tables) {
    Table table = tables.first();
    TableSample sample = new TableSample(table.columns().size());
    tables.forEach(sample::add);
    if (sample.rows.isEmpty()) {
      throw table.error("no rows follow the header. Check the export that made it.");
    }
    long[] lines = sample.rows.stream().mapToLong(Row::line).toArray();
    return table.columns().stream()
        .map(
            column ->
                new ColumnProfile(
                    column,
                    sample.rows.stream().map(row -> row.get(column)).toList(),
                    lines,
                    Math.min(sample.half, sample.rows.size()),
                    sample.firstFilled[column.index()]))
        .toList();
  }

  private void add(Row row) {
    for (int i = 0; i < row.width(); i++) {
      if (firstFilled[i].isEmpty()) {
        firstFilled[i] = cut(row.cell(i));
      }
    }
    seen++;
    if (rows.size() < 2 * half) {
      rows.add(cut(row));
    } else {
      long place = random.nextLong(seen - half);
      if (place < half) {
        rows.set(half + (int) place, cut(row));
      }
    }
  }

  private static Row cut(Row row) {
    return new Row(
        row.line(), Arrays.stream(row.cells()).map(TableSample::cut).toArray(String[]::new));
  }

  private static String cut(String cell) {
    return Text.cut(cell, Limits.MAX_NAME_CHARS + 1);
  }
}
