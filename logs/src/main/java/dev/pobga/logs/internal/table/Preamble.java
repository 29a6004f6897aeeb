package dev.pobga.logs.internal.table;

import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.Dates;
import dev.pobga.logs.internal.parse.PeriodName;
import java.util.List;
import java.util.Set;

/** Finds where the table starts, below any titles, comments and export details. */
final class Preamble {
  private static final int MAX_ROWS = 50;

  private Preamble() {}

  /** Whether the row is a comment, or the line that tells a spreadsheet the separator. */
  static boolean isCommentOrSeparator(Row row) {
    return row.isComment()
        || (row.line() == 1 && row.width() == 1 && row.cell(0).matches("(?i)sep=.?"));
  }

  /** The first row of a table that has no header. The sample must hold more than comments. */
  static Row firstData(List<Row> sample) {
    List<Row> rows = sample.stream().filter(row -> !isCommentOrSeparator(row)).toList();
    return rows.stream().filter(row -> !isTitle(row)).findFirst().orElse(rows.get(0));
  }

  /**
   * The header: of the rows above the data, the one that holds most of the wanted names, and then
   * the fullest. The sample must hold more than comments.
   *
   * @param keys the folded names of the time, item and other such columns
   * @param wanted those, and the folded names of the item columns
   */
  static Row header(List<Row> sample, Set<String> keys, Set<String> wanted) {
    List<Row> rows =
        sample.stream().filter(row -> !isCommentOrSeparator(row)).limit(MAX_ROWS).toList();
    Row best = rows.get(0);
    int above = sample.indexOf(best) - 1;
    if (above >= 0
        && sample.get(above).width() >= Math.max(2, best.width())
        && !looksLikeHeader(best, keys, wanted)) {
      return sample.get(above); // It begins with #, as NumPy's headers do.
    }
    for (int i = 1; i < rows.size(); i++) {
      Row row = rows.get(i);
      if (isTitle(best) && isDateLine(row) && rows.stream().anyMatch(each -> each.width() > 1)) {
        continue;
      }
      long filled = row.filled().count();
      long fuller = filled - best.filled().count();
      long moreNames = count(row, wanted) - count(best, wanted);
      if (looksLikeHeader(row, keys, wanted)) {
        boolean afterGap = row.line() > rows.get(i - 1).line() + 1;
        boolean wins = fuller > 0 || (fuller == 0 && afterGap && !sameCells(row, best));
        // In a table of nothing but words, every row looks like a header.
        boolean credible =
            isTitle(best) || rows.stream().skip(i).flatMap(Row::filled).anyMatch(Cells::isValue);
        if (moreNames > 0 || (moreNames == 0 && wins && credible)) {
          best = row;
        }
      } else if (2 * row.filled().filter(Cells::isValue).count() > filled
          || (filled > 2 && fuller >= 0)
          || (count(best, wanted) > 0 && looksLikeHeader(best, keys, wanted) && fuller >= 0)) {
        // The data has begun, unless only a title came before and these are numbered items,
        // or these are a pivot table's periods.
        boolean periods =
            2 * row.filled().filter(cell -> PeriodName.of(cell) != null).count() >= filled;
        boolean numberedItems =
            (isTitle(best) || (periods && filled > 2)) && fuller > 0 && !Cells.isValue(row.cell(0));
        return numberedItems && moreNames >= 0 ? row : best;
      }
    }
    return best;
  }

  static boolean sameCells(Row a, Row b) {
    int same = 0;
    while (same < Math.min(a.width(), b.width()) && a.cell(same).equals(b.cell(same))) {
      same++;
    }
    return same == Math.max(a.width(), b.width());
  }

  private static boolean isTitle(Row row) {
    return row.width() == 1 && (!Cells.isValue(row.cell(0)) || Dates.isRange(row.cell(0)));
  }

  /** Whether the row is only a date or a range of them, as stands under a report's title. */
  private static boolean isDateLine(Row row) {
    return row.width() == 1 && Dates.isDate(row.cell(0));
  }

  private static boolean looksLikeHeader(Row row, Set<String> keys, Set<String> wanted) {
    return (count(row, keys) > 0 && row.filled().noneMatch(Dates::isDate))
        || row.filled()
            .noneMatch(
                cell ->
                    (Cells.isValue(cell) || Cells.isPlaceholder(cell))
                        && !wanted.contains(Cells.folded(cell)));
  }

  private static long count(Row row, Set<String> names) {
    return row.filled().map(Cells::folded).distinct().filter(names::contains).count();
  }
}
