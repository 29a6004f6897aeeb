package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.guess.ColumnProfile.Kind;
import dev.pobga.logs.internal.parse.Cells;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Recognises a log whose rows name their item, and chooses its columns. */
final class LongGuess {
  private final GuessContext context;
  private final @Nullable ColumnProfile when;
  private final TimeSpacing spacing;
  private final boolean timesRepeat;
  private final @Nullable RowKey key;

  LongGuess(GuessContext context, TimeSpacing spacing, @Nullable RowKey key) {
    this.key = key;
    this.context = context;
    this.spacing = spacing;
    when = context.roundColumn();
    timesRepeat =
        when != null
            && (key == null
                ? when.uniqueShareWith(when) < 0.9 || when.distinct() < 0.8 * when.cells().size()
                : !key.columns().isEmpty());
  }

  /** How well a heading suits a column of items: above 0 if it says so, below if it denies it. */
  static int itemScore(ColumnProfile column) {
    boolean thing = column.mentions(HeadingKind.PRODUCT, HeadingKind.PLACE, HeadingKind.CAMPAIGN);
    if (column.mentions(
            HeadingKind.DETAIL, HeadingKind.PERSON, HeadingKind.LATER, HeadingKind.CONDITION)
        || (!thing && (column.mentions(HeadingKind.RECEIPT) || column.isOnly(HeadingKind.ID)))) {
      return -2;
    }
    if (column.words().equals(List.of("unique", "id"))) {
      return 3;
    }
    if (column.mentions(HeadingKind.GROUP)) {
      return 1;
    }
    // Budgets are set for campaigns, and not for their ad groups.
    return column.mentions(HeadingKind.PRODUCT) || column.words().contains("campaign")
        ? 3
        : thing || column.words().contains("name") ? 2 : 0;
  }

  /** Chooses the columns, and says whether this is such a log. */
  boolean choose() {
    ColumnProfile item = context.chosen("item");
    if (item == null) {
      List<ColumnProfile> names = context.free().stream().filter(this::mayNameItems).toList();
      item = GuessContext.best(names, this::score);
      if (item == null || context.draft().has("log.items") || !isLong(item)) {
        return false;
      }
      List<ColumnProfile> likely = names.stream().filter(each -> itemScore(each) >= 0).toList();
      checkRivals(item, likely);
      context.choose(
          "item", item, "Each row names its item." + GuessContext.others("item", likely, item));
    }
    if (when == null && item.distinct() > 1 && RowKey.isUnique(List.of(item))) {
      throw context.question(
          "each %s has one row, so the export lacks a day column and has no rounds to learn from. Export it again, split by day or by week. If its columns are periods, head them with dates such as 2024-01."
              .formatted(item.label()));
    }
    tellOfSums(item);
    if (SpendGuess.chooseLong(context, item)) {
      if (!spacing.regular()) {
        spacing.choosePeriod(context.draft(), false);
      }
      return true;
    }
    if (when == null) {
      throw context.question(
          "column %s seems to name items, but no column holds dates. Say which rows make a round"
                  .formatted(item.label())
              + " with --time or --round, or name a column for each item with --items.");
    }
    new ValueGuess(context, when, item, isGrid()).choose();
    if ((!spacing.regular() || !timesRepeat || !isKey(item)) && context.draft().has("log.time")) {
      spacing.choosePeriod(context.draft(), !timesRepeat && item.distinct() > 1);
    }
    return true;
  }

  /** Whether things have one row a time, rather than one a sale. */
  private boolean isGrid() {
    return key != null && timesRepeat && spacing.regular();
  }

  /** Asks where neither the rows nor a heading put the item before another column of names. */
  private void checkRivals(ColumnProfile item, List<ColumnProfile> likely) {
    List<ColumnProfile> rivals =
        likely.stream()
            .filter(each -> score(each) >= score(item) - 0.26 && itemScore(item) <= 0)
            .filter(
                each ->
                    each.equals(item)
                        || RowKey.count(List.of(each, item))
                            > Math.min(RowKey.count(List.of(each)), RowKey.count(List.of(item))))
            .collect(Collectors.toCollection(ArrayList::new));
    if (item.is(Kind.NUMBER) && !item.isKnown()) {
      // An item's price tells it from the others as well as its number does.
      context.free().stream()
          .filter(
              each -> each.isWhole() && each.mayName() && !each.isKnown() && !rivals.contains(each))
          .filter(each -> RowKey.areAlike(each, item))
          .forEach(rivals::add);
    }
    if (!isGrid() && !item.isKnown()) {
      context.free().stream()
          .filter(each -> each.isCodes() && !each.isKnown() && !rivals.contains(each))
          .filter(each -> !RowKey.determines(List.of(item), each))
          // Takings recur too, but they follow the quantity.
          .filter(
              each ->
                  context.amounts().stream()
                      .noneMatch(
                          c -> !c.isCodes() && !c.hasFewLevels() && c.correlation(each) > 0.5))
          .forEach(rivals::add);
    }
    if (rivals.size() > 1) {
      throw context.question(
          "several columns may name the items: %s. Choose one, as in %s. The rows that differ only in the others are then summed."
              .formatted(
                  Text.list(GuessContext.names(rivals)), context.option("--item", List.of(item))));
    }
  }

