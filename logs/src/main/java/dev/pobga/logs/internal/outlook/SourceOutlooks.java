package dev.pobga.logs.internal.outlook;

import dev.pobga.logs.internal.records.LogField;
import dev.pobga.logs.internal.records.RecordFile;
import dev.pobga.logs.internal.records.RecordLog;
import dev.pobga.logs.internal.records.RowFilter;
import dev.pobga.logs.internal.records.TableLog;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.logs.internal.table.StoredRows;
import dev.pobga.logs.internal.topic.RecordTopic;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.Source;
import dev.pobga.spec.internal.SpecFile;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes an ordinary table of outlooks from records that a source of outlooks describes. */
final class SourceOutlooks {
  private static final List<String> HEADINGS =
      List.of("time", "learner", "item", "total", "min", "max");
  private static final int ITEM = HEADINGS.indexOf("item");

  private SourceOutlooks() {}

  /** The file as records, for a spec with these sources. */
  static RecordLog logOf(LogBytes file, List<Source> sources) {
    List<String> headings =
        sources.stream()
            .flatMap(each -> LogField.paths(LogField.of(each.log(), null)).stream())
            .toList();
    return RecordFile.isOne(file)
        ? new RecordFile(file)
        : new TableLog(file, plain(file.name()).log(), headings);
  }

  private static SpecFile plain(String name) {
    return SpecFile.parse(name, "learner: outlooks");
  }

  static void forEach(
      RecordLog log,
      Source source,
      SpecFile spec,
      List<String> found,
      Consumer<OutlookRow> action,
      Consumer<String> warnings) {
    LogOptions options = source.log();
    List<String> features =
        options.outlook().stream()
            .filter(each -> each.field() == LogOptions.Field.FEATURE)
            .map(LogOptions.OutlookColumn::name)
            .distinct()
            .toList();
    SpecFile reading =
        plain(log.name())
            .with("algorithm.every", spec.text("algorithm.every"))
            .with("log.features", features.isEmpty() ? null : features)
            .with("log.timezone", options.timezone() == null ? null : options.timezone().getId())
            .with("log.date_format", options.dateFormat())
            .with("log.decimal", options.decimal());
    try (LogBytes table =
        StoredRows.write(out -> write(log, source, features, out, warnings)).get(0)) {
      new OutlookTable(table, reading, found).forEach(action);
    }
  }

  private static void write(
      RecordLog log,
      Source source,
      List<String> features,
      StoredRows out,
      Consumer<String> warnings) {
    List<LogField> fields = LogField.of(source.log(), null);
    if (source.log().time() == null) {
      fields.add(0, new LogField("log.time", "time 0", RecordTopic.TIMESTAMP, LogField.Kind.TIME));
    }
    List<LogOptions.OutlookColumn> numbers = source.log().outlook();
    int firstNumber = fields.size() - numbers.size();
    int[] places =
        Stream.concat(
                fields.stream()
                    .limit(firstNumber)
                    .map(each -> HEADINGS.indexOf(each.key().substring("log.".length()))),
                numbers.stream()
                    .map(
                        each ->
                            each.field() == LogOptions.Field.FEATURE
                                ? HEADINGS.size() + features.indexOf(each.name())
                                : HEADINGS.indexOf(each.name())))
            .mapToInt(Integer::intValue)
            .toArray();
    // Where each item has a field of its own, a record makes a row for each of them.
    List<Optional<String>> items =
        numbers.stream().map(each -> Optional.ofNullable(each.item())).distinct().toList();
    out.begin(
        log.name(), log.separator(), Stream.concat(HEADINGS.stream(), features.stream()).toList());
    new RowFilter(log, fields, source.log(), source.where())
        .forEach(
            List.of(),
            false,
            (line, cells) -> {
              for (Optional<String> item : items) {
                @Nullable String[] row = new String[HEADINGS.size() + features.size()];
                row[ITEM] = item.orElse(null);
                for (int i = 0; i < places.length; i++) {
                  if (i < firstNumber
                      || Objects.equals(numbers.get(i - firstNumber).item(), item.orElse(null))) {
                    // Only a time in parts has its place filled already.
                    row[places[i]] =
                        row[places[i]] == null ? cells[i] : row[places[i]] + " " + cells[i];
                  }
                }
                out.add(line, row);
              }
            },
            warnings);
  }
}
