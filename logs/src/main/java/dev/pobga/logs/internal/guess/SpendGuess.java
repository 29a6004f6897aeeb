package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Text;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** Recognises a log of what was spent and what came back. */
final class SpendGuess {
  private static final Pattern BUDGET =
      Pattern.compile(
          "(daily|day|campaign|adset|tages)?budget(amount|eur|usd|gbp)?|planned(spend|cost|budget)?");

  private SpendGuess() {}

  /** Chooses a long log's spend and outcome, and says whether it has them. */
  static boolean chooseLong(GuessContext context, ColumnProfile item) {
    ColumnProfile spent = context.chosen("spent");
    List<ColumnProfile> amounts = sums(context);
    if (spent == null) {
      // A shop's costs and its customers' spending are no budget.
      boolean adverts =
          item.mentions(HeadingKind.CAMPAIGN)
              || amounts.stream()
                  .anyMatch(each -> each.mentions(HeadingKind.TRAFFIC, HeadingKind.CONVERSION));
      spent =
          amounts.stream()
              .filter(each -> adverts && each.mentions(HeadingKind.SPEND, HeadingKind.COST))
              .filter(each -> !each.mentions(HeadingKind.CONVERSION, HeadingKind.TRAFFIC))
              .min(Comparator.comparing(each -> isBudget(each) || each.words().contains("budget")))
              .orElse(null);
    }
    List<ColumnProfile> outcomes =
        amounts.stream()
            .filter(each -> !each.mentions(HeadingKind.SPEND, HeadingKind.COST) && !isBudget(each))
            .toList();
    ColumnProfile outcome = context.chosen("value");
    outcome = outcome != null ? outcome : GuessContext.best(outcomes, SpendGuess::valueScore);
    if (spent == null || outcome == null || context.draft().isDeclined("log.value")) {
      return false;
    }
    context.choose("spent", spent, "What was spent on the item.");
    for (ColumnProfile each : amounts) {
      if (!each.equals(spent) && !each.equals(outcome) && isBudget(each)) {
        context.choose("planned", each, "The budget that was set, of which that was spent.");
      }
    }
    context.choose(
        "value", outcome, "What came back." + GuessContext.others("value", outcomes, outcome));
    context.guess("feedback", "rewards", "The log holds spend and outcomes by item.");
    return true;
  }

  /** Chooses a wide log's columns of spend and its one outcome, and says whether it has them. */
  static boolean chooseWide(GuessContext context) {
    List<ColumnProfile> amounts = sums(context);
    List<ColumnProfile> spends = spends(amounts);
    boolean spentGiven = context.draft().has("log.spent");
    ColumnProfile outcome = context.chosen("value");
    if (outcome == null) {
      outcome =
          GuessContext.best(
              amounts.stream()
                  .filter(
                      each ->
                          each.isOnly(HeadingKind.SALES, HeadingKind.CONVERSION, HeadingKind.SUM))
                  .filter(each -> valueScore(each) > 1 && !WideGuess.isRowTotal(each, amounts))
                  .toList(),
              SpendGuess::valueScore);
    }
    if (outcome == null || context.draft().has("log.items") || (spends.size() < 2 && !spentGiven)) {
      return false;
    }
    context.choose("value", outcome, "What all the spend brought back.");
    context.guess(
        "log.spent",
        spends.stream().map(context::reference).toList(),
        "These columns are headed as spend, or as media. --spent names others.");
    List<String> rest =
        GuessContext.names(context.free().stream().filter(c -> !spends.contains(c)).toList());
    if (!rest.isEmpty() && !spentGiven) {
      context.draft().note("Left out as neither spend nor the outcome: " + Text.list(rest) + ".");
    }
    context.guess("feedback", "totals", "The log holds spend by item, and one outcome.");
    return true;
  }

  /** Whether the heading is that of a round's budget, and not of what is left or is hoped for. */
  private static boolean isBudget(ColumnProfile column) {
    return BUDGET.matcher(String.join("", column.words())).matches();
  }

  private static List<ColumnProfile> spends(List<ColumnProfile> amounts) {
    List<ColumnProfile> parts =
        amounts.stream().filter(each -> !each.mentions(HeadingKind.SUM)).toList();
    List<ColumnProfile> named =
        parts.stream().filter(c -> c.mentions(HeadingKind.SPEND, HeadingKind.COST)).toList();
    if (named.size() > 1) {
      return named;
    }
    List<ColumnProfile> media =
        parts.stream()
            .filter(c -> c.mentions(HeadingKind.MEDIA) && !c.mentions(HeadingKind.TRAFFIC))
            .toList();
    // Where most share a suffix, it marks their unit, and the rest are in another.
    for (ColumnProfile one : media) {
      List<ColumnProfile> alike =
          media.stream().filter(c -> suffix(c).equals(suffix(one))).toList();
      if (!suffix(one).isEmpty() && 2 * alike.size() > media.size()) {
        return alike;
      }
    }
    return media;
  }

  private static String suffix(ColumnProfile column) {
    return column.words().size() < 2 ? "" : column.words().get(column.words().size() - 1);
  }

  private static List<ColumnProfile> sums(GuessContext context) {
    return context.amounts().stream()
        .filter(each -> !each.mentions(HeadingKind.CONDITION))
        .toList();
  }

  private static int valueScore(ColumnProfile column) {
    if (column.mentions(HeadingKind.SALES, HeadingKind.CONVERSION)
        || column.words().contains("orders")) {
      return 2;
    }
    return column.words().contains("clicks") ? 1 : 0;
  }
}
