package dev.pobga.logs.internal.records;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.logs.internal.table.Crosstab;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.logs.internal.table.LogParts;
import dev.pobga.logs.internal.table.StoredRows;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.Source;
import dev.pobga.spec.internal.SpecFile;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes tables of records, whose columns have the names that the spec's {@code log} uses. */
public final class RecordTables {
  /** So many records show a guess which fields there are. */
  private static final int GUESSED_RECORDS = 10_000;

  /** The fields of pobga's own events that a table's column might also be called. */
  private static final Set<String> EVENT_FIELDS =
      Set.of("time", "id", "block", "total", "revision", "reported");

  private RecordTables() {}

  /** Whether these are records in the user's own schema, and not pobga's events. */
  public static boolean isForeign(RecordLog log, SpecFile spec) {
    List<Source> sources = SourceChoice.all(spec, false);
    if (log.topic() != null && !SourceChoice.onTopic(sources, log.topic()).isEmpty()) {
      return true;
    }
    List<String> named =
        Stream.of("log.item", "log.value", "log.items")
            .flatMap(key -> spec.names(key).stream())
            .filter(path -> !EVENT_FIELDS.contains(path))
            .toList();
    List<String> wanted =
        named.isEmpty() ? Objects.requireNonNullElse(spec.items(), List.of()) : named;
    boolean described =
        !named.isEmpty() || !sources.isEmpty() || spec.has("log.time") || spec.has("log.round");
    if (!described && wanted.isEmpty()) {
      return false;
    }
    List<String> paths = log.paths(NestedLog.SAMPLE);
    if (paths.stream().anyMatch(path -> path.startsWith("values."))) {
      return !log.present(wanted.stream().filter(path -> path.matches("values[.\\[].*")).toList())
          .isEmpty();
    }
    boolean hasWanted =
        !log.present(wanted.stream().filter(path -> !EVENT_FIELDS.contains(path)).toList())
            .isEmpty();
    return hasWanted || (described && !paths.contains("total") && !EVENT_FIELDS.containsAll(paths));
  }

  /**
   * The files as tables: JSON and Avro flattened, and each filtered as its source says. Those that
   * are replaced are closed.
   */
  public static LogParts of(LogParts parts, SpecFile spec, Consumer<String> warnings) {
    List<Source> sources = SourceChoice.all(spec, false);
    boolean filters =
        sources.size() > 1 || sources.stream().anyMatch(each -> !each.where().isEmpty());
    // Where the fields' names are the periods, the spec does not list them.
    boolean crosstab = spec.names("log.value").contains(Crosstab.CELLS);
    return replaced(
        parts,
        file -> filters || RecordFile.isOne(file),
        (file, out) -> {
          if (crosstab && !filters) {
            writeWhole(new RecordFile(file), List.of(), out, warnings);
            return;
          }
          write(
              RecordFile.isOne(file)
                  ? new RecordFile(file)
                  : new TableLog(file, spec.with("log.time", null).log(), headings(spec)),
              spec,
              parts.files().size() > 1,
              out,
              warnings);
        });
  }

  private static List<String> headings(SpecFile spec) {
    return LogField.paths(LogField.of(spec.log(), spec.items()));
  }

  /** The same for topics. */
  public static LogParts of(
      String name, List<? extends RecordLog> topics, SpecFile spec, Consumer<String> warnings) {
    return new LogParts(
        name,
        StoredRows.write(out -> topics.forEach(each -> write(each, spec, false, out, warnings))),
        false);
  }

  /** The files as tables of all their fields and these paths, for a guess. */
  public static LogParts whole(LogParts parts, List<String> paths, Consumer<String> warnings) {
    return replaced(
        parts,
        RecordFile::isOne,
        (file, out) -> writeWhole(new RecordFile(file), paths, out, warnings));
  }

  /** The same for a topic. */
  public static LogParts whole(RecordLog topic, List<String> paths, Consumer<String> warnings) {
    return new LogParts(
        topic.name(), StoredRows.write(out -> writeWhole(topic, paths, out, warnings)), false);
  }

