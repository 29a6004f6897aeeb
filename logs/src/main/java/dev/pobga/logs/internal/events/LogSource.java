package dev.pobga.logs.internal.events;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.logs.internal.records.RecordFile;
import dev.pobga.logs.internal.records.RecordLog;
import dev.pobga.logs.internal.records.RecordTables;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.logs.internal.table.LogParts;
import dev.pobga.logs.internal.table.TempFile;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A log in any format, made ready for the reader of tables. Closing removes its temporary files.
 *
 * @param name what messages call the log
 * @param table the log, or its events as rows
 * @param spec the spec, with a {@code log} section that reads the table
 * @param skipped how many events were left out of the table
 */
public record LogSource(String name, LogParts table, SpecFile spec, long skipped)
    implements AutoCloseable {
  /** A file or folder, or standard input if the name is {@code -}. */
  public static LogSource of(SpecFile spec, String logName, Consumer<String> warnings) {
    return of(spec, LogFiles.find(List.of(logName), spec, null, warnings), warnings);
  }

  public static LogSource of(SpecFile spec, LogFiles log, Consumer<String> warnings) {
    return of(spec, log, UnaryOperator.identity(), warnings);
  }

  /** The same, reading a pipe through the given filter. */
  public static LogSource of(
      SpecFile spec, LogFiles log, UnaryOperator<InputStream> filter, Consumer<String> warnings) {
    LogParts parts = log.open(filter, warnings);
    Map<Boolean, List<LogBytes>> byKind =
        parts.files().stream()
            .collect(
                Collectors.groupingBy(
                    file ->
                        RecordFile.isOne(file)
                            && !RecordTables.isForeign(new RecordFile(file), spec)));
    List<LogBytes> events = byKind.get(true);
    if (events == null) {
      return new LogSource(parts.name(), RecordTables.of(parts, spec, warnings), spec, 0);
    }
    try (parts) {
      List<LogBytes> tables = byKind.get(false);
      if (tables != null) {
        throw LogErrors.in(
            events.get(0).name(),
            "this holds events in JSON or Avro, and %s does not. One log is all tables or all events: move one of them away."
                .formatted(Text.printable(tables.get(0).name())));
      }
      List<EventSource> files =
          events.stream()
              .<EventSource>map(
                  file ->
                      new EventFile(
                          file, file.name(), spec.text("log.learner"), spec.text("log.agent")))
              .toList();
      return ofEvents(spec, parts.name(), files, warnings);
    }
  }

  /** Topics in the user's own schema, as one table of this name. */
  public static LogSource of(
      SpecFile spec, String name, List<? extends RecordLog> topics, Consumer<String> warnings) {
    return new LogSource(name, RecordTables.of(name, topics, spec, warnings), spec, 0);
  }

  /** The events, written as the rows of a temporary table. */
  public static LogSource of(SpecFile given, EventSource events, Consumer<String> warnings) {
    return ofEvents(given, events.name(), List.of(events), warnings);
  }

  private static LogSource ofEvents(
      SpecFile given, String name, List<EventSource> sources, Consumer<String> warnings) {
    SpecFile spec = completed(given, name, sources);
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
    long[] ends = new long[sources.size() + 1];
    LogBytes table =
        LogBytes.temporary(
            name,
            file -> {
              // Closing the writer would close the file, and so remove it.
              CsvWriter out = CsvWriter.builder().build(Channels.newOutputStream(file));
              for (int i = 0; i < sources.size(); i++) {
                sources.get(i).forEach(logged -> rows.add(logged, out));
                flush(out);
                ends[i + 1] = file.size();
                sources.get(i).warnings().forEach(warnings);
              }
              rows.report(warnings);
              if (rows.count() == 0) {
                throw noEvents(name);
              }
            });
    try {
      List<LogBytes> files =
          IntStream.range(0, sources.size())
              .filter(i -> ends[i + 1] > ends[i])
              .mapToObj(i -> table.range(sources.get(i).name(), ends[i], ends[i + 1]))
              .toList();
      return new LogSource(
          name,
          new LogParts(name, files, true),
          rows.describe(spec),
          sources.stream().mapToLong(EventSource::skipped).sum());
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
  private static SpecFile completed(SpecFile given, String name, List<EventSource> sources) {
    EventSource events = sources.get(0);
    List<String> items = given.items() != null ? given.items() : events.items();
    SpecFile spec = given.withItems(items != null ? items : namesIn(name, sources));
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

  private static InvalidInputException noEvents(String name) {
    return new InvalidInputException(
        name + ": there are no events to replay. Check the learner's name, and any range.");
  }

  private static List<String> namesIn(String name, List<EventSource> sources) {
    Set<String> names = new LinkedHashSet<>();
    long[] count = {0};
    Consumer<LoggedEvent> naming =
        logged -> {
          count[0]++;
          for (Amounts amounts : Arrays.asList(logged.event().values(), logged.event().spent())) {
            if (amounts != null && amounts.names() != null && names.size() <= Limits.MAX_ITEMS) {
              names.addAll(Arrays.asList(amounts.names()));
            }
          }
        };
    sources.forEach(events -> events.forEach(naming));
    if (names.isEmpty()) {
      throw count[0] == 0
          ? noEvents(name)
          : new InvalidInputException(
              name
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
