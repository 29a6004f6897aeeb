package dev.pobga.spec.internal;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.spec.Calendar;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a spec's {@code log}, whose meaning depends on the spec's feedback and calendar. */
final class LogSection {
  /** The keys that name the columns of an outlook. */
  static final List<String> OUTLOOK_KEYS = List.of("total", "min", "max", "features");

  private LogSection() {}

  /**
   * Reads the section.
   *
   * @param keepsCalendar see {@link SpecFile#keepsCalendar}
   * @param findsCalendar whether a spec with no calendar takes one from its log
   */
  static LogOptions read(
      Node spec, @Nullable List<String> items, boolean keepsCalendar, boolean findsCalendar) {
    Node log = spec.get("log");
    log.allowing(
        "time",
        "round",
        "item",
        "value",
        "agent",
        "learner",
        "items",
        "spent",
        "planned",
        "reported",
        "censored",
        "negatives",
        "period",
        "timezone",
        "header",
        "date_format",
        "separator",
        "decimal",
        "encoding",
        "sheet",
        "total",
        "min",
        "max",
        "features");
    LogOptions.Holds holds = holds(spec);
    boolean wide = !log.get("item").isGiven();
    if (holds == LogOptions.Holds.TOTALS) {
      log.get("value").required("value: revenue");
      log.get("items")
          .refuse(
              "a log of totals has one outcome, in log.value. Name the items' columns in"
                  + " log.spent.");
    }
    if (log.get("spent").isGiven() && !wide) {
      log.get("value").required("value: sales");
    }
    if (items == null && wide && holds == LogOptions.Holds.TOTALS) {
      log.get("spent").required("spent: {tv: tv_spend, radio: radio_spend}");
    }
    if (holds == LogOptions.Holds.AMOUNTS) {
      log.get("planned")
          .refuse(
              "budgets belong to a log of spend and outcomes, which has 'feedback: rewards' or"
                  + " 'totals' and no 'reward'. Remove it.");
    }
    if (!log.get("spent").isGiven()) {
      log.get("planned")
          .refuse(
              "budgets are compared with what was spent. Add log.spent, or name this column there"
                  + " if the budgets were spent in full.");
    }
    Calendar every = AlgorithmSection.calendar(spec.get("algorithm"));
    LogOptions.Period period =
        log.get("period").isGiven() ? log.get("period").constant(LogOptions.Period.class) : null;
    ZoneId zone =
        log.get("timezone").isGiven()
            ? log.get("timezone").zone()
            : every == null ? null : every.zone();
    boolean dated = log.get("time").isGiven();
    return new LogOptions(
        log.get("time").textOrNull(),
        log.get("round").textOrNull(),
        log.get("item").textOrNull(),
        log.get("value").textOrNull(),
        log.get("agent").textOrNull(),
        log.get("items").isGiven() ? log.get("items").names() : null,
        period,
        log.get("header").isGiven() ? log.get("header").flagOr(true) : null,
        log.get("date_format").textOrNull(),
        log.get("separator").textOrNull(),
        log.get("decimal").textOrNull(),
        log.get("encoding").textOrNull(),
        log.get("sheet").textOrNull(),
        holds,
        byItem(log.get("spent"), wide, items),
        byItem(log.get("planned"), wide, items),
        log.get("reported").textOrNull(),
        ReportsSection.read(spec),
        zone,
        log.get("learner").textOrNull(),
        outlook(spec, wide),
        findsCalendar && period != null
            ? period.calendar(zone)
            : dated && keepsCalendar ? every : null,
        findsCalendar && dated);
  }

  private static List<LogOptions.OutlookColumn> outlook(Node spec, boolean wide) {
    Node log = spec.get("log");
    if (spec.get("network").isGiven()) {
      OUTLOOK_KEYS.forEach(
          key ->
              log.get(key)
                  .refuse(
                      "a network takes no outlooks, as its agents must agree on one set. Remove"
                          + " it."));
    }
    List<LogOptions.OutlookColumn> columns = new ArrayList<>();
    if (log.get("total").isGiven()) {
      columns.add(
          new LogOptions.OutlookColumn(
              LogOptions.Field.TOTAL, "total", null, log.get("total").text()));
    }
    columns.addAll(columnsOf(LogOptions.Field.MIN, "min", log.get("min"), wide));
    columns.addAll(columnsOf(LogOptions.Field.MAX, "max", log.get("max"), wide));
    Node features = log.get("features");
    Map<String, Node> byName = new LinkedHashMap<>();
    if (features.isMap()) {
      byName.putAll(features.map());
    } else if (features.isGiven()) {
      for (Node each : features.isList() ? features.list() : List.of(features)) {
        byName.putAll(each.isMap() ? each.map() : Map.of(each.text(), each));
      }
    }
    if (byName.size() > Limits.MAX_FEATURES) {
      throw features.error(
          "there may be at most " + Limits.MAX_FEATURES + " features. Remove some.");
    }
    byName.forEach(
        (name, node) ->
            columns.addAll(
                columnsOf(LogOptions.Field.FEATURE, name, node.required(name + ": COLUMN"), wide)));
    return columns;
  }

  /** One column, or in a wide log one for each item that a map names. */
  private static List<LogOptions.OutlookColumn> columnsOf(
      LogOptions.Field field, String name, Node node, boolean wide) {
    if (!node.isMap()) {
      return node.isGiven()
          ? List.of(new LogOptions.OutlookColumn(field, name, null, node.text()))
          : List.of();
    }
    if (!wide) {
      throw node.error("with log.item each row names its item, so give one column.");
    }
    return node.map().entrySet().stream()
        .map(
            each ->
                new LogOptions.OutlookColumn(field, name, each.getKey(), each.getValue().text()))
        .toList();
  }

  private static LogOptions.Holds holds(Node spec) {
    Node feedback = spec.get("feedback");
    if (spec.get("reward").isGiven()) {
      return LogOptions.Holds.AMOUNTS;
    }
    if (feedback.is("rewards") || feedback.is("totals")) {
      return feedback.is("totals") ? LogOptions.Holds.TOTALS : LogOptions.Holds.OUTCOMES;
    }
    spec.get("log")
        .get("spent")
        .refuse(
            "a log of spend and outcomes needs 'feedback: rewards' or 'feedback: totals'. Add"
                + " one.");
    return LogOptions.Holds.AMOUNTS;
  }

  /** The items that a wide log's {@code spent} names, for a spec that lists none. */
  static @Nullable List<String> itemsOfSpent(Node log) {
    Node spent = log.get("spent");
    return spent.isMap()
        ? List.copyOf(spent.map().keySet())
        : spent.isList() ? spent.names() : null;
  }

  /** A long log's one column, or a wide log's for each item. */
  private static @Nullable List<String> byItem(
      Node columns, boolean wide, @Nullable List<String> items) {
    if (!columns.isGiven()) {
      return null;
    }
    if (!wide) {
      return List.of(columns.text());
    }
    if (items == null
        || !(columns.isMap() || (columns.isList() && columns.list().size() == items.size()))) {
      throw columns.error(
          "in a wide log, give a column for each item, as in {tv: tv_spend, radio: radio_spend}.");
    }
    if (columns.isList()) {
      // Columns that are the items' own names go by name, whatever their order.
      return Set.copyOf(columns.names()).equals(Set.copyOf(items)) ? items : columns.names();
    }
    Items known = columns.checking(() -> new Items(items));
    columns.map().forEach((item, column) -> column.indexOf(item, known));
    return items.stream()
        .map(item -> columns.get(item).required(item + ": COLUMN").text())
        .toList();
  }
}