  private static LogParts replaced(
      LogParts parts, Predicate<LogBytes> test, BiConsumer<LogBytes, StoredRows> writer) {
    try {
      List<LogBytes> chosen = parts.files().stream().filter(test).toList();
      if (chosen.isEmpty()) {
        return parts;
      }
      Iterator<LogBytes> tables =
          StoredRows.write(out -> chosen.forEach(file -> writer.accept(file, out))).iterator();
      Set<LogBytes> gone = Set.copyOf(chosen);
      chosen.forEach(LogBytes::close);
      return new LogParts(
          parts.name(),
          parts.files().stream().map(file -> gone.contains(file) ? tables.next() : file).toList(),
          false);
    } catch (RuntimeException e) {
      parts.close();
      throw e;
    }
  }

  private static void writeWhole(
      RecordLog log, List<String> given, StoredRows out, Consumer<String> warnings) {
    Set<String> present = log.present(given);
    List<String> paths =
        Stream.concat(log.paths(GUESSED_RECORDS).stream(), given.stream().filter(present::contains))
            .distinct()
            .toList();
    out.begin(log.name(), log.separator(), paths);
    log.forEach(
        new RecordLog.Query(paths, 0, false),
        (line, change) -> {
          if (change.row() != null) {
            out.add(line, change.row());
          }
        },
        warnings);
    if (paths.isEmpty()) {
      throw LogErrors.in(log.name(), "there are no records with fields to guess from.");
    }
  }

  private static void write(
      RecordLog log,
      SpecFile spec,
      boolean isOneOfMany,
      StoredRows out,
      Consumer<String> warnings) {
    LogOptions options = spec.log();
    List<LogField> columns = LogField.of(options, spec.items());
    Set<String> headings = new HashSet<>();
    columns.removeIf(each -> !headings.add(each.path()));
    List<Source> all = SourceChoice.all(spec, false);
    List<Source> sources = all.size() > 1 ? SourceChoice.of(log, all) : all;
    if (sources.isEmpty() && !all.isEmpty()) {
      throw LogErrors.in(
          log.name(),
          "it is not of any of the spec's sources of feedback, which are %s. Check its name and its fields."
              .formatted(Text.list(all.stream().map(Source::topic).toList())));
    }
    // Other fields are items in a wide log, and elsewhere tell a restated row from a new one.
    boolean needsOthers =
        isOneOfMany
            || options.reports() != null
            || options.holds() != LogOptions.Holds.AMOUNTS
            || (options.item() == null && options.items() == null && spec.items() == null);
    List<String> others =
        needsOthers
            ? log.paths(NestedLog.SAMPLE).stream().filter(path -> !headings.contains(path)).toList()
            : List.of();
    boolean summed = options.reports() == null || !options.reports().replace();
    out.begin(
        log.name(),
        log.separator(),
        Stream.concat(LogField.paths(columns).stream(), others.stream()).toList());
    if (all.size() <= 1) {
      new RowFilter(log, columns, options, all.isEmpty() ? Map.of() : all.get(0).where())
          .forEach(others, summed, out::add, warnings);
      return;
    }
    for (Source source : sources) {
      new RowFilter(log, fieldsOf(source, columns, spec), options, source.where())
          .forEach(others, summed, out::add, warnings);
    }
  }

  /**
   * The source's own field for each of the spec's. One table is read in one way, so no more may
   * differ.
   */
  private static List<LogField> fieldsOf(Source source, List<LogField> columns, SpecFile spec) {
    LogOptions own = source.log();
    LogOptions shared = spec.log();
    Map<String, LogField> byRole =
        LogField.of(own, spec.items()).stream()
            .collect(Collectors.toMap(LogField::role, each -> each));
    Set<String> roles =
        LogField.of(shared, spec.items()).stream().map(LogField::role).collect(Collectors.toSet());
    if (own.time() == null && shared.time() != null) {
      byRole.put(columns.get(0).role(), columns.get(0));
    }
    if (!byRole.keySet().equals(roles)
        || !Objects.equals(own.dateFormat(), shared.dateFormat())
        || !Objects.equals(own.decimal(), shared.decimal())
        || !Objects.equals(own.timezone(), shared.timezone())) {
      throw LogErrors.in(
          spec.source(),
          "the log of source %s differs from the spec's in more than the names of its fields, so it cannot be read offline. Give the spec's log the same keys, time zone, date format and decimal mark."
              .formatted(source.topic()));
    }
    return columns.stream().map(each -> Objects.requireNonNull(byRole.get(each.role()))).toList();
  }
}
