package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.guess.ColumnProfile.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Finds, among the columns that are left, those that were known before their round. */
final class OutlookGuess {
  private static final int MOST_FEATURES = 20;
  private static final int MOST_EFFECTS = 12_000;
  private static final int MOST_NAME_CHARS = 64;

  /** A column that follows the outcome this closely was worked out from it. */
  private static final double COPY = 0.97;

  private final GuessContext context;
  private final List<ColumnProfile> round = new ArrayList<>();
  private final List<ColumnProfile> spare;
  private final List<ColumnProfile> outcomes;

  /** Takes a context whose other columns have their roles. */
  OutlookGuess(GuessContext context) {
    this.context = context;
    outcomes = context.outcomes();
    ColumnProfile when = context.roundColumn();
    if (when != null) {
      round.add(when);
    }
    spare =
        context.free().stream()
            .filter(each -> each.distinct() > 1 || each.mentions(HeadingKind.PLANNED))
            .filter(each -> !each.isId() && !each.isCalendar())
            .filter(each -> each.isFlag() || (each.is(Kind.NUMBER) && !TimeGuess.holdsDates(each)))
            .filter(each -> context.isNamed(each) && !round.isEmpty())
            .toList();
  }

  /** Sets the column of each round's total, and says whether there is one. */
  boolean chooseTotal() {
    SpecDraft draft = context.draft();
    for (ColumnProfile each : spare) {
      if (each.isOnly(HeadingKind.SUPPLY, HeadingKind.SUM)
          && each.mentions(HeadingKind.SUPPLY)
          && each.within(0, Double.MAX_VALUE)
          && !each.isFlag()
          && agrees(round, each)
          && !draft.has("log.total")) {
        context.choose("total", each, "What there was to split in each round. Or --supply none.");
        return draft.has("log.total");
      }
    }
    return false;
  }

  /** Sets the features that are safe, offers the others, and says whether it set any. */
  boolean chooseFeatures(int items) {
    SpecDraft draft = context.draft();
    if (!draft.has("forecast") || draft.has("log.features") || draft.isDeclined("log.features")) {
      return false;
    }
    ColumnProfile item = context.chosen("item");
    List<ColumnProfile> cell = item == null ? round : RowKey.with(round, List.of(item));
    List<ColumnProfile> usable =
        spare.stream()
            .filter(each -> !each.equals(context.chosen("total")) && !isOutcome(each))
            .filter(each -> each.column().name().length() <= MOST_NAME_CHARS && agrees(cell, each))
            .filter(
                each ->
                    item == null || each.distinct() == 1 || !RowKey.determines(List.of(item), each))
            .toList();
    List<ColumnProfile> safe =
        usable.stream()
            .filter(each -> each.isFlag() || each.mentions(HeadingKind.WEATHER))
            .limit(Math.min(MOST_FEATURES, MOST_EFFECTS / items))
            .toList();
    List<ColumnProfile> others =
        usable.stream()
            .filter(each -> !safe.contains(each))
            .filter(each -> each.mentions(HeadingKind.CONDITION) || !each.isKnown())
            .toList();
    if (!others.isEmpty()) {
      draft.note(
          "Not used: %s. Name those that are known before their round in --features, or a column of each round's total in --supply."
              .formatted(Text.list(GuessContext.names(others))));
    }
    if (!safe.isEmpty()) {
      draft.guess(
          "log.features",
          GuessContext.names(safe),
          "The forecast learns their effect. Keep only those that you know, or have a forecast of,"
              + " before their round.");
    }
    return !safe.isEmpty();
  }

  private static boolean agrees(List<ColumnProfile> key, ColumnProfile column) {
    return RowKey.count(RowKey.with(key, List.of(column))) == RowKey.count(key);
  }

  /** Whether the column tells how its round went, by its heading or by its values. */
  private boolean isOutcome(ColumnProfile column) {
    List<ColumnProfile> row = new ArrayList<>(RowKey.with(outcomes, List.of(column)));
    row.sort(Comparator.comparingInt(each -> each.column().index()));
    if (column.mentions(HeadingKind.AFTERWARDS)
        || WideGuess.isSubtotal(column, row)
        || (!column.isFlag()
            && outcomes.stream().anyMatch(each -> Math.abs(column.correlation(each)) > COPY))) {
      return true;
    }
    if (column.mentions(HeadingKind.PLANNED, HeadingKind.WEATHER)) {
      return false;
    }
    return ValueGuess.score(column) > 0
        || column.mentions(HeadingKind.CONVERSION, HeadingKind.TRAFFIC, HeadingKind.SPEND)
        || (column.isFlag() && outcomes.stream().anyMatch(each -> splits(column, each)));
  }

  private static boolean splits(ColumnProfile flag, ColumnProfile amount) {
    DoubleSummaryStatistics[] sides = {
      new DoubleSummaryStatistics(), new DoubleSummaryStatistics()
    };
    IntStream.range(0, flag.cells().size())
        .forEach(row -> sides[flag.code(row) == flag.code(0) ? 0 : 1].accept(amount.number(row)));
    // One or two marked rows may well be the highest by chance.
    return Math.min(sides[0].getCount(), sides[1].getCount()) > 2
        && (sides[0].getMax() < sides[1].getMin() || sides[1].getMax() < sides[0].getMin());
  }
}
