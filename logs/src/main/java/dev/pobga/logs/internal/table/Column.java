package dev.pobga.logs.internal.table;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.LogErrors;

/**
 * A column of a log.
 *
 * @param places names the log's files and lines
 * @param index its position, from 0
 * @param name its heading, which may be blank; its number where the log has no header
 */
public record Column(Places places, int index, String name) {
  /** What messages call the log. */
  public String file() {
    return places.log();
  }

  /** The column as messages name it. */
  public String label() {
    String number = Integer.toString(index + 1);
    return name.isEmpty() || name.equals(number) ? number : Text.quote(name);
  }

  public InvalidInputException error(long place, String message) {
    return LogErrors.in(
        places.fileName(place) + ", line " + Places.line(place) + ", column " + label(), message);
  }
}
