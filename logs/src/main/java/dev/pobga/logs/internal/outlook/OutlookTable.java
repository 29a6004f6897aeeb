package dev.pobga.logs.internal.outlook;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.logs.internal.outlook.OutlookColumns.Role;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.Numbers;
import dev.pobga.logs.internal.read.NumberColumn;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.logs.internal.table.Row;
import dev.pobga.logs.internal.table.Table;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a CSV file of outlooks. As with a log, every cell is inspected before any is read. */
final class OutlookTable {
  private final SpecFile spec;
  private final List<String> warnings;
  private final Table table;
  private final OutlookColumns columns;
  private final OutlookTimes times;

  /** The columns of limits and of features. */
  private final Map<Column, NumberColumn> numbers = new LinkedHashMap<>();

  private final Map<Column, String> features = new LinkedHashMap<>();

  /** One copy of each name and time, since they repeat on many rows. */
  private final Map<String, String> texts = new HashMap<>();

  private @Nullable CompactRow lastWithTotal;
  private boolean warnedOfTotals;
  private boolean warnedOfDash;

  OutlookTable(LogBytes bytes, SpecFile spec, List<String> warnings) {
    this.spec = spec;
    this.warnings = warnings;
    // The file may come from another program than the log, so its dialect is detected anew.
    SpecFile plain = SpecFile.parse(bytes.name(), "learner: outlooks");
    List<String> headings = OutlookColumns.headings(spec);
    columns = new OutlookColumns(Table.open(bytes, plain.log(), headings, new ArrayList<>()), spec);
    Column time = columns.get(Role.TIME);
    LogOptions options = plain.with("log.time", time == null ? null : time.name()).log();
    table = Table.open(bytes, options, headings, warnings);
    times = new OutlookTimes(columns, spec, plain);
    Stream.concat(
            Stream.of(Role.TOTAL, Role.MIN, Role.MAX).map(columns::get).filter(Objects::nonNull),
            columns.others().stream())
        .forEach(column -> numbers.put(column, new NumberColumn(column)));
  }

  void forEach(Consumer<OutlookRow> action) {
    table.forEach(
        row -> {
          times.inspect(row);
          numbers.values().forEach(column -> column.inspect(asNumbers(row, column.column())));
        });
    times.decide(warnings);
    chooseFeatures();
    NumberColumn.decide(
        List.copyOf(numbers.values()), spec.log().decimal(), table.separator(), warnings);
    table.forEach(row -> action.accept(read(row)));
  }

  private void chooseFeatures() {
    List<String> named = spec.names("log.features");
    List<String> unused = new ArrayList<>();
    for (Column column : columns.others()) {
      NumberColumn cells = requireNonNull(numbers.get(column));
      String name =
          named.isEmpty()
              ? (cells.isMostlyNumbers() && !column.name().isEmpty() ? column.name() : null)
              : named.stream()
                  .filter(each -> Spelling.key(each).equals(Spelling.key(column.name())))
                  .findFirst()
                  .orElse(null);
      if (name == null) {
        numbers.remove(column);
        if (!cells.isBlank()) {
          unused.add(column.name().isEmpty() ? "column " + column.label() : column.name());
        }
      } else if (features.containsValue(name)) {
        throw table.error("two columns are called " + Text.quote(name) + ". Keep one.");
      } else {
        features.put(column, name);
      }
    }
    if (named.isEmpty() && !features.isEmpty()) {
      warnings.add(
          "These columns hold numbers, so they were read as features: %s. To choose others, list them in log.features."
              .formatted(Text.list(features.values())));
    }
    if (!unused.isEmpty()) {
      warnings.add(
          "These columns are unused: %s. A column is time, until, learner, item, total, min, max, or a feature %s."
              .formatted(
                  Text.list(unused),
                  named.isEmpty() ? "that holds numbers" : "that log.features names"));
    }
    if (numbers.isEmpty()) {
      throw table.error(
          "no column gives a limit or a feature. Add one called total, min or max%s."
              .formatted(named.isEmpty() ? ", or a feature's" : ", or one of " + Text.list(named)));
    }
  }

  /** The row, with a spreadsheet's TRUE or FALSE in a feature's column written as 1 or 0. */
  private Row asNumbers(Row row, Column column) {
    String cell = row.get(column);
    boolean yes = cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("yes");
    boolean no = cell.equalsIgnoreCase("false") || cell.equalsIgnoreCase("no");
    if (!(yes || no) || !columns.others().contains(column)) {
      return row;
    }
    return row.with(column, yes ? "1" : "0");
  }

