package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.guess.ColumnProfile.Kind;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses the column that a long log's rows give of their item, or has each row count 1. */
final class ValueGuess {
  /** A column that is this many times another measures something else. */
  private static final double OTHER_SCALE = 5;

  private static final double SMALL_COUNT = 12;

  private final GuessContext context;
  private final ColumnProfile item;
  private final boolean grid;
  private final List<ColumnProfile> amounts;

  /** The amounts that behave as a demand may. */
  private final List<ColumnProfile> possible;

  /**
   * Judges the context's amounts.
   *
   * @param grid whether things have one row a time, rather than one a sale
   */
  ValueGuess(GuessContext context, ColumnProfile when, ColumnProfile item, boolean grid) {
    this.context = context;
    this.item = item;
    this.grid = grid;
    // Beside an x, a y is a place on a map.
    boolean map = context.columns().stream().anyMatch(each -> each.words().equals(List.of("x")));
    amounts =
        context.amounts().stream()
            .filter(each -> !each.equals(item) && !(map && each.isOnly(HeadingKind.TARGET)))
            .toList();
    List<ColumnProfile> varying =
        amounts.stream()
            .filter(each -> (!grid && score(each) >= 2.5) || varies(each, when))
            .toList();
    possible =
        (varying.stream().anyMatch(each -> score(each) >= 0)
                ? varying
                : amounts.stream().filter(each -> score(each) > 0 || amounts.size() == 1).toList())
            .stream().filter(each -> score(each) >= 0).toList();
  }

  /** How well a heading suits an amount: above 0 if it says so, below if it denies it. */
  static double score(ColumnProfile column) {
    if (column.mentions(HeadingKind.CONDITION, HeadingKind.COST, HeadingKind.RATING)) {
      return -1;
    }
    if (column.words().stream().anyMatch(word -> word.matches("(page)?views|visitors|sessions"))) {
      return 2;
    }
    if (column.mentions(HeadingKind.QUANTITY)) {
      return column.isOnly(HeadingKind.QUANTITY) && !column.words().contains("value") ? 4 : 3;
    }
    if (column.mentions(HeadingKind.SALES)) {
      return 2.25;
    }
    return column.isOnly(HeadingKind.TARGET) ? 2.5 : column.mentions(HeadingKind.SUM) ? 1 : 0;
  }

  /** A flag, an item's price and the weather of a day are no demand, whatever their headings. */
  private boolean varies(ColumnProfile column, ColumnProfile when) {
    return !(column.isFlag() && column.cells().size() >= RowKey.ENOUGH_ROWS)
        && !(score(column) <= 0 && (column.hasFewLevels() || column.isOftenNegative()))
        && !RowKey.determines(List.of(item), column)
        && !(grid && item.distinct() > 1 && RowKey.determines(List.of(when), column));
  }

  /** Whether the columns are rather items, with a row for each place that has them. */
  boolean areItems() {
    return possible.size() > 2
        && item.mentions(HeadingKind.PLACE)
        && !item.mentions(HeadingKind.PRODUCT)
        && possible.stream().noneMatch(ColumnProfile::isKnown)
        && possible.stream().map(ColumnProfile::isWhole).distinct().count() == 1
        && possible.stream()
            .allMatch(a -> possible.stream().allMatch(b -> a.mean() <= 2 * OTHER_SCALE * b.mean()));
  }

  void choose() {
    if (context.draft().has("log.value") || context.draft().isDeclined("log.value")) {
      return;
    }
    ColumnProfile value = GuessContext.best(possible, ValueGuess::score);
    boolean headed = value != null && score(value) >= (grid || amounts.size() == 1 ? 1 : 2);
    if (!headed) {
      value = byShape();
    }
    if (value == null) {
      countRows();
      return;
    }
    List<ColumnProfile> rivals =
        amounts.stream()
            .filter(each -> score(each) > 0 || !(each.isFlag() || WideCheck.isHeadedAsName(each)))
            .toList();
    String others = GuessContext.others("value", rivals, value);
    context.choose("value", value, "How much of the item." + others);
    if (!others.isEmpty()) {
      String taken = "Of several columns of numbers, " + value.label() + " was taken as the amount";
      context.draft().tell(!headed, taken + (headed ? "." : ", by its values alone.") + others);
    }
  }

