package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.Dates;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Row;
import dev.pobga.logs.internal.table.Table;
import dev.pobga.spec.internal.LogOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What each column is used for.
 *
 * @param amounts the columns that hold amounts: a long log's one, an event log's none, or a wide
 *     log's chosen ones
 * @param guessed whether {@code amounts} is merely every other column of a wide log, of which only
 *     some are items
 * @param outlook the column of each of the options' {@link LogOptions#outlook}
 */
record ColumnRoles(
    @Nullable Column time,
    @Nullable Column round,
    @Nullable Column item,
    @Nullable Column agent,
    @Nullable Column learner,
    @Nullable Column reported,
    List<Column> amounts,
    boolean guessed,
    List<Column> outlook) {

  /** Refuses options that contradict each other, before any reading. */
  static void check(String file, LogOptions options, @Nullable List<String> items) {
    String problem = problem(options, items);
    if (problem != null) {
      throw LogErrors.in(file, problem);
    }
  }

  static ColumnRoles of(Table table, LogOptions options, @Nullable List<String> items) {
    Map<Column, String> taken = new HashMap<>();
    Column time = optional(table, options.time(), "log.time", taken);
    Column round = optional(table, options.round(), "log.round", taken);
    Column item = optional(table, options.item(), "log.item", taken);
    Column value = optional(table, options.value(), "log.value", taken);
    Column agent = optional(table, options.agent(), "log.agent", taken);
    Column learner = optional(table, options.learner(), "log.learner", taken);
    Column reported = optional(table, options.reported(), "log.reported", taken);
    List<Column> outlook = outlook(table, options, taken);
    List<Column> amounts = new ArrayList<>();
    boolean guessed = false;
    if (value != null) {
      amounts.add(value);
    } else if (options.items() != null) {
      for (String reference : options.items()) {
        amounts.add(take(table, table.column(reference, "log.items"), "log.items", taken));
      }
    } else if (item == null && items != null) {
      // By name only: an item called 3 must not be read from the third column.
      for (String name : items) {
        amounts.add(take(table, table.named(name, "the spec's items"), "an item", taken));
      }
    } else if (item == null) {
      table.columns().stream().filter(column -> !taken.containsKey(column)).forEach(amounts::add);
      guessed = true;
    }

    List<Column> spent = byItem(table, options.spent(), "log.spent", outlook, taken);
    List<Column> planned = byItem(table, options.planned(), "log.planned", outlook, taken);
    // In the order of RoundLayout: after the item's value, or before a wide log's total.
    if (item == null && value != null) {
      amounts.addAll(0, planned);
      amounts.addAll(0, spent);
    } else {
      for (int i = spent.size() - 1; i >= 0; i--) {
        amounts.addAll(
            i + 1,
            planned.isEmpty() ? List.of(spent.get(i)) : List.of(spent.get(i), planned.get(i)));
      }
    }
    ColumnRoles roles =
        new ColumnRoles(time, round, item, agent, learner, reported, amounts, guessed, outlook);
    Row header = table.header();
    if (header != null
        && !table.isOfRecords()
        && options.header() == null
        && roles.isData(header, options, items)) {
      throw table.error(
          "this row looks like data, not a header. Set log.header: false, or log.header: true if it"
              + " does name the columns.");
    }
    return roles;
  }

  /** The columns that every file must have. */
  List<Column> required() {
    List<Column> columns = new ArrayList<>();
    Stream.of(time, round, item, agent, learner, reported)
        .filter(Objects::nonNull)
        .forEach(columns::add);
    columns.addAll(guessed ? List.of() : amounts);
    columns.addAll(outlook);
    return columns;
  }

  private static List<Column> byItem(
      Table table,
      @Nullable List<String> references,
      String key,
      List<Column> outlook,
      Map<Column, String> taken) {
    List<Column> columns = new ArrayList<>();
    for (String reference : references == null ? List.<String>of() : references) {
      Column column = table.column(reference, key);
      if (outlook.contains(column)) {
        taken.remove(column); // What an item had may also be its cap.
      }
      columns.add(take(table, column, key, taken));
    }
    return columns;
  }

  /** One column may serve several parts of an outlook, but nothing else. */
  private static List<Column> outlook(Table table, LogOptions options, Map<Column, String> taken) {
    List<Column> columns = new ArrayList<>();
    for (LogOptions.OutlookColumn each : options.outlook()) {
      Column column = table.column(each.column(), each.key());
      columns.add(columns.contains(column) ? column : take(table, column, each.key(), taken));
    }
    return columns;
  }

  /** Whether the row taken for the header is more likely the first row of data. */
  private boolean isData(Row header, LogOptions options, @Nullable List<String> items) {
    if (time != null && Cells.isValue(time.name())) {
      return true;
    }
    if (item != null) {
      boolean byName =
          Cells.folded(item.name()).equals(Cells.folded(String.valueOf(options.item())));
      return !byName && header.filled().anyMatch(Cells::isValue);
    }
    if (items != null && options.items() == null) {
      return false; // Every item was found in it by name.
    }
    // Items may be numbered, as in "date,101,102", but hardly with fractions or beside a date.
    List<String> numbers = amounts.stream().map(Column::name).filter(Cells::isNumber).toList();
    return header.filled().allMatch(Cells::isValue)
        || numbers.stream().anyMatch(name -> !name.matches("\\d+"))
        || (!numbers.isEmpty() && header.filled().anyMatch(Dates::isDate));
  }

  private static @Nullable Column optional(
      Table table, @Nullable String reference, String key, Map<Column, String> taken) {
    return reference == null ? null : take(table, table.column(reference, key), key, taken);
  }

  private static Column take(Table table, Column column, String use, Map<Column, String> taken) {
    String earlier = taken.put(column, use);
    if (earlier != null) {
      throw table.error(
          "column "
              + column.label()
              + " is used twice, for "
              + earlier
              + " and for "
              + use
              + ". Give each its own column.");
    }
    return column;
  }

  private static @Nullable String problem(LogOptions options, @Nullable List<String> items) {
    List<String> columns = options.items();
    String decimal = options.decimal();
    if (options.time() != null && options.round() != null) {
      return "log.time and log.round both say what a round is. Keep one.";
    }
    if (options.time() == null && (options.period() != null || options.dateFormat() != null)) {
      String key = options.period() != null ? "log.period" : "log.date_format";
      return key + " needs a time. Name its column in log.time.";
    }
    if (options.value() != null
        && options.item() == null
        && options.holds() != LogOptions.Holds.TOTALS) {
      return "log.value needs log.item, the column that names each row's item. For a log with a"
          + " column for each item, use log.items instead.";
    }
    if (options.item() != null && columns != null) {
      return "log.item is for a log with one item a row, and log.items for one with a column for"
          + " each item. Keep one.";
    }
    if (options.item() != null
        && options.time() == null
        && options.round() == null
        && options.spent() == null) {
      return "log.item needs log.time or log.round, to say which rows make a round.";
    }
    if (decimal != null && !decimal.equals(".") && !decimal.equals(",")) {
      return "log.decimal is " + Text.quote(decimal) + ". Use \".\" or \",\".";
    }
    if (items != null && columns != null && items.size() != columns.size()) {
      return "the spec has "
          + items.size()
          + " items and log.items has "
          + columns.size()
          + ". They pair up by position, so give one column for each item.";
    }
    List<String> listed = items != null ? items : columns;
    if (listed != null && (listed.isEmpty() || listed.size() > Limits.MAX_ITEMS)) {
      return listed.size() + " items are listed. List from 1 to " + Limits.MAX_ITEMS + ".";
    }
    if (items != null && items.stream().map(Cells::composed).distinct().count() < items.size()) {
      return "the spec lists an item twice. List each once.";
    }
    return null;
  }
}
