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
  private final Column column;
  private final String noun;
  private final int limit;
  private final String cure;
  private final Map<String, Integer> numbers = new LinkedHashMap<>();

  /**
   * Starts with no names.
   *
   * @param noun what a name stands for, in messages
   * @param cure what to do about more than {@code limit} names
   */
  Labels(Column column, String noun, int limit, String cure) {
    this.column = column;
    this.noun = noun;
    this.limit = limit;
    this.cure = cure;
  }

  static void checkName(String name, Column column, long line) {
    if (name.length() > Limits.MAX_NAME_CHARS) {
      throw column.mistake(
          line,
          "the name "
              + Text.quote(name)
              + " is longer than "
              + Limits.MAX_NAME_CHARS
              + " characters. Shorten it, or check the quotes around it.");
    }
    if (name.indexOf('\n') >= 0 || name.indexOf('\r') >= 0) {
      throw column.mistake(
          line,
          "the name "
              + Text.quote(name)
              + " runs over several lines. Put it on one, or check the quotes around it.");
    }
    if (name.chars().anyMatch(c -> c != '\t' && Character.isISOControl(c))) {
      throw column.mistake(
          line, "the name " + Text.quote(name) + " holds a control character. Remove it.");
    }
  }

  int number(Row row) {
    String name = Cells.composed(row.get(column));
    Integer known = numbers.get(name);
    if (known != null) {
      return known;
    }
    if (name.isEmpty()) {
      throw column.mistake(row.line(), "the " + noun + " is blank. Fill it in, or remove the row.");
    }
    checkName(name, column, row.line());
    int next = numbers.size();
    if (next == limit) {
      throw column.mistake(row.line(), "there are more than " + limit + " " + noun + "s. " + cure);
    }
    numbers.put(name, next);
    return next;
  }

  List<String> names() {
    return List.copyOf(numbers.keySet());
  }
}
