package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Row;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Numbers the distinct names in a column from 0, in order of first appearance. */
final class Labels {
  private static final int REMEMBERED = 1 << 12;

  private final Column column;
  private final String noun;
  private final int limit;
  private final String advice;
  private final Map<String, Integer> numbers = new LinkedHashMap<>();

  /** By a name's number, the cell that last followed it, and that cell's number. */
  private final String[] nextCells = new String[REMEMBERED];

  private final int[] nextNumbers = new int[REMEMBERED];
  private int last;

  /**
   * Starts with no names.
   *
   * @param noun what a name stands for, in messages
   * @param advice what to do about more than {@code limit} names
   */
  Labels(Column column, String noun, int limit, String advice) {
    this.column = column;
    this.noun = noun;
    this.limit = limit;
    this.advice = advice;
  }

  static void checkName(String name, Column column, long line) {
    String problem = null;
    if (Text.length(name) > Limits.MAX_NAME_CHARS) {
      problem =
          "is longer than "
              + Limits.MAX_NAME_CHARS
              + " characters. Shorten it, or check the quotes around it.";
    } else if (name.indexOf('\n') >= 0 || name.indexOf('\r') >= 0) {
      problem = "runs over several lines. Put it on one, or check the quotes around it.";
    } else if (name.chars().anyMatch(c -> c != '\t' && Character.isISOControl(c))) {
      problem = "holds a control character. Remove it.";
    }
    if (problem != null) {
      throw column.error(line, "the name " + Text.quote(name) + " " + problem);
    }
  }

  /** Names mostly recur in one order, and checking that is quicker than looking them up. */
  int number(Row row) {
    String cell = row.get(column);
    int slot = last & (REMEMBERED - 1);
    if (!cell.equals(nextCells[slot])) {
      nextNumbers[slot] = lookUp(row);
      nextCells[slot] = cell;
    }
    last = nextNumbers[slot];
    return last;
  }

  private int lookUp(Row row) {
    String name = Cells.composed(row.get(column));
    Integer known = numbers.get(name);
    if (known != null) {
      return known;
    }
    if (name.isEmpty()) {
      throw column.error(
          row.line(),
          "the " + noun + " is blank. Fill it in. Remove the row only if it is a note or a total.");
    }
    checkName(name, column, row.line());
    int next = numbers.size();
    if (next == limit) {
      throw column.error(row.line(), "there are more than " + limit + " " + noun + "s. " + advice);
    }
    numbers.put(name, next);
    return next;
  }

  List<String> names() {
    return List.copyOf(numbers.keySet());
  }
}
