package dev.pobga.logs.internal.guess;

import static dev.pobga.logs.internal.guess.GuessContext.without;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.guess.ColumnProfile.Kind;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks that the columns which would be a wide log's items all measure one thing. */
final class WideCheck {
  /** Among more columns, an odd one is more likely an odd item. */
  private static final int FEW_ITEMS = 20;

  private static final int MOST_IN_FAMILIES = 400;

  /** A total of up to this many times the items' sum may just cover items that are not shown. */
  private static final double FAR_FROM_SUM = 1.5;

  /** Beside a column of sales, these are more figures of the same store. */
  private static final String OTHER_MEASURES =
      "customers|kunden|clientes|orders|transactions|visitors|sessions|discounts|returns|taxes";

  private WideCheck() {}

  /** Asks where they do not seem to. */
  static void check(GuessContext context, List<ColumnProfile> items) {
    String all = " If all are items, give " + context.option("--items", items) + ".";
    checkMeasures(context, items, all);
    for (boolean suffix : new boolean[] {true, false}) {
      List<List<ColumnProfile>> families = families(items, suffix);
      if (families.size() > 1 && areOtherMeasures(families.get(0), families.get(1), suffix)) {
        throw context.question(
            "each item seems to have several columns. Choose one kind, with %s or %s.%s"
                .formatted(
                    context.option("--items", families.get(0)),
                    context.option("--items", families.get(1)),
                    all));
      }
    }
    List<ColumnProfile> odd = unlike(context, items);
    if (!odd.isEmpty() && odd.size() < items.size()) {
      throw context.question(
          "the numbers under %s are unlike the others, as prices, codes, flags or the weather would be. To leave them out, give %s.%s If a column names each row's item, give --item."
              .formatted(
                  Text.list(GuessContext.names(odd)),
                  context.option("--items", without(items, odd)),
                  all));
    }
    ColumnProfile names =
        GuessContext.best(
            context.free().stream().filter(c -> c.is(Kind.TEXT) && c.mayName()).toList(),
            ColumnProfile::distinct);
    if (context.roundColumn() == null
        && names != null
        && names.distinct() > 1
        && !names.isId()
        && !items.stream().allMatch(ColumnProfile::isFlag)) {
      throw context.question(
          "no column holds dates, and it is not clear what column %s names. If it is periods, oldest first, give %s. If it is items, say which rows make a round with --time and give %s, or export the log again with a day column. To play each row as a round, give %s."
              .formatted(
                  names.label(),
                  context.option("--round", List.of(names)),
                  context.option("--item", List.of(names)),
                  context.option("--items", items)));
    }
  }

  /** Asks where some columns are an outcome, or all are figures of one store or account. */
  private static void checkMeasures(GuessContext context, List<ColumnProfile> items, String all) {
    List<ColumnProfile> measures =
        items.stream()
            .filter(c -> isMeasure(c) || (items.size() <= FEW_ITEMS && isOutcome(c, items)))
            .toList();
    // A log of one column is read as it is, with a warning.
    if (measures.isEmpty() || (items.size() == 1 && context.amounts().size() == 1)) {
      return;
    }
    List<ColumnProfile> rest =
        without(items, measures).stream()
            .filter(c -> !c.words().stream().allMatch(word -> word.matches(OTHER_MEASURES)))
            .filter(
                c ->
                    measures.size() == 1
                        || !c.mentions(
                            HeadingKind.TRAFFIC, HeadingKind.CONVERSION, HeadingKind.CONDITION))
            .toList();
    if (rest.size() < 2 || (measures.size() > 1 && 2 * rest.size() < items.size())) {
      throw context.question(
          "the log seems to hold one store or account, so there is nothing to split: its columns are figures such as %s, and none names several items. Export it again, split by campaign, store or product. If a column does name each row's item, give --item.%s"
              .formatted(
                  measures.get(0).label(), items.size() == 2 && rest.size() == 1 ? all : ""));
    }
    throw context.question(
        "column %s seems to measure something else than the other columns do, and no column names items. If it is the outcome of spend in other columns, give %s and name those in --spent. If the others are items, give %s.%s A report of one campaign or product must be exported again, split by item."
            .formatted(
                measures.get(0).label(),
                context.option("--value", measures.subList(0, 1)),
                context.option("--items", rest),
                rest.size() + 1 == items.size() ? all : ""));
  }

  /**
   * Asks where a column that is headed as a total is not the items' sum, and they could be money.
   * Beside counts, such a total is only their takings.
   */
  static void checkTotals(
      GuessContext context, List<ColumnProfile> items, List<ColumnProfile> totals) {
    double sum = items.stream().mapToDouble(ColumnProfile::mean).sum();
    ColumnProfile outcome =
        GuessContext.best(
            totals.stream().filter(each -> each.mean() > FAR_FROM_SUM * sum).toList(),
            ColumnProfile::mean);
    if (outcome != null && !items.stream().allMatch(ColumnProfile::isWhole)) {
      throw context.question(
          "column %s is headed as a total, but is far more than the sum of the other columns. If it is the outcome of spend in those, give %s %s. If they hold demand, give %s."
              .formatted(
                  outcome.label(),
                  context.option("--value", List.of(outcome)),
                  context.option("--spent", items),
                  context.option("--items", items)));
    }
  }

  /** Whether it is headed as a column of names is, though "Store" may also stand beside "Web". */
  static boolean isHeadedAsName(ColumnProfile column) {
    return column.isOnly(
        HeadingKind.PRODUCT, HeadingKind.PLACE, HeadingKind.CAMPAIGN, HeadingKind.GROUP);
  }

