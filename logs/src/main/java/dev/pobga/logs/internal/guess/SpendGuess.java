package dev.pobga.logs.internal.guess;

import static dev.pobga.logs.internal.guess.GuessContext.without;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Recognises a log of what was spent and what came back. */
final class SpendGuess {

  private SpendGuess() {}

  /** Chooses a long log's spend and outcome, and says whether it has them. */
  static boolean chooseLong(GuessContext context, ColumnProfile item) {
    ColumnProfile spent = context.chosen("spent");
    List<ColumnProfile> amounts = SpendColumns.sums(context);
    if (spent == null) {
      // A shop's costs and its customers' spending are no budget.
      boolean adverts =
          item.mentions(HeadingKind.CAMPAIGN)
              || (!item.isKnown()
                  && amounts.stream()
                      .anyMatch(c -> c.isOnly(HeadingKind.SPEND) && !SpendColumns.isBudget(c)))
              || amounts.stream()
                  .anyMatch(each -> each.mentions(HeadingKind.TRAFFIC, HeadingKind.CONVERSION));
      spent =
          amounts.stream()
              .filter(each -> adverts && each.mentions(HeadingKind.SPEND, HeadingKind.COST))
              .filter(each -> !each.mentions(HeadingKind.CONVERSION, HeadingKind.TRAFFIC))
              .min(
                  Comparator.comparing(
                      each -> SpendColumns.isBudget(each) || each.words().contains("budget")))
              .orElse(null);
    }
    List<ColumnProfile> outcomes =
        amounts.stream()
            .filter(
                each ->
                    !each.mentions(HeadingKind.SPEND, HeadingKind.COST)
                        && !SpendColumns.isBudget(each))
            .toList();
    ColumnProfile outcome = context.chosen("value");
    boolean given = outcome != null;
    outcome = outcome != null ? outcome : GuessContext.best(outcomes, SpendColumns::valueScore);
    if (spent == null || outcome == null || context.draft().isDeclined("log.value")) {
      return false;
    }
    if (!given && outcomes.size() > 1 && SpendColumns.valueScore(outcome) == 0) {
      throw context.question(
          "column %s is spend, but it is not clear which column is its outcome: %s. Name it, as in %s."
              .formatted(
                  spent.label(),
                  Text.list(GuessContext.names(outcomes)),
                  context.option("--value", List.of(outcome))));
    }
    context.choose("spent", spent, "What was spent on the item.");
    for (ColumnProfile each : amounts) {
      if (!each.equals(spent)
          && !each.equals(outcome)
          && SpendColumns.isBudget(each)
          && fits(each, spent)) {
        context.choose("planned", each, "The budget that was set, of which that was spent.");
      }
    }
    String others = GuessContext.others("value", outcomes, outcome);
    context.choose("value", outcome, "What came back." + others);
    if (!given && !others.isEmpty()) {
      context.draft().tell(false, "The outcome is " + outcome.label() + "." + others);
    }
    context.guess("feedback", "rewards", "The log holds spend and outcomes by item.");
    return true;
  }

  /** A budget for another span than the row's, or for several rows at once, is far from spent. */
  private static boolean fits(ColumnProfile budget, ColumnProfile spent) {
    double[] shares =
        IntStream.range(0, budget.cells().size())
            .filter(row -> budget.number(row) > 0 && spent.number(row) > 0)
            .mapToDouble(row -> spent.number(row) / budget.number(row))
            .sorted()
            .toArray();
    double median = shares.length == 0 ? 1 : shares[shares.length / 2];
    return budget.all(Cells::isNumber) && median > 0.1 && median < 2;
  }

  /** Whether the table has a column of spend for each of several items, and an outcome. */
  static boolean isWide(GuessContext context) {
    List<ColumnProfile> spends = SpendColumns.spends(SpendColumns.sums(context));
    return !context.draft().has("log.spent")
        && spends.stream().filter(c -> c.mentions(HeadingKind.SPEND, HeadingKind.MEDIA)).count() > 1
        && !outcomes(context, spends).isEmpty();
  }