  private @Nullable ColumnProfile byShape() {
    for (ColumnProfile each : possible) {
      if (possible.size() > 1
          && each.isWhole()
          && possible.stream().allMatch(other -> other.equals(each) || isPriced(each, other))
          && !each.isFlag()
          && possible.stream().allMatch(other -> other.mean() >= each.mean() || !other.isWhole())) {
        return each;
      }
    }
    if (possible.isEmpty()) {
      return null;
    }
    ColumnProfile first = possible.get(0);
    if (possible.size() == 1) {
      boolean price = RowKey.determines(List.of(item), first) && first.distinct() > 1;
      return grid || (amounts.size() == 1 ? !price : isSmallCount(first)) ? first : null;
    }
    // Exports give what was sold before what explains it. Spend and revenue would move together.
    boolean leads =
        grid
            && first.isWhole()
            && !item.isKnown()
            && possible.stream()
                .skip(1)
                .allMatch(
                    other ->
                        other.mean() > OTHER_SCALE * first.mean()
                            && first.correlation(other) < 0.5);
    return leads ? first : null;
  }

  /** Whether the other column is this quantity's price, or its takings at some price. */
  private boolean isPriced(ColumnProfile quantity, ColumnProfile other) {
    for (ColumnProfile third : amounts) {
      if (!third.equals(quantity)
          && !third.equals(other)
          && (isProduct(other, quantity, third) || isProduct(third, quantity, other))) {
        return true;
      }
    }
    // Each item has one price.
    long prices =
        IntStream.range(0, quantity.cells().size())
            .filter(row -> quantity.number(row) != 0)
            .mapToObj(
                row ->
                    item.code(row) + " " + Text.number(other.number(row) / quantity.number(row), 4))
            .distinct()
            .count();
    return prices <= item.distinct() && 3 * prices <= quantity.cells().size();
  }

  private static boolean isProduct(ColumnProfile product, ColumnProfile a, ColumnProfile b) {
    return IntStream.range(0, product.cells().size())
            .filter(
                row ->
                    Math.abs(a.number(row) * b.number(row) - product.number(row))
                        <= 0.005 * Math.abs(product.number(row)))
            .count()
        >= 0.95 * product.cells().size();
  }

  private boolean isSmallCount(ColumnProfile column) {
    return column.isWhole() && column.mean() <= SMALL_COUNT && !areTrips();
  }

  /** A row with a start and an end is one trip or call, whatever it cost. */
  private boolean areTrips() {
    return context.columns().stream()
            .filter(each -> each.is(Kind.DATE) && RowKey.isUnique(List.of(each)))
            .filter(each -> each.filledShare() > 0.9 && each.mostly(cell -> cell.contains(":")))
            .count()
        > 1;
  }

  /** Rows are counted only where no column may be their amount. */
  private void countRows() {
    boolean doubt =
        !item.isKnown()
            || possible.stream().anyMatch(each -> score(each) > 0 || isSmallCount(each));
    List<ColumnProfile> offered = possible.isEmpty() ? amounts : possible;
    if (grid && offered.isEmpty()) {
      offered = context.free().stream().filter(c -> c.mostly(t -> t.matches(".*\\d.*"))).toList();
    }
    boolean money = amounts.stream().anyMatch(ColumnProfile::isMoney);
    if (grid ? !offered.isEmpty() : (money || (doubt && !possible.isEmpty())) && !areTrips()) {
      throw context.question(
          "each row is about one %s, but it is not clear which column is its amount: %s. Name it, as in %s, or count rows with --value none."
                  .formatted(
                      item.label(),
                      Text.list(GuessContext.names(offered)),
                      context.option("--value", offered.subList(0, 1)))
              + (offered.size() < 2
                  ? ""
                  : " If one is spend and another its outcome, give --spent and --value. If each"
                      + " column is an item, give "
                      + context.option("--items", offered)
                      + "."));
    }
    String names = Text.list(GuessContext.names(amounts));
    String instead = " To sum a column instead, give --value one of " + names + ".";
    context
        .draft()
        .tell(
            money || !possible.isEmpty(),
            "Each row counts 1." + (amounts.isEmpty() ? "" : instead));
  }
}
