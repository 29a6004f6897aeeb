package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.guess.ColumnProfile.Kind;
import dev.pobga.logs.internal.parse.Cells;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Chooses the columns of a wide log that are items, and says why the others are not. */
final class WideGuess {
  static final String TOO_MANY =
      "there are more than " + Limits.MAX_ITEMS + " items. Choose some with --items.";

  /** How far a total may be from the sum of its rounded parts, as a share. */
  private static final double ROUNDING = 0.005;

  /** The mean of an item that seldom sells. */
  private static final double RARE = 1.5;

  private static final int MOST_WITH_SUBTOTALS = 200;
  private static final Set<String> SUPPLIES = Set.of("supply", "budget", "capacity", "available");

  private WideGuess() {}

  /** Takes the columns that tell the rows of one time apart, over which the rows are summed. */
  static void choose(GuessContext context, List<ColumnProfile> key) {
    if (context.draft().has("log.items")) {
      return;
    }
    Map<String, List<String>> leftOut = new LinkedHashMap<>();
    List<ColumnProfile> items = new ArrayList<>(context.free());
    leaveOut(items, leftOut, "blank", each -> each.is(Kind.BLANK));
    leaveOut(items, leftOut, "part of the time", c -> c.isCalendar() || TimeGuess.holdsDates(c));
    leaveOut(items, leftOut, "not numbers", each -> !each.is(Kind.NUMBER));
    leaveOut(
        items,
        leftOut,
        "an id or a row number",
        c ->
            c.isId()
                || c.column().name().isEmpty()
                || (key.contains(c) && WideCheck.isHeadedAsName(c)));
    leaveOut(items, leftOut, "a condition, such as a price or the weather", WideGuess::isCondition);
    if (items.stream().anyMatch(each -> each.runs() > 1)) {
      leaveOut(
          items, leftOut, "the same in every row, as a store's number is", WideGuess::isConstant);
    }
    leaveOutByShape(items, leftOut);
    List<ColumnProfile> parts = List.copyOf(items);
    if (parts.size() > 1) {
      leaveOut(items, leftOut, "a total", each -> Cells.isTotal(each.column().name()));
    }
    if (items.size() == parts.size()) {
      double[] sums = sums(parts);
      leaveOut(
          items,
          leftOut,
          "the sum of the others",
          c -> parts.size() > 2 && isHalfOfRowSum(c, sums));
    }
    List<ColumnProfile> row = List.copyOf(items);
    leaveOut(items, leftOut, "the sum of its neighbours", each -> isSubtotal(each, row));
    List<String> sentences = new ArrayList<>();
    leftOut.forEach(
        (why, names) -> sentences.add("Left out as " + why + ": " + Text.list(names) + "."));
    if (items.isEmpty()) {
      throw context
          .table()
          .error(
              "no column names items or holds their amounts. "
                  + String.join(" ", sentences)
                  + " Name the columns with --item or --items, or give --separator.");
    }
    if (items.size() > Limits.MAX_ITEMS) {
      throw context.table().error(TOO_MANY);
    }
    WideCheck.check(context, items);
    WideCheck.checkTotals(context, items, GuessContext.without(parts, row));
    List<ColumnProfile> zeros = items.stream().filter(each -> each.within(0, 0)).toList();
    if (!zeros.isEmpty() && items.get(0).cells().size() >= RowKey.ENOUGH_ROWS) {
      sentences.add(
          "Taken for items, though they seem to be 0 throughout: "
              + Text.list(GuessContext.names(zeros))
              + ".");
    }
    sentences.forEach(sentence -> context.draft().tell(false, sentence));
    context.guess(
        items.stream().allMatch(context::isNamed) ? "items" : "log.items",
        items.stream().map(context::reference).toList(),
        "A column for each item. --items names others.");
  }

