package dev.pobga.logs.internal.records;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.schemas.internal.wire.Events;
import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;

/**
 * Cuts text into its JSON objects without parsing them. They may be one on a line, spread over
 * lines, or the elements of an array. A bare null, which is how a tombstone is dumped, is passed
 * over.
 */
final class JsonObjects {
  private static final String NULL = "null";

  /** Takes an object with the line where it starts, and says whether to go on. */
  interface Action {
    boolean accept(long line, String text);
  }

  private final String file;
  private final Action action;
  private final StringBuilder object = new StringBuilder();
  private long line = 1;
  private long firstLine;
  private int depth;
  private boolean quoted;
  private boolean escaped;
  private boolean inArray;
  private boolean wrapped;
  private int ofNull;

  JsonObjects(String file, Action action) {
    this.file = file;
    this.action = action;
  }

  /** Reads only the array that a larger object holds. */
  void read(Reader in, JsonWrapper.Array array) throws IOException {
    if (in.skip(array.offset()) < array.offset()) {
      throw new EOFException();
    }
    line = array.line();
    wrapped = true;
    read(in);
  }

  void read(Reader in) throws IOException {
    char[] buffer = new char[1 << 16];
    char before = 0;
    for (int count; (count = in.read(buffer)) > 0; ) {
      int from = 0;
      for (int k = 0; k < count; before = buffer[k++]) {
        char c = buffer[k];
        if (c == '\r' || (c == '\n' && before != '\r')) {
          line++;
        }
        if (depth == 0) {
          between(c);
          if (wrapped && !inArray) {
            return;
          }
          from = k;
        } else if (ends(c)) {
          if (!action.accept(firstLine, object.append(buffer, from, k + 1 - from).toString())) {
            return;
          }
          object.setLength(0);
        }
      }
      if (depth > 0 && object.append(buffer, from, count - from).length() > Events.MAX_BYTES) {
        throw LogErrors.at(
            file,
            firstLine,
            "the object that starts here is not closed within %,d characters. Write one record on each line."
                .formatted(Events.MAX_BYTES));
      }
    }
    if (depth > 0) {
      throw notClosed();
    }
    if (inArray || ofNull > 0) {
      throw LogErrors.at(file, line, "the file is cut short. Export it again.");
    }
  }

  private InvalidInputException notClosed() {
    return LogErrors.at(
        file, firstLine, "the object that starts here is not closed. Complete it, or remove it.");
  }

  private void between(char c) {
    if (c == NULL.charAt(ofNull)) {
      ofNull = (ofNull + 1) % NULL.length();
    } else if (ofNull == 0 && c == '{') {
      depth = 1;
      firstLine = line;
    } else if (ofNull == 0 && c == (inArray ? ']' : '[')) {
      inArray = !inArray;
    } else if (ofNull > 0 || (c != ',' && !Cells.isPadding(c))) {
      throw LogErrors.at(
          file,
          line,
          "this is not a JSON object. Write one record on each line, and nothing else.");
    }
  }

  /** Whether this character closes the object. */
  private boolean ends(char c) {
    if (quoted) {
      if (c == '\n' || c == '\r') {
        throw notClosed();
      }
      quoted = escaped || c != '"';
      escaped = !escaped && c == '\\';
    } else if (c == '"') {
      quoted = true;
    } else if (c == '{' || c == '}') {
      depth += c == '{' ? 1 : -1;
    }
    return depth == 0;
  }
}