  /** The likeliest outcomes of a wide log's spend, which are several if no heading decides. */
  private static List<ColumnProfile> outcomes(GuessContext context, List<ColumnProfile> spends) {
    ColumnProfile given = context.chosen("value");
    List<ColumnProfile> amounts = SpendColumns.sums(context);
    boolean sure =
        context.draft().has("log.spent")
            || spends.stream().allMatch(each -> each.mentions(HeadingKind.SPEND));
    Predicate<ColumnProfile> only =
        c ->
            c.isOnly(
                HeadingKind.SALES, HeadingKind.CONVERSION, HeadingKind.SUM, HeadingKind.TARGET);
    ToDoubleFunction<ColumnProfile> score =
        each -> SpendColumns.valueScore(each) + (only.test(each) ? 2 : 0);
    List<ColumnProfile> likely =
        without(amounts, spends).stream()
            .filter(each -> SpendColumns.valueScore(each) > 1 && !each.mentions(HeadingKind.SPEND))
            .filter(each -> only.test(each) || (sure && !each.mentions(HeadingKind.MEDIA)))
            .filter(each -> !WideGuess.isRowTotal(each, amounts))
            .toList();
    double best = likely.stream().mapToDouble(score).max().orElse(0);
    return given != null
        ? List.of(given)
        : likely.stream().filter(each -> score.applyAsDouble(each) == best).toList();
  }

  /** Chooses a wide log's columns of spend and its outcomes, and says whether it has them. */
  static boolean chooseWide(GuessContext context) {
    List<ColumnProfile> amounts = SpendColumns.sums(context);
    boolean spentGiven = context.draft().has("log.spent");
    List<ColumnProfile> spends = spentGiven ? List.of() : SpendColumns.spends(amounts);
    if (spentGiven && context.draft().has("log.items")) {
      context.guess("feedback", "rewards", "The log holds spend and outcomes by item.");
      return true;
    }
    if (!spentGiven && !context.draft().has("log.items") && chooseRewards(context, amounts)) {
      return true;
    }
    List<ColumnProfile> outcomes = outcomes(context, spends);
    if (outcomes.isEmpty()
        || context.draft().has("log.items")
        || (spends.size() < 2 && !spentGiven)) {
      return false;
    }
    ColumnProfile outcome = outcomes.get(0);
    if (outcomes.size() > 1) {
      throw context.question(
          "several columns may be the outcome of all the spend: %s. Name it, as in %s."
              .formatted(
                  Text.list(GuessContext.names(outcomes)),
                  context.option(
                      "--value",
                      List.of(
                          Collections.max(
                              outcomes, Comparator.comparingDouble(ColumnProfile::mean))))));
    }
    if (!spentGiven) {
      SpendCheck.checkFamilies(context, amounts, spends);
      SpendCheck.checkOverlap(context, amounts, spends);
      SpendCheck.checkRest(context, without(amounts, outcomes), spends);
    }
    context.choose("value", outcome, "What all the spend brought back.");
    context.guess(
        "log.spent",
        spends.stream().map(context::reference).toList(),
        "These columns are headed as spend, or as media. --spent names others.");
    List<String> rest =
        GuessContext.names(context.free()).stream().filter(name -> !name.isEmpty()).toList();
    if (!rest.isEmpty() && !spentGiven) {
      context
          .draft()
          .tell(
              false,
              "Left out as neither spend nor the outcome: "
                  + Text.list(rest)
                  + ". --spent and --value name other columns.");
    }
    context.guess("feedback", "totals", "The log holds spend by item, and one outcome.");
    return true;
  }

  /** Pairs columns such as tv_spend and tv_revenue, and says whether every item has both. */
  private static boolean chooseRewards(GuessContext context, List<ColumnProfile> amounts) {
    for (boolean suffix : new boolean[] {true, false}) {
      List<List<ColumnProfile>> families = WideCheck.families(amounts, suffix);
      for (List<ColumnProfile> spent : families) {
        for (List<ColumnProfile> back : families) {
          List<List<String>> stems = spent.stream().map(c -> WideCheck.stem(c, suffix)).toList();
          if (spent.equals(SpendColumns.spends(amounts))
              && spent.stream().allMatch(c -> c.mentions(HeadingKind.SPEND, HeadingKind.COST))
              && back.stream().allMatch(c -> SpendColumns.valueScore(c) > 1 && !spent.contains(c))
              && stems.equals(back.stream().map(c -> WideCheck.stem(c, suffix)).toList())
              && !context.draft().has("log.value")) {
            context.guess(
                "items",
                stems.stream().map(s -> String.join("_", s)).toList(),
                "Each has two columns.");
            context.guess(
                "log.items", back.stream().map(context::reference).toList(), "What came back.");
            context.guess(
                "log.spent", spent.stream().map(context::reference).toList(), "What was spent.");
            context.guess("feedback", "rewards", "The log holds spend and outcomes by item.");
            return true;
          }
        }
      }
    }
    return false;
  }
}