  /** Whether it outweighs columns that are headed alike, or comes last and follows the others. */
  private static boolean isOutcome(ColumnProfile column, List<ColumnProfile> items) {
    List<ColumnProfile> rest = without(items, List.of(column));
    if (rest.size() < 2 || column.cells().size() < RowKey.ENOUGH_ROWS) {
      return false;
    }
    for (boolean suffix : new boolean[] {true, false}) {
      for (List<ColumnProfile> alike : groups(items, suffix).values()) {
        if (!alike.contains(column)
            && alike.size() > Math.max(1, rest.size() / 2)
            && outweighs(column, alike)) {
          return true;
        }
      }
    }
    return column.equals(items.get(items.size() - 1))
        && outweighs(column, rest)
        && rest.stream().anyMatch(each -> column.correlation(each) > 0.7);
  }

  private static boolean outweighs(ColumnProfile column, List<ColumnProfile> others) {
    return IntStream.range(0, column.cells().size())
        .allMatch(
            row -> column.number(row) >= others.stream().mapToDouble(c -> c.number(row)).sum());
  }

  private static boolean isMeasure(ColumnProfile column) {
    return column.isOnly(
            HeadingKind.SALES,
            HeadingKind.CONVERSION,
            HeadingKind.TRAFFIC,
            HeadingKind.SPEND,
            HeadingKind.COST)
        || (column.isOnly(HeadingKind.TARGET) && column.cells().size() >= RowKey.ENOUGH_ROWS)
        || String.join(" ", column.words()).matches("quantity|qty|units( sold)?|demand");
  }

  /** The columns that differ from the rest in their kind of number, or stand among conditions. */
  private static List<ColumnProfile> unlike(GuessContext context, List<ColumnProfile> items) {
    List<ColumnProfile> varying = items.stream().filter(c -> c.distinct() > 1).toList();
    if (varying.isEmpty() || items.get(0).cells().size() < RowKey.ENOUGH_ROWS) {
      return List.of();
    }
    // Where some columns have a fraction now and then, whole numbers are no kind of their own.
    boolean kinds = varying.stream().allMatch(c -> c.isWhole() || c.fractionShare() > 0.5);
    Map<Integer, Long> byDecimals =
        varying.stream()
            .collect(
                Collectors.groupingBy(
                    ColumnProfile::decimals, LinkedHashMap::new, Collectors.counting()));
    int usual = Collections.max(byDecimals.entrySet(), Map.Entry.comparingByValue()).getKey();
    List<Integer> conditions =
        without(context.free(), items).stream()
            .filter(c -> c.is(Kind.NUMBER) && (c.isFlag() || c.mentions(HeadingKind.WEATHER)))
            .map(c -> c.column().index())
            .filter(index -> index > items.get(0).column().index())
            .toList();
    // A flag that is never set looks just like an item that never sold, so only the user can tell.
    boolean rare = WideGuess.seldomSell(items);
    int first = varying.get(0).column().index();
    int last = varying.get(varying.size() - 1).column().index();
    return items.stream()
        .filter(
            each ->
                each.isOftenNegative()
                    || (!rare
                        && each.within(0, 0)
                        && (items.size() <= FEW_ITEMS
                            || each.column().index() < first
                            || each.column().index() > last))
                    || (isHeadedAsName(each)
                        && each.isWhole()
                        && each.within(1, Double.MAX_VALUE)
                        && 4 * each.distinct() <= each.cells().size())
                    || (each.hasFewLevels() && items.size() <= FEW_ITEMS)
                    || (kinds
                        && each.distinct() > 1
                        && each.decimals() != usual
                        && (usual == 0 || items.size() <= FEW_ITEMS))
                    || (!conditions.isEmpty()
                        && items.size() <= FEW_ITEMS
                        && each.column().index() > conditions.get(0)))
        .toList();
  }

  /**
   * The groups of columns whose headings share a first or last word, and differ as another's do.
   */
  static List<List<ColumnProfile>> families(List<ColumnProfile> columns, boolean suffix) {
    Map<String, List<ColumnProfile>> groups = groups(columns, suffix);
    return groups.values().stream()
        .filter(
            one ->
                groups.values().stream().filter(other -> shared(one, other, suffix) > 1).count()
                    > 1)
        .toList();
  }

  private static Map<String, List<ColumnProfile>> groups(
      List<ColumnProfile> columns, boolean suffix) {
    return columns.stream()
        .limit(MOST_IN_FAMILIES)
        .filter(each -> each.words().size() > 1 && !marker(each, suffix).matches("\\d+"))
        .collect(
            Collectors.groupingBy(c -> marker(c, suffix), LinkedHashMap::new, Collectors.toList()));
  }

  static String marker(ColumnProfile column, boolean suffix) {
    return column.words().get(suffix ? column.words().size() - 1 : 0);
  }

  static List<String> stem(ColumnProfile column, boolean suffix) {
    return column.words().subList(suffix ? 0 : 1, column.words().size() - (suffix ? 1 : 0));
  }

  private static long shared(List<ColumnProfile> one, List<ColumnProfile> other, boolean suffix) {
    List<List<String>> stems = other.stream().map(each -> stem(each, suffix)).toList();
    return one.stream().filter(each -> stems.contains(stem(each, suffix))).count();
  }

  private static boolean areOtherMeasures(
      List<ColumnProfile> one, List<ColumnProfile> other, boolean suffix) {
    return one.stream().allMatch(ColumnProfile::isWhole)
            != other.stream().allMatch(ColumnProfile::isWhole)
        || Stream.of(one, other)
            .map(family -> marker(family.get(0), suffix))
            .anyMatch(
                word ->
                    Stream.of(
                            HeadingKind.QUANTITY,
                            HeadingKind.SALES,
                            HeadingKind.SPEND,
                            HeadingKind.COST,
                            HeadingKind.TRAFFIC)
                        .anyMatch(kind -> kind.has(word)));
  }
}
