package dev.pobga.logs.internal.events;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.logs.internal.table.TempFile;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * A log in any format, made ready for the reader of tables. Closing removes its temporary files.
 *
 * @param name what messages call the log
 * @param table the log, or its events as rows
 * @param spec the spec, with a {@code log} section that reads the table
 * @param skipped how many events were left out of the table
 */
public record LogSource(String name, LogBytes table, SpecFile spec, long skipped)
    implements AutoCloseable {
  /** A file, or standard input if the name is {@code -}. */
  public static LogSource of(SpecFile spec, String logName, Consumer<String> warnings) {
    return of(spec, logName, UnaryOperator.identity(), warnings);
  }

  /** The same, reading a pipe through the given filter. */
  public static LogSource of(
      SpecFile spec, String logName, UnaryOperator<InputStream> filter, Consumer<String> warnings) {
    boolean piped = logName.equals("-");
    String name = piped ? "standard input" : logName;
    LogBytes file =
        piped ? LogBytes.of(filter.apply(System.in), name) : LogBytes.of(Path.of(name), filter);
    if (!EventFile.holdsEvents(file)) {
      return new LogSource(name, file, spec, 0);
    }
    try (file) {
      return of(
          spec,
          new EventFile(file, name, spec.text("log.learner"), spec.text("log.agent")),
          warnings);
    }
  }

  /** The events, written as the rows of a temporary table. */
  public static LogSource of(SpecFile given, EventSource events, Consumer<String> warnings) {
    SpecFile spec = completed(given, events);
    if (spec.hasOutlookColumns()) {
      warnings.accept(
          "events have no columns, so log.total, log.min, log.max and log.features are not used."
              + " Give the outlooks with --outlook.");
      spec = spec.withoutOutlookColumns();
    }
    EventRows rows =
        new EventRows(
            spec.with("log", null).resolve(),
            spec.has("log.period") || (spec.keepsCalendar() && spec.has("algorithm.every")));
    LogBytes table =
        LogBytes.temporary(
            events.name(),
            file -> {
              // Closing the writer would close the file, and so remove it.
              CsvWriter out = CsvWriter.builder().build(Channels.newOutputStream(file));
              events.forEach(logged -> rows.add(logged, out));
              flush(out);
              events.warnings().forEach(warnings);
              rows.report(warnings);
              if (rows.isEmpty()) {
                throw noEvents(events);
              }
            });
    try {
      return new LogSource(events.name(), table, rows.describe(spec), events.skipped());
    } catch (RuntimeException e) {
      table.close();
      throw e;
    }
  }

  private static void flush(CsvWriter out) {
    try {
      out.flush();
    } catch (IOException e) {
      throw TempFile.failure(e);
    }
  }

  /** The spec with what the events and its own calendar say about the log. */
  private static SpecFile completed(SpecFile given, EventSource events) {
    List<String> items = given.items() != null ? given.items() : events.items();
    SpecFile spec = given.withItems(items != null ? items : namesIn(events));
    Calendar period = spec.droppedCalendar();
    if (period != null && spec.keepsCalendar()) {
      spec = spec.withCalendar(period);
    } else if (period != null) {
      spec =
          spec.with("log.period", period.unit().name().replaceFirst("S$", ""))
              .with("log.timezone", period.zone().getId());
    }
    return events.isCensored() ? spec.with("log.censored", "true") : spec;
  }

  private static InvalidInputException noEvents(EventSource events) {
    return new InvalidInputException(
        events.name()
            + ": there are no events to replay. Check the learner's name, and any range.");
  }

  private static List<String> namesIn(EventSource events) {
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
          ? noEvents(events)
          : new InvalidInputException(
              events.name()
                  + ": no event has 'values' by name. List the spec's items, in the order of the"
                  + " events' arrays.");
    }
    return List.copyOf(names);
  }

  @Override
  public void close() {
    table.close();
  }
}