  private void tellOfSums(ColumnProfile item) {
    if (key != null && isGrid() && !isKey(item)) {
      List<ColumnProfile> rest = key.columns().stream().filter(c -> !c.equals(item)).toList();
      if (rest.size() == 1 && RowKey.determines(rest, item)) {
        // An id made of the item and its store stands for the store.
        rest =
            context.free().stream()
                .filter(each -> each.mayName() && !RowKey.determines(List.of(each), item))
                .filter(each -> RowKey.count(List.of(each, item)) == RowKey.count(key.columns()))
                .findFirst()
                .map(List::of)
                .orElse(rest);
      }
      String learners =
          rest.size() != 1 || RowKey.determines(rest, item)
              ? ""
              : " To plan for each %s apart, name it in log.learner, and put one's total in set.total."
                  .formatted(rest.get(0).label());
      context
          .draft()
          .tell(
              false,
              "The items are those of %s, summed over %s. --item chooses another column.%s"
                  .formatted(item.label(), Text.list(GuessContext.names(rest)), learners));
    }
  }

  private boolean mayNameItems(ColumnProfile column) {
    if (!column.mayName() || (hasTooManyValues(column) && itemScore(column) <= 0)) {
      return false;
    }
    if (column.is(Kind.TEXT)) {
      return column.distinct() > 1 || itemScore(column) > 0;
    }
    boolean headed =
        itemScore(column) > 0
            && (column.isId()
                || column.isOnly(HeadingKind.PRODUCT, HeadingKind.PLACE, HeadingKind.CAMPAIGN))
            && column.words().stream().noneMatch(word -> word.matches("\\d+"));
    return headed || (key != null && key.columns().contains(column));
  }

  private double score(ColumnProfile column) {
    boolean once = column.distinct() > 0.9 * column.cells().size() && column.distinct() > 20;
    boolean inKey =
        key != null
            && isGrid()
            && key.columns().stream().anyMatch(each -> RowKey.areAlike(each, column));
    return (inKey ? Math.max(0, itemScore(column)) + 0.3 : itemScore(column))
        + (timesRepeat && spacing.regular() && isKey(column) ? 1.5 : 0)
        + (column.is(Kind.TEXT) ? 0.25 : 0)
        - (column.filledShare() < 0.9 ? 0.5 : 0)
        - (once || hasTooManyValues(column) ? 5 : 0)
        - (column.distinct() == 1 ? 4 : 0);
  }

  private static boolean hasTooManyValues(ColumnProfile column) {
    return column.distinct() > Limits.MAX_ITEMS;
  }

  private boolean isKey(ColumnProfile column) {
    if (when == null) {
      return false;
    }
    return (key != null && key.restated())
        ? RowKey.count(List.of(when, column))
            == RowKey.count(RowKey.with(List.of(when), key.columns()))
        : RowKey.isUnique(List.of(when, column));
  }

  /** Whether the rows are about this column's items, rather than about several columns' at once. */
  private boolean isLong(ColumnProfile item) {
    List<ColumnProfile> amounts =
        context.amounts().stream().filter(each -> !each.equals(item)).toList();
    boolean measures =
        amounts.stream()
            .filter(each -> !Cells.isTotal(each.column().name()))
            .anyMatch(
                each ->
                    ValueGuess.score(each) > 0
                        || each.mentions(HeadingKind.SPEND, HeadingKind.TRAFFIC));
    if (context.draft().get("log.spent") instanceof List
        || (!item.mentions(HeadingKind.CAMPAIGN, HeadingKind.PRODUCT)
            && SpendGuess.isWide(context))) {
      return false;
    }
    if (context.draft().has("log.value") || context.draft().has("log.spent")) {
      return true;
    }
    if (amounts.isEmpty()) {
      return true;
    }
    if (item.distinct() == 1 && amounts.size() > 1) {
      return amounts.stream().anyMatch(each -> each.mentions(HeadingKind.SPEND, HeadingKind.COST));
    }
    if (when == null) {
      boolean once = RowKey.isUnique(List.of(item));
      return itemScore(item) > 0 && (measures || (once && !item.isOnly(HeadingKind.JOINED)));
    }
    if (!spacing.regular()) {
      return amounts.size() == 1 || measures || itemScore(item) >= 0;
    }
    if (timesRepeat) {
      return !isKey(item) || !new ValueGuess(context, when, item, true).areItems();
    }
    return (itemScore(item) > 0 && measures && WideCheck.families(amounts, true).isEmpty())
        || (itemScore(item) >= 0 && amounts.size() == 1);
  }
}