  private CompactRow read(Row row) {
    double[] values = new double[3 + features.size()];
    int k = 0;
    for (Role limit : List.of(Role.TOTAL, Role.MIN, Role.MAX)) {
      values[k++] = limit(row, columns.get(limit));
    }
    for (Column feature : features.keySet()) {
      values[k++] = number(asNumbers(row, feature), feature);
    }
    CompactRow read =
        new CompactRow(
            row.line(),
            name(row, Role.LEARNER),
            name(row, Role.ITEM),
            shared(times.time(row)),
            shared(times.until(row)),
            times.round(row),
            values,
            features);
    compareTotals(read);
    return read;
  }

  private double limit(Row row, @Nullable Column column) {
    if (column == null) {
      return Double.NaN;
    }
    double value = number(row, column);
    if (value < 0) {
      throw column.error(
          row.line(), "a limit cannot be below 0. Correct it. A blank sets no limit.");
    }
    if (!warnedOfDash && value == 0 && Numbers.isNil(row.get(column))) {
      warnedOfDash = true;
      warnings.add(
          "The dash on line %d was read as a limit of 0. For no limit, leave the cell blank."
              .formatted(row.line()));
    }
    return value;
  }

  /** The cell's number, or NaN if it says nothing. */
  private double number(Row row, Column column) {
    String cell = row.get(column);
    if (cell.isEmpty()) {
      return Double.NaN;
    }
    double either = Numbers.parse(cell, '.');
    either = Double.isNaN(either) ? Numbers.parse(cell, ',') : either;
    if (Double.isFinite(either) || Numbers.isNil(cell)) {
      return requireNonNull(numbers.get(column)).read(row);
    }
    // Programs write NA or null for a blank, but a spreadsheet's #REF! is a mistake.
    if (Cells.isPlaceholder(cell) && !cell.startsWith("#")) {
      return Double.NaN;
    }
    throw column.error(
        row.line(),
        Text.quote(cell)
            + " is not a finite number. Write one. A blank says nothing, and so sets no limit.");
  }

  /** Totals that differ between one round's items suggest that they were meant to be summed. */
  private void compareTotals(CompactRow row) {
    if (Double.isNaN(row.total()) || row.item == null) {
      return;
    }
    CompactRow last = lastWithTotal;
    if (!warnedOfTotals
        && last != null
        && last.total() != row.total()
        && Objects.equals(last.learner, row.learner)
        && OutlookMerger.areForTheSameRounds(last.outlook(), row.outlook())) {
      warnedOfTotals = true;
      warnings.add(
          "Lines %d and %d give one round different totals, and the last was used. A total is for all items together and is never summed; an item's own limit is 'max'."
              .formatted(last.line, row.line));
    }
    lastWithTotal = row;
  }

  private @Nullable String name(Row row, Role role) {
    Column column = columns.get(role);
    return column == null || row.get(column).isEmpty()
        ? null
        : shared(Cells.composed(row.get(column)));
  }

  private @Nullable String shared(@Nullable String text) {
    return text == null ? null : texts.computeIfAbsent(text, same -> same);
  }

  /**
   * A row in a fraction of the memory that its outlook takes.
   *
   * @param values the total, the floor, the cap and then each feature, with NaN for a blank
   */
  private record CompactRow(
      long line,
      @Nullable String learner,
      @Nullable String item,
      @Nullable String time,
      @Nullable String until,
      @Nullable Long round,
      double[] values,
      Map<Column, String> features)
      implements OutlookRow {
    double total() {
      return values[0];
    }

    @Override
    public Outlook outlook() {
      Map<String, Amounts> given = new LinkedHashMap<>();
      int k = 3;
      for (String name : features.values()) {
        Amounts amounts = amounts(k++);
        if (amounts != null) {
          given.put(name, amounts);
        }
      }
      Double total = Double.isNaN(total()) ? null : total();
      return new Outlook(time, until, round, total, amounts(1), amounts(2), given);
    }

    private @Nullable Amounts amounts(int k) {
      return Double.isNaN(values[k])
          ? null
          : new Amounts(item == null ? null : new String[] {item}, new double[] {values[k]});
    }
  }
}
