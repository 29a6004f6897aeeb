package dev.pobga.logs.internal.table;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.LogErrors;

/**
 * A column of a log.
 *
 * @param index its position, from 0
 * @param name its heading, which may be blank; its number where the log has no header
 */
public record Column(String file, int index, String name) {
  /** The column as messages name it. */
  public String label() {
    String number = Integer.toString(index + 1);
    return name.isEmpty() || name.equals(number) ? number : Text.quote(name);
  }

  public InvalidInputException error(long line, String message) {
    return LogErrors.in(file + ", line " + line + ", column " + label(), message);
  }
}
