package dev.pobga.logs.internal.read;

import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.logs.internal.table.LogParts;
import dev.pobga.spec.internal.LogOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Opens CSV logs. docs/reference/logs.md has the layouts, and reading-tables.md the rest. */
public final class Logs {
  private Logs() {}

  /**
   * Reads and checks every file, so that playing the log finds no error in it.
   *
   * @param items the spec's items, or null to take them from the log: in file order from a wide
   *     log, and sorted by name from any other
   * @throws InvalidInputException on any mistake in the file or the options
   * @throws UncheckedIOException if a temporary file cannot be written
   */
  public static Log open(LogParts source, LogOptions options, @Nullable List<String> items) {
    if (options.learner() != null) {
      throw LogErrors.in(
          source.name(),
          "log.learner splits this log into many learners, and this needs just one. Remove"
              + " log.learner, and give one learner's rows.");
    }
    return new LogLoader(source, options, items).whole();
  }

  /** The same for a log of one file. */
  public static Log open(LogBytes file, LogOptions options, @Nullable List<String> items) {
    return open(LogParts.of(file), options, items);
  }

  /** As {@code open}, for options that name a learner column. */
  public static SplitLog split(LogParts source, LogOptions options, @Nullable List<String> items) {
    return new LogLoader(source, options, items).split();
  }
}
