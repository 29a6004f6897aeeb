package dev.pobga.logs.internal.read;

import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.Numbers;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Row;
import dev.pobga.spec.internal.LogOptions;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the times and numbers of the files of one format. Those files settle together how such
 * cells are spelt, and only what they leave open is taken from the log's other files.
 */
final class CellReaders {
  final @Nullable TimeColumn time;
  final LoggedOutlookColumns outlook;
  private final @Nullable TimeColumn reported;
  private final @Nullable Column reportedColumn;
  private final String separator;
  private List<NumberColumn> amounts;
  private boolean decorated;

  CellReaders(ColumnRoles roles, LogOptions options, String separator) {
    this.separator = separator;
    time = roles.time() == null ? null : new TimeColumn(roles.time(), options);
    reportedColumn = roles.reported();
    reported = reportedColumn == null ? null : TimeColumn.ofInstants(reportedColumn, options);
    amounts = roles.amounts().stream().map(NumberColumn::new).toList();
    outlook = new LoggedOutlookColumns(options.outlook(), roles.outlook());
  }

  List<NumberColumn> amounts() {
    return amounts;
  }

  /** Takes a row whose time has been inspected. */
  void inspect(Row row) {
    decorated = false;
    for (int i = 0; i < amounts.size(); i++) {
      NumberColumn column = amounts.get(i);
      column.inspect(row);
      decorated |= column.isLastDecorated();
    }
    outlook.inspect(row);
    if (reported != null && isReported(row)) {
      reported.inspect(row);
    }
  }

  /** Whether an amount of the row last inspected may have a currency. */
  boolean sawDecorated() {
    return decorated;
  }

  private boolean isReported(Row row) {
    return reportedColumn != null && !row.get(reportedColumn).isEmpty();
  }

  /** When the row says that it was reported, in milliseconds since 1970; or NaN. */
  double reported(Row row) {
    return reported != null && isReported(row)
        ? (double) Math.floorDiv(reported.read(row), 1000)
        : Double.NaN;
  }

  /** Whether rows that were read before anything was decided were read as they would be now. */
  boolean wereReadRightly() {
    return numbers().allMatch(NumberColumn::hasDecimalPoint)
        && Stream.of(time, reported).filter(Objects::nonNull).allMatch(TimeColumn::wasReadRightly);
  }

  /** Drops the columns of amounts that are no items. */
  void keep(Set<Column> columns) {
    amounts = amounts.stream().filter(each -> columns.contains(each.column())).toList();
  }

  /** Each column of amounts, with what all the files showed of it. */
  static List<NumberColumn> amountsOf(List<CellReaders> all) {
    return IntStream.range(0, all.get(0).amounts.size())
        .mapToObj(i -> NumberColumn.counted(all.stream().map(own -> own.amounts.get(i)).toList()))
        .toList();
  }

  static void decideTimes(List<CellReaders> all, List<String> warnings) {
    List<TimeColumn> times = all.stream().map(own -> own.time).filter(Objects::nonNull).toList();
    TimeColumn.decide(times, List.of(), warnings);
    TimeColumn.decide(
        all.stream().map(own -> own.reported).filter(Objects::nonNull).toList(), times, warnings);
  }

  static void decideMarks(List<CellReaders> all, @Nullable String given, List<String> warnings) {
    for (CellReaders own : all) {
      List<NumberColumn> others =
          all.stream()
              .filter(other -> other.separator.equals(own.separator))
              .flatMap(CellReaders::numbers)
              .toList();
      NumberColumn.decide(own.numbers().toList(), others, given, own.separator, warnings);
    }
  }

  /** Says how the first dash or word among the amounts was read. Among outcomes, "--" is usual. */
  static void noteBlanks(List<CellReaders> all, boolean outcomes, List<String> warnings) {
    all.stream()
        .flatMap(own -> own.amounts.stream())
        .map(NumberColumn::firstBlank)
        .filter(Objects::nonNull)
        .filter(cell -> !outcomes || !Cells.isDashes(cell.text()))
        .findFirst()
        .ifPresent(
            cell ->
                warnings.add(
                    "Cells such as %s were read as %s."
                        .formatted(cell, Numbers.isNil(cell.text()) ? "0" : "blanks")));
  }

  private Stream<NumberColumn> numbers() {
    return Stream.concat(amounts.stream(), outlook.numbers().stream());
  }
}
