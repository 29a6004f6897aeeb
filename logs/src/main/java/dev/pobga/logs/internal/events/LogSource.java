package dev.pobga.logs.internal.events;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Amounts;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.spec.internal.SpecFile;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A log in any format, made ready for the reader of tables. Closing removes its temporary files.
 */
public final class LogSource implements AutoCloseable {
  private final List<Path> temporary = new ArrayList<>();
  private final String name;
  private SpecFile spec;
  private @Nullable Path file;
  private @Nullable InputStream stream;
  private long skipped;

  private LogSource(SpecFile spec, String name) {
    this.spec = spec;
    this.name = name;
  }

  /** A file, or standard input if the name is {@code -}. */
  public static LogSource of(SpecFile spec, String logName, Consumer<String> warnings) {
    return of(spec, logName, UnaryOperator.identity(), warnings);
  }

  /** The same, reading a pipe through the given filter. */
  public static LogSource of(
      SpecFile spec, String logName, UnaryOperator<InputStream> tap, Consumer<String> warnings) {
    LogSource input = new LogSource(spec, logName.equals("-") ? "standard input" : logName);
    return input.preparing(() -> input.detect(logName, tap, warnings));
  }

  public static LogSource of(SpecFile spec, EventSource events, Consumer<String> warnings) {
    LogSource input = new LogSource(spec, events.name());
    return input.preparing(() -> input.tabulate(events, warnings));
  }

  private LogSource preparing(Runnable work) {
    try {
      work.run();
      return this;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void detect(String logName, UnaryOperator<InputStream> tap, Consumer<String> warnings) {
    Path path = logName.equals("-") ? null : Path.of(logName);
    file = path;
    if (path != null && (!Files.isReadable(path) || Files.isDirectory(path))) {
      // The reader says what is wrong.
      return;
    }
    try {
      // Unlike a channel's stream, this one can be buffered over a pipe.
      InputStream in =
          new BufferedInputStream(
              tap.apply(path == null ? System.in : new FileInputStream(path.toFile())));
      in.mark(EventFile.HEAD_BYTES);
      boolean events = EventFile.holdsEvents(in.readNBytes(EventFile.HEAD_BYTES));
      in.reset();
      if (path != null && Files.isRegularFile(path)) {
        in.close();
      } else if (events) {
        path = newFile();
        Files.copy(in, path, StandardCopyOption.REPLACE_EXISTING);
      } else {
        stream = in;
      }
      if (events) {
        tabulate(
            new EventFile(
                requireNonNull(path), name, spec.text("log.learner"), spec.text("log.agent")),
            warnings);
      }
    } catch (IOException e) {
      throw new InvalidInputException(
          Text.printable(name + ": cannot read it (" + e.getMessage() + ")."), e);
    }
  }

  private void tabulate(EventSource events, Consumer<String> warnings) {
    List<String> items = spec.items() != null ? spec.items() : events.items();
    spec = spec.withItems(items != null ? items : namesIn(events));
    Calendar period = spec.droppedCalendar();
    if (period != null) {
      spec =
          spec.with("log.period", period.unit().name().replaceFirst("S$", ""))
              .with("log.timezone", period.zone().getId());
    }
    if (events.isCensored()) {
      spec = spec.with("log.censored", "true");
    }
    Spec resolved = spec.with("log", null).resolve();
    boolean needsTime = spec.text("log.period") != null;
    boolean[] seen = new boolean[3];
    EventRows rows;
    try {
      file = newFile();
      try (CsvWriter out = CsvWriter.builder().build(file)) {
        rows = new EventRows(resolved, needsTime, out);
        events.forEach(
            logged -> {
              rows.add(logged);
              seen[0] |= logged.order() != null;
              seen[1] |= logged.learner() != null;
              seen[2] |= logged.agent() != null && resolved.network() != null;
            });
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    events.warnings().forEach(warnings);
    rows.report(warnings);
    if (rows.rows() == 0) {
      throw noEvents();
    }
    skipped = events.skipped();
    // A topic keeps the order in which the service met its events.
    spec = rows.describe(spec, needsTime || (!seen[0] && rows.areTimed()), seen[1], seen[2]);
  }

  private InvalidInputException noEvents() {
    return new InvalidInputException(
        name + ": there are no events to replay. Check the learner's name, and any range.");
  }

  private List<String> namesIn(EventSource events) {
    Set<String> names = new LinkedHashSet<>();
    long[] count = {0};
    events.forEach(
        logged -> {
          count[0]++;
          for (Amounts amounts : Arrays.asList(logged.event().values(), logged.event().spent())) {
            if (amounts != null && amounts.names() != null && names.size() <= Limits.MAX_ITEMS) {
              names.addAll(Arrays.asList(amounts.names()));
            }
          }
        });
    if (names.isEmpty()) {
      throw count[0] == 0
          ? noEvents()
          : new InvalidInputException(
              name
                  + ": no event has 'values' by name. List the spec's items, in the order of the"
                  + " events' arrays.");
    }
    return List.copyOf(names);
  }

  private Path newFile() throws IOException {
    Path path = Files.createTempFile("pobga-events-", ".tmp");
    temporary.add(path);
    return path;
  }

  /** What messages call the log. */
  public String name() {
    return name;
  }

  /** The spec, with a {@code log} section that reads the table. */
  public SpecFile spec() {
    return spec;
  }

  /** How many events were left out of the table. */
  public long skipped() {
    return skipped;
  }

  /** Reads the table, with one function for a file of the user's and another for a stream. */
  public <T> T read(Function<Path, T> ofFile, Function<InputStream, T> ofStream) {
    if (stream == null && temporary.isEmpty()) {
      return ofFile.apply(requireNonNull(file));
    }
    if (stream != null) {
      return ofStream.apply(stream);
    }
    try (InputStream in = Files.newInputStream(requireNonNull(file))) {
      return ofStream.apply(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    try {
      for (Path path : temporary) {
        Files.deleteIfExists(path);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
