package dev.pobga.logs.internal.records;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.DateFormat;
import dev.pobga.logs.internal.parse.DateFormats;
import dev.pobga.logs.internal.parse.Dates;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.logs.internal.parse.Numbers;
import dev.pobga.schemas.internal.fields.RecordFields;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.Where;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records that pass a source's {@code where}, and refuses fields that none of them has.
 */
public final class RowFilter {
  /** Takes a row whose cells are those of the fields, and then those of the other paths. */
  public interface Action {
    void accept(long line, @Nullable String[] cells);
  }

  private final RecordLog log;
  private final List<LogField> fields;
  private final LogOptions options;
  private final Where where;
  private final int used;
  private final boolean[] seen;
  private final @Nullable DateFormat dates;

  /** The fields of the first records, once a message needs them. */
  private @Nullable List<String> known;

  private long records;
  private long kept;

  public RowFilter(
      RecordLog log, List<LogField> fields, LogOptions options, Map<String, List<String>> where) {
    this.log = log;
    this.fields = fields;
    this.options = options;
    this.where = new Where(where);
    used = fields.size() + where.size();
    seen = new boolean[used];
    String format = options.dateFormat();
    dates =
        format == null || format.equalsIgnoreCase("number")
            ? null
            : DateFormats.of(log.name(), format);
  }

  /**
   * Reads the whole log.
   *
   * @param summed whether rows are summed. A row that is taken back then comes with its amounts
   *     negated
   */
  public void forEach(
      List<String> others, boolean summed, Action action, Consumer<String> warnings) {
    List<String> paths =
        Stream.of(LogField.paths(fields), where.paths(), others).flatMap(List::stream).toList();
    log.forEach(
        new RecordLog.Query(paths, used, summed),
        (line, change) -> {
          // Both rows are checked first, so that a change counts whole or not at all.
          @Nullable String[] back = passed(change.takenBack());
          @Nullable String[] row = passed(change.row());
          if (back != null) {
            action.accept(line, negated(back));
          }
          if (row != null) {
            action.accept(line, row);
          }
        },
        warnings);
    report(warnings);
  }

  private @Nullable String @Nullable [] passed(@Nullable String @Nullable [] row) {
    if (row == null) {
      return null;
    }
    records++;
    for (int i = 0; i < used; i++) {
      seen[i] |= row[i] != null;
    }
    if (!where.accepts(row, fields.size())) {
      return null;
    }
    for (int i = 0; log.topic() != null && i < fields.size(); i++) {
      check(fields.get(i), Cells.trimmed(Objects.requireNonNullElse(row[i], "")));
    }
    kept++;
    if (used == fields.size()) {
      return row;
    }
    @Nullable String[] cells = Arrays.copyOf(row, row.length - where.paths().size());
    System.arraycopy(row, used, cells, fields.size(), row.length - used);
    return cells;
  }

  /**
   * A table's reader stops at a bad cell, but nobody can mend a topic, so its records are checked
   * here.
   */
  private void check(LogField field, String cell) {
    boolean good =
        switch (field.kind()) {
          case TIME ->
              dates != null
                  ? dates.parse(cell) != null
                  : Numbers.isPlain(cell, '.') || Dates.isDate(cell);
          case NAME ->
              cell.isEmpty()
                  ? isOutlook()
                  : Text.length(cell) <= Limits.MAX_NAME_CHARS
                      && cell.chars().noneMatch(Character::isISOControl);
          case AMOUNT -> cell.isEmpty() || isNumber(cell);
          case KNOWN_AHEAD ->
              cell.isEmpty() || isNumber(cell) || cell.matches("(?i)true|false|yes|no");
          case OTHER -> true;
        };
    if (!good) {
      throw new InvalidInputException(
          cell.isEmpty()
              ? lacking(field.path(), field.key(), "the record has no")
              : "%s is %s, which %s cannot take."
                  .formatted(Text.quote(field.path()), Text.quote(cell), field.key()));
    }
  }

  private boolean isNumber(String cell) {
    return Double.isFinite(Numbers.parse(cell, ",".equals(options.decimal()) ? ',' : '.'));
  }

  /** Whether these are outlooks, in which a blank learner or item stands for all. */
  private boolean isOutlook() {
    return !options.outlook().isEmpty()
        && fields.stream().noneMatch(each -> each.kind() == LogField.Kind.AMOUNT);
  }

  private @Nullable String[] negated(@Nullable String[] row) {
    if (options.item() == null || options.value() == null) {
      throw new InvalidInputException(
          "the record changes or deletes a row, which can be taken back only where log.item and"
              + " log.value name its item and amount.");
    }
    for (int i = 0; i < fields.size(); i++) {
      String cell = Cells.trimmed(Objects.requireNonNullElse(row[i], ""));
      if (fields.get(i).kind() == LogField.Kind.AMOUNT && !cell.isEmpty()) {
        row[i] = cell.startsWith("-") ? cell.substring(1) : "-" + cell;
      } else if (fields.get(i).kind() == LogField.Kind.KNOWN_AHEAD) {
        row[i] = null;
      }
    }
    return row;
  }

  private void report(Consumer<String> warnings) {
    String name = Text.printable(log.name());
    for (int i = 0; records > 0 && i < used; i++) {
      boolean tested = i >= fields.size();
      if (seen[i] || (tested && kept > 0)) {
        continue;
      }
      String problem =
          tested
              ? lacking(where.paths().get(i - fields.size()), "source.where", "no record has a")
              : lacking(fields.get(i).path(), fields.get(i).key(), "no record has a");
      if (tested || fields.get(i).isEssential()) {
        throw LogErrors.in(log.name(), problem);
      }
      warnings.accept(name + ": " + problem);
    }
    if (kept == 0) {
      warnings.accept(
          name
              + (records == 0
                  ? ": it holds no rows."
                  : ": no record has the values of source.where."));
    }
  }

  private String lacking(String path, String key, String start) {
    if (known == null) {
      known = log.paths(NestedLog.SAMPLE);
    }
    String advice =
        RecordFields.isOutsideValue(path) && log.topic() == null
            ? "A file has no keys, timestamps or headers: give the log as topic:NAME."
            : known.contains(path) ? "" : Text.suggest(path, known);
    return "%s value at %s for %s. %s".formatted(start, Text.quote(path), key, advice).strip();
  }
}
