package dev.pobga.logs.internal.table;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.PeriodName;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A table with a row for each item and a column for each period, read as a long log.
 *
 * @param periods the columns that are headed by a period
 */
public record Crosstab(List<Column> periods) implements Reshaping {
  public static final String HEADINGS = "headings";
  public static final String CELLS = "cells";

  /** The columns whose heading is of the first one's kind, so no quarter joins its months. */
  public static List<Column> periodsOf(List<Column> columns) {
    List<Column> found =
        columns.stream().skip(1).filter(column -> PeriodName.of(column.name()) != null).toList();
    return found.stream()
        .filter(column -> PeriodName.of(column.name()) == PeriodName.of(found.get(0).name()))
        .toList();
  }

  static Crosstab of(Table table, boolean byTime, List<String> warnings) {
    List<Column> periods = periodsOf(table.columns());
    if (periods.isEmpty()) {
      throw table.error("no heading is a date or a period. Name the time's column in log.time.");
    }
    Set<Column> used = Set.copyOf(periods);
    List<String> others =
        table.columns().stream()
            .skip(periods.get(0).index())
            .filter(column -> !used.contains(column))
            .map(Column::name)
            .toList();
    if (!others.isEmpty()) {
      warnings.add("Left out columns that are not among the periods: " + Text.list(others) + ".");
    }
    Set<String> seen = new HashSet<>();
    for (Column period : periods) {
      if (!seen.add(period.name()) && !byTime) {
        throw table.error(
            "two columns are headed " + period.label() + ". Add the year to each heading.");
      }
    }
    return new Crosstab(periods);
  }

  @Override
  public int kept() {
    return periods.get(0).index();
  }

  @Override
  public List<String> added() {
    return List.of(HEADINGS, CELLS);
  }

  @Override
  public void reshape(Row row, Consumer<Row> action) {
    for (Column period : periods) {
      String[] cells = row.padded(kept(), 2);
      cells[kept()] = period.name();
      cells[kept() + 1] = row.get(period);
      action.accept(new Row(row.line(), cells));
    }
  }
}
