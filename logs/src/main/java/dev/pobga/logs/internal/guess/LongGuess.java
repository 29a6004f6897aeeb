package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.guess.ColumnProfile.Kind;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.PeriodName;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises a log whose rows name their item, and chooses its columns. */
final class LongGuess {
  private static final Pattern WHEN =
      Pattern.compile(
          "(?i)\\d\\d?:\\d\\d.*|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?"
              + "|true|false|yes|no|y|n");
  private static final double NEARLY_ALL = 0.98;

  private final GuessContext context;
  private final @Nullable ColumnProfile when;
  private final TimeSpacing spacing;
  private final boolean timesRepeat;

  LongGuess(GuessContext context, TimeSpacing spacing) {
    this.context = context;
    this.spacing = spacing;
    when = context.roundColumn();
    timesRepeat =
        when != null
            && (when.uniqueShareWith(when) < 0.9 || when.distinct() < 0.8 * when.cells().size());
  }

  /** How well a heading suits a column of items: above 0 if it says so, below if it denies it. */
  static int itemScore(ColumnProfile column) {
    boolean thing = column.mentions(HeadingKind.PRODUCT, HeadingKind.PLACE, HeadingKind.CAMPAIGN);
    if (column.mentions(
            HeadingKind.DETAIL, HeadingKind.PERSON, HeadingKind.LATER, HeadingKind.CONDITION)
        || (!thing && (column.mentions(HeadingKind.RECEIPT) || column.isOnly(HeadingKind.ID)))) {
      return -2;
    }
    if (column.mentions(HeadingKind.GROUP)) {
      return 1;
    }
    return column.mentions(HeadingKind.PRODUCT)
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
      context.choose(
          "item", item, "Each row names its item." + GuessContext.others("item", likely, item));
    }
    if (SpendGuess.chooseLong(context, item)) {
      if (!spacing.regular()) {
        spacing.choosePeriod(context.draft());
      }
      return true;
    }
    if (when == null) {
      throw context
          .table()
          .error(
              "column %s seems to name items, but no column holds dates. Say which rows make a round"
                      .formatted(item.label())
                  + " with --time or --round, or name a column for each item with --items.");
    }
    boolean single = !spacing.regular() || !timesRepeat || !isKey(item);
    chooseValue(single);
    if (single && context.draft().has("log.time")) {
      spacing.choosePeriod(context.draft());
    }
    return true;
  }

  private boolean mayNameItems(ColumnProfile column) {
    if (column.isCalendar()
        || column.filledShare() < 0.5
        || (hasTooManyValues(column) && itemScore(column) <= 0)) {
      return false;
    }
    if (column.is(Kind.TEXT)) {
      return !column.mostly(WHEN.asMatchPredicate())
          && !column.all(cell -> PeriodName.of(cell) != null && !cell.matches("(?i)[qw]\\d+"))
          && (column.distinct() > 1 || itemScore(column) > 0);
    }
    boolean headed =
        itemScore(column) > 0
            && !column.mentions(
                HeadingKind.QUANTITY, HeadingKind.SALES, HeadingKind.SUM, HeadingKind.COST)
            && (column.isId()
                || column.isOnly(HeadingKind.PRODUCT, HeadingKind.PLACE, HeadingKind.CAMPAIGN))
            && column.words().stream().noneMatch(word -> word.matches("\\d+"));
    return column.isWhole() && (headed || repeatsEachPeriod(column));
  }

  /** Whether the same few numbers occur once in each period, as ids do and amounts do not. */
  private boolean repeatsEachPeriod(ColumnProfile column) {
    return when != null
        && timesRepeat
        && !column.mentions(HeadingKind.QUANTITY, HeadingKind.SALES)
        && column.uniqueShareWith(when) == 1
        && 2 * column.distinct() <= column.cells().size()
        && (long) column.distinct() * when.distinct() <= 2L * column.cells().size();
  }

  private double score(ColumnProfile column) {
    boolean once = column.distinct() > 0.9 * column.cells().size() && column.distinct() > 20;
    return itemScore(column)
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
    return when != null && column.uniqueShareWith(when) >= NEARLY_ALL;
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
                    valueScore(each) > 0 || each.mentions(HeadingKind.SPEND, HeadingKind.TRAFFIC));
    if (context.draft().has("log.value")) {
      return !(context.draft().get("log.spent") instanceof List);
    }
    if (amounts.isEmpty()) {
      return true;
    }
    if (item.distinct() == 1 && amounts.size() > 1) {
      return amounts.stream().anyMatch(each -> each.mentions(HeadingKind.SPEND, HeadingKind.COST));
    }
    if (when == null) {
      return itemScore(item) > 0 && measures;
    }
    if (!spacing.regular()) {
      return amounts.size() == 1 || measures || itemScore(item) >= (amounts.size() < 4 ? 0 : 1);
    }
    if (timesRepeat) {
      return amounts.size() < 3 || measures || item.mentions(HeadingKind.PRODUCT) || !isKey(item);
    }
    return (itemScore(item) > 0 && measures) || (itemScore(item) >= 0 && amounts.size() == 1);
  }

  /** Chooses the amount. A single sale has many numbers, so one counts only by its heading. */
  private void chooseValue(boolean single) {
    List<ColumnProfile> amounts = context.amounts();
    ColumnProfile value = GuessContext.best(amounts, LongGuess::valueScore);
    if (context.draft().has("log.value")) {
      return;
    }
    if (value != null && valueScore(value) >= (single && amounts.size() > 1 ? 2 : 0)) {
      context.choose(
          "value", value, "How much of the item." + GuessContext.others("value", amounts, value));
    } else {
      String names = Text.list(GuessContext.names(amounts));
      String instead = " To sum a column instead, give --value one of " + names + ".";
      context.draft().note("Each row counts 1." + (amounts.isEmpty() ? "" : instead));
    }
  }

  private static int valueScore(ColumnProfile column) {
    if (column.mentions(HeadingKind.CONDITION, HeadingKind.COST, HeadingKind.RATING)) {
      return -1;
    }
    if (column.mentions(HeadingKind.QUANTITY)) {
      return column.isOnly(HeadingKind.QUANTITY) && !column.words().contains("value") ? 4 : 3;
    }
    return column.mentions(HeadingKind.SALES) ? 2 : column.mentions(HeadingKind.SUM) ? 1 : 0;
  }
}
