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

  private final GuessContext survey;
  private final @Nullable ColumnProfile when;
  private final TimeSpacing rhythm;
  private final boolean timesRepeat;

  LongGuess(GuessContext survey, TimeSpacing rhythm) {
    this.survey = survey;
    this.rhythm = rhythm;
    when = survey.chosen(survey.draft().has("log.time") ? "time" : "round");
    timesRepeat =
        when != null
            && (when.uniqueShareWith(when) < 0.9 || when.distinct() < 0.8 * when.cells().size());
  }

  /** How well a heading suits a column of items: above 0 if it says so, below if it denies it. */
  static int fitness(ColumnProfile column) {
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
    ColumnProfile item = survey.chosen("item");
    if (item == null) {
      List<ColumnProfile> names = survey.free().stream().filter(this::mayNameItems).toList();
      item = GuessContext.best(names, this::score);
      if (item == null || survey.draft().has("log.items") || !isLong(item)) {
        return false;
      }
      List<ColumnProfile> likely = names.stream().filter(each -> fitness(each) >= 0).toList();
      survey.choose(
          "item", item, "Each row names its item." + GuessContext.others("item", likely, item));
    }
    if (SpendGuess.chooseLong(survey, item)) {
      if (!rhythm.steady()) {
        rhythm.choosePeriod(survey.draft());
      }
      return true;
    }
    if (when == null) {
      throw survey
          .table()
          .mistake(
              "column %s seems to name items, but no column holds dates. Say which rows make a round"
                      .formatted(item.label())
                  + " with --time or --round, or name a column for each item with --items.");
    }
    boolean single = !rhythm.steady() || !timesRepeat || !isKey(item);
    chooseValue(single);
    if (single && survey.draft().has("log.time")) {
      rhythm.choosePeriod(survey.draft());
    }
    return true;
  }

  private boolean mayNameItems(ColumnProfile column) {
    if (column.isCalendar()
        || column.filledShare() < 0.5
        || (isCrowded(column) && fitness(column) <= 0)) {
      return false;
    }
    if (column.is(Kind.TEXT)) {
      return !column.mostly(WHEN.asMatchPredicate())
          && !column.all(cell -> PeriodName.of(cell) != null && !cell.matches("(?i)[qw]\\d+"))
          && (column.distinct() > 1 || fitness(column) > 0);
    }
    boolean headed =
        fitness(column) > 0
            && !column.mentions(
                HeadingKind.QUANTITY, HeadingKind.SALES, HeadingKind.SUM, HeadingKind.COST)
            && (column.isId()
                || column.isOnly(HeadingKind.PRODUCT, HeadingKind.PLACE, HeadingKind.CAMPAIGN))
            && column.words().stream().noneMatch(word -> word.matches("\\d+"));
    return column.isWhole() && (headed || repeatsEachPeriod(column));
  }

  /** Whether the same few numbers come round once in each period, as ids do and amounts do not. */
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
    return fitness(column)
        + (timesRepeat && rhythm.steady() && isKey(column) ? 1.5 : 0)
        + (column.is(Kind.TEXT) ? 0.25 : 0)
        - (column.filledShare() < 0.9 ? 0.5 : 0)
        - (once || isCrowded(column) ? 5 : 0)
        - (column.distinct() == 1 ? 4 : 0);
  }

  private static boolean isCrowded(ColumnProfile column) {
    return column.distinct() > Limits.MAX_ITEMS;
  }

  private boolean isKey(ColumnProfile column) {
    return when != null && column.uniqueShareWith(when) >= NEARLY_ALL;
  }

  /** Whether the rows are about this column's items, rather than about several columns' at once. */
  private boolean isLong(ColumnProfile item) {
    List<ColumnProfile> amounts =
        survey.amounts().stream().filter(each -> !each.equals(item)).toList();
    boolean measures =
        amounts.stream()
            .filter(each -> !Cells.isTotal(each.column().name()))
            .anyMatch(
                each -> worth(each) > 0 || each.mentions(HeadingKind.SPEND, HeadingKind.TRAFFIC));
    if (survey.draft().has("log.value")) {
      return !(survey.draft().get("log.spent") instanceof List);
    }
    if (amounts.isEmpty()) {
      return true;
    }
    if (item.distinct() == 1 && amounts.size() > 1) {
      return amounts.stream().anyMatch(each -> each.mentions(HeadingKind.SPEND, HeadingKind.COST));
    }
    if (when == null) {
      return fitness(item) > 0 && measures;
    }
    if (!rhythm.steady()) {
      return amounts.size() == 1 || measures || fitness(item) >= (amounts.size() < 4 ? 0 : 1);
    }
    if (timesRepeat) {
      return amounts.size() < 3 || measures || item.mentions(HeadingKind.PRODUCT) || !isKey(item);
    }
    return (fitness(item) > 0 && measures) || (fitness(item) >= 0 && amounts.size() == 1);
  }

  /** Chooses the amount. A single sale has many numbers, so one counts only by its heading. */
  private void chooseValue(boolean single) {
    List<ColumnProfile> amounts = survey.amounts();
    ColumnProfile value = GuessContext.best(amounts, LongGuess::worth);
    if (survey.draft().has("log.value")) {
      return;
    }
    if (value != null && worth(value) >= (single && amounts.size() > 1 ? 2 : 0)) {
      survey.choose(
          "value", value, "How much of the item." + GuessContext.others("value", amounts, value));
    } else {
      List<String> names = amounts.stream().map(each -> each.column().name()).toList();
      survey
          .draft()
          .note(
              "Each row counts 1."
                  + (names.isEmpty()
                      ? ""
                      : " To sum a column instead, give --value one of " + Text.list(names) + "."));
    }
  }

  private static int worth(ColumnProfile column) {
    if (column.mentions(HeadingKind.CONDITION, HeadingKind.COST, HeadingKind.RATING)) {
      return -1;
    }
    if (column.mentions(HeadingKind.QUANTITY)) {
      return column.isOnly(HeadingKind.QUANTITY) && !column.words().contains("value") ? 4 : 3;
    }
    return column.mentions(HeadingKind.SALES) ? 2 : column.mentions(HeadingKind.SUM) ? 1 : 0;
  }
}
