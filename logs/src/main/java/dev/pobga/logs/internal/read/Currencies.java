package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.Money;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Notices where one learner's amounts are in several currencies, which are never converted. */
final class Currencies {
  private static final int MAX_SERIES = 100_000;
  private static final int ALL_COLUMNS = -1;
  private static final String CURE =
      " Currencies are not converted: convert the amounts to one, or give each currency its own"
          + " learner with log.learner.";
  private static final Pattern COUNT =
      Pattern.compile(
          "(?i).*(?<![a-z])(qty|quantity|units|count|orders|clicks|impressions|menge|anzahl)"
              + "(?![a-z]).*");

  private record Marked(String sign, ExampleCell cell) {}

  private record Clash(ExampleCell first, ExampleCell second) {}

  /** The cells that should share a currency. */
  private record Series(int column, String learner, String item) {}

  private final ColumnRoles roles;
  private final Map<Series, Marked> firsts = new HashMap<>();

  /** The spare columns that have held nothing but the names of currencies so far. */
  private final List<Column> naming = new ArrayList<>();

  private final Map<Column, Clash> withinItems = new LinkedHashMap<>();
  private final Map<Column, Clash> betweenItems = new LinkedHashMap<>();
  private final Map<Column, Clash> named = new LinkedHashMap<>();

  Currencies(List<Column> columns, ColumnRoles roles) {
    this.roles = roles;
    if (!roles.amounts().isEmpty()) {
      naming.addAll(columns);
      naming.removeAll(Set.copyOf(roles.required()));
    }
  }

  /** Takes a row that the readers have just inspected. */
  void inspect(Row row, CellReaders readers) {
    if (readers.sawDecorated()) {
      for (NumberColumn each : readers.amounts()) {
        String sign = each.isLastDecorated() ? Money.signOf(row.get(each.column())) : null;
        if (sign != null) {
          Column column = each.column();
          compare(row, column, sign, column.index(), cell(row, roles.item()), withinItems);
          compare(row, column, sign, ALL_COLUMNS, "", betweenItems);
        }
      }
    }
    for (int i = naming.size() - 1; i >= 0; i--) {
      Column column = naming.get(i);
      String cell = row.get(column);
      if (Money.isName(cell)) {
        compare(row, column, cell, column.index(), "", named);
      } else if (!cell.isEmpty() && !Cells.isPlaceholder(cell)) {
        named.remove(naming.remove(i));
      }
    }
  }

  private void compare(
      Row row, Column column, String sign, int index, String item, Map<Column, Clash> clashes) {
    Series series = new Series(index, cell(row, roles.learner()), item);
    Marked own = new Marked(sign, new ExampleCell(row.get(column), column, row.line()));
    Marked first =
        firsts.size() < MAX_SERIES ? firsts.putIfAbsent(series, own) : firsts.get(series);
    if (first != null && !clashes.containsKey(column) && !Money.areSame(first.sign(), sign)) {
      clashes.put(column, new Clash(first.cell(), own.cell()));
    }
  }

  private static String cell(Row row, @Nullable Column column) {
    return column == null ? "" : row.get(column);
  }

  /** Refuses an item that has two currencies, and warns where the amounts may have several. */
  void decide(List<Column> amounts, List<String> warnings) {
    for (Column column : amounts) {
      Clash clash = withinItems.get(column);
      if (clash != null) {
        throw column.error(
            clash.second().line(),
            "%s is in another currency than %s.%s If they are one currency, write it one way."
                .formatted(Text.quote(clash.second().text()), clash.first(), CURE));
      }
    }
    amounts.stream()
        .filter(betweenItems::containsKey)
        .limit(1)
        .map(betweenItems::get)
        .forEach(
            clash ->
                warnings.add(
                    "The amounts have different currencies, such as %s and %s, but were compared as bare numbers.%s"
                        .formatted(clash.first(), clash.second(), CURE)));
    List<String> money =
        amounts.stream()
            .map(Column::name)
            .filter(name -> !COUNT.matcher(name).matches() && !Money.isNamedIn(name))
            .toList();
    if (!money.isEmpty() && !named.isEmpty()) {
      Map.Entry<Column, Clash> first = named.entrySet().iterator().next();
      warnings.add(
          "Column %s names several currencies, such as %s and %s. If they are those of %s, the sums mix them and are wrong.%s"
              .formatted(
                  first.getKey().label(),
                  first.getValue().first(),
                  first.getValue().second(),
                  Text.list(money),
                  CURE));
    }
  }
}
