package dev.pobga.logs.internal.table;

import java.util.List;

/**
 * The open files of one log, in order.
 *
 * @param name what messages call them together
 * @param ofEvents whether each row is an event, which says nothing of an item whose cells are blank
 */
public record LogParts(String name, List<LogBytes> files, boolean ofEvents)
    implements AutoCloseable {
  public static LogParts of(LogBytes file) {
    return new LogParts(file.name(), List.of(file), false);
  }

  Places places() {
    return new Places(name, files.stream().map(LogBytes::name).toList());
  }

  @Override
  public void close() {
    files.forEach(LogBytes::close);
  }
}