  /** Leaves out the columns that are plainly unlike the rest. */
  private static void leaveOutByShape(
      List<ColumnProfile> items, Map<String, List<String>> leftOut) {
    List<ColumnProfile> plain =
        items.stream().filter(c -> !c.isFlag() && !c.mentions(HeadingKind.WEATHER)).toList();
    if (plain.isEmpty()) {
      return;
    }
    // Wind alone may be a source of power, and is then measured as the other sources are.
    boolean counts = plain.stream().allMatch(ColumnProfile::isWhole);
    boolean several = items.stream().filter(c -> c.isOnly(HeadingKind.WEATHER)).count() > 1;
    leaveOut(
        items,
        leftOut,
        "the weather",
        c ->
            (several && c.isOnly(HeadingKind.WEATHER))
                || (c.mentions(HeadingKind.WEATHER) && counts && !c.isWhole()));
    boolean rare = seldomSell(plain);
    boolean enough = plain.get(0).cells().size() >= RowKey.ENOUGH_ROWS;
    leaveOut(
        items,
        leftOut,
        "a flag of 0 or 1",
        c ->
            c.isFlag()
                && (c.words().contains("is")
                    || c.words().contains("flag")
                    || c.mentions(HeadingKind.PLANNED, HeadingKind.CONDITION)
                    || (enough && !rare && c.distinct() > 1)));
    if (items.size() > 2) {
      leaveOut(
          items,
          leftOut,
          "what there was to split",
          c -> SUPPLIES.contains(String.join(" ", c.words())));
    }
  }

  /** Among items that seldom sell, some never sell two, and some never sell. */
  static boolean seldomSell(List<ColumnProfile> items) {
    return items.stream().anyMatch(c -> c.isWhole() && c.mean() < RARE && c.distinct() > 1);
  }

  private static boolean isConstant(ColumnProfile column) {
    return column.runs() == 1
        && !column.within(0, 0)
        && column.cells().size() >= (WideCheck.isHeadedAsName(column) ? 2 : RowKey.ENOUGH_ROWS);
  }

  static boolean isRowTotal(ColumnProfile column, List<ColumnProfile> all) {
    return isHalfOfRowSum(column, sums(all));
  }

  /** Whether it is the sum of two or more columns that stand just before it, or just after. */
  static boolean isSubtotal(ColumnProfile column, List<ColumnProfile> all) {
    return !partsOf(column, all).isEmpty();
  }

  /** Those columns, or none. */
  static List<ColumnProfile> partsOf(ColumnProfile column, List<ColumnProfile> all) {
    if (all.size() > MOST_WITH_SUBTOTALS) {
      return List.of();
    }
    int at = all.indexOf(column);
    for (int end = 0; end < all.size() && column.distinct() >= RowKey.ENOUGH_ROWS; end++) {
      List<ColumnProfile> parts = end < at ? all.subList(end, at) : all.subList(at + 1, end + 1);
      if (parts.stream().filter(each -> each.distinct() > 2).count() > 1
          && IntStream.range(0, column.cells().size())
              .allMatch(
                  row ->
                      Math.abs(
                              column.number(row)
                                  - parts.stream().mapToDouble(c -> c.number(row)).sum())
                          <= ROUNDING * Math.abs(column.number(row)))) {
        return parts;
      }
    }
    return List.of();
  }

  private static boolean isCondition(ColumnProfile column) {
    List<String> words = column.words();
    return column.isOnly(HeadingKind.CONDITION)
        || (!words.isEmpty() && words.get(words.size() - 1).matches("price|rate|pct|percent"))
        || words.stream()
            .anyMatch(word -> word.matches("temp|temperatur[ae]?|precipitation|humidity|speed"));
  }

  private static double[] sums(List<ColumnProfile> columns) {
    return IntStream.range(0, columns.isEmpty() ? 0 : columns.get(0).cells().size())
        .mapToDouble(row -> columns.stream().mapToDouble(each -> each.number(row)).sum())
        .toArray();
  }

  /** A total is half the sum of a row that includes it. */
  private static boolean isHalfOfRowSum(ColumnProfile column, double[] sums) {
    return column.distinct() > 2
        && IntStream.range(0, sums.length)
            .allMatch(
                row ->
                    Math.abs(2 * column.number(row) - sums[row]) <= ROUNDING * Math.abs(sums[row]));
  }

  private static void leaveOut(
      List<ColumnProfile> items,
      Map<String, List<String>> leftOut,
      String why,
      Predicate<ColumnProfile> test) {
    items.removeIf(
        each -> {
          boolean out = test.test(each);
          if (out) {
            String name = each.column().name();
            leftOut
                .computeIfAbsent(why, unused -> new ArrayList<>())
                .add(name.isEmpty() ? "column " + each.label() : name);
          }
          return out;
        });
  }
}
