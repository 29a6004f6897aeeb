package dev.pobga.logs.internal.read;

import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.spec.internal.LogOptions;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Opens CSV logs. docs/logs.md describes the layouts and what is detected. */
public final class Logs {
  private Logs() {}

  /**
   * Reads and checks the whole file, so that playing the log finds no fault in it.
   *
   * @param items the spec's items, or null to take them from the log: in file order from a wide
   *     log, and sorted by name from any other
   * @throws InvalidInputException on any mistake in the file or the options
   * @throws UncheckedIOException if a temporary file cannot be written
   */
  public static Log open(Path file, LogOptions options, @Nullable List<String> items) {
    checkWhole(file.toString(), options, items);
    try (LogBytes source = LogBytes.of(file)) {
      return LogLoader.load(source, options, items);
    }
  }

  /**
   * As {@link #open(Path, LogOptions, List)}, for a stream, which is read to its end and left open.
   *
   * @param name what messages call the stream
   */
  public static Log open(
      InputStream in, String name, LogOptions options, @Nullable List<String> items) {
    checkWhole(name, options, items);
    try (LogBytes source = LogBytes.of(in, name)) {
      return LogLoader.load(source, options, items);
    }
  }

  /** As {@link #open(Path, LogOptions, List)}, for options that name a learner column. */
  public static SplitLog split(Path file, LogOptions options, @Nullable List<String> items) {
    ColumnRoles.check(file.toString(), options, items);
    try (LogBytes source = LogBytes.of(file)) {
      return LogLoader.split(source, options, items);
    }
  }

  /** As {@link #open(InputStream, String, LogOptions, List)}, for the same. */
  public static SplitLog split(
      InputStream in, String name, LogOptions options, @Nullable List<String> items) {
    ColumnRoles.check(name, options, items);
    try (LogBytes source = LogBytes.of(in, name)) {
      return LogLoader.split(source, options, items);
    }
  }

  private static void checkWhole(String name, LogOptions options, @Nullable List<String> items) {
    if (options.learner() != null) {
      throw LogErrors.in(
          name,
          "log.learner splits this log into many learners, and this needs just one. Remove"
              + " log.learner, and give one learner's rows.");
    }
    ColumnRoles.check(name, options, items);
  }
}
