package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Row;
import dev.pobga.logs.internal.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Chooses and names the items of a wide log. */
final class WideItems {
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum):?");
  private static final Pattern TIME = Pattern.compile("(?i)date|time|date.?time|timestamp");
  private static final Pattern UNLIKELY_ITEM =
      Pattern.compile("(?i)id|index|row|round|year|month|week|day|hour");
  private static final Pattern UNNAMED = Pattern.compile("(Unnamed: \\d+)?");

  private WideItems() {}

  /** Of the inspected columns, those that hold amounts. */
  static List<NumberColumn> select(Table table, List<NumberColumn> columns, List<String> warnings) {
    List<NumberColumn> kept = new ArrayList<>();
    Map<String, List<String>> dropped = new LinkedHashMap<>();
    for (NumberColumn each : columns) {
      Column column = each.column();
      String reason = null;
      if (each.isBlank()) {
        reason = column.name().isEmpty() ? null : "are blank";
      } else if (!each.isMostlyNumbers()) {
        reason = each.resemblesAmounts() ? "mostly do not hold bare numbers" : null;
      } else if (UNNAMED.matcher(column.name()).matches()) {
        reason = "have no heading";
      } else if (TIME.matcher(column.name()).matches()) {
        reason = "are headed as times";
      } else {
        kept.add(each);
      }
      if (reason != null) {
        dropped
            .computeIfAbsent(reason, unused -> new ArrayList<>())
            .add(column.name().isEmpty() ? column.label() : column.name());
      }
    }
    dropped.forEach(
        (reason, names) ->
            warnings.add("Left out columns that " + reason + ": " + Text.list(names) + "."));
    if (kept.isEmpty()) {
      throw table.error(
          "no column holds bare numbers to serve as an item. If each row names its item, set"
              + " log.item; if the columns were not told apart, set log.separator.");
    }
    if (kept.size() > Limits.MAX_ITEMS) {
      throw table.error(
          "there are more than " + Limits.MAX_ITEMS + " items. List the wanted ones in the spec.");
    }
    List<String> doubtful =
        kept.stream()
            .map(each -> each.column().name())
            .filter(UNLIKELY_ITEM.asMatchPredicate().or(Cells::isTotalAlone))
            .toList();
    if (!doubtful.isEmpty()) {
      warnings.add(
          "These columns were read as items; list the items to leave them out: "
              + Text.list(doubtful)
              + ".");
    }
    return kept;
  }

  /** The columns' headings, which must be fit to name items. */
  static List<String> names(Table table, List<NumberColumn> columns) {
    Row header = table.header();
    Set<String> names = new LinkedHashSet<>();
    for (NumberColumn each : columns) {
      Column column = each.column();
      String name = name(column);
      Labels.checkName(name, column, header == null ? 1 : header.line());
      if (!names.add(name)) {
        throw table.error(
            "two columns are called "
                + Text.quote(name)
                + ". Rename column "
                + (column.index() + 1)
                + ", or choose columns by number in log.items.");
      }
    }
    return List.copyOf(names);
  }

  /** A spreadsheet keeps the line break of a wrapped heading. */
  static String name(Column column) {
    return column.name().isEmpty() ? column.label() : column.name().replaceAll(" ?\\R+ ?", " ");
  }

  /** Refuses a row of totals, which would be read as a round in a log that has no time column. */
  static void refuseTotals(Table table, Row last) {
    for (Column column : table.columns()) {
      if (TOTAL.matcher(last.get(column)).matches()) {
        throw column.error(
            last.line(),
            "this last row looks like totals, but does not add up the others. Remove it if it is"
                + " one, or set log.time.");
      }
    }
  }
}
