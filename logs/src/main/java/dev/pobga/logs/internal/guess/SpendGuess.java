package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Text;
import java.util.Comparator;
import java.util.List;

/** Recognises a log of what was spent and what came back. */
final class SpendGuess {
  private SpendGuess() {}

  /** Chooses a long log's spend and outcome, and says whether it has them. */
  static boolean chooseLong(GuessContext survey, ColumnProfile item) {
    ColumnProfile spent = survey.chosen("spent");
    List<ColumnProfile> amounts = sums(survey);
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
              .min(Comparator.comparing(each -> each.words().contains("budget")))
              .orElse(null);
    }
    List<ColumnProfile> outcomes =
        amounts.stream()
            .filter(each -> !each.mentions(HeadingKind.SPEND, HeadingKind.COST))
            .toList();
    ColumnProfile outcome = survey.chosen("value");
    outcome = outcome != null ? outcome : GuessContext.best(outcomes, SpendGuess::worth);
    if (spent == null || outcome == null || survey.draft().isDeclined("log.value")) {
      return false;
    }
    survey.choose("spent", spent, "What was spent on the item.");
    survey.choose(
        "value", outcome, "What came back." + GuessContext.others("value", outcomes, outcome));
    survey.draft().guess("feedback", "rewards", "The log holds spend and outcomes by item.");
    return true;
  }

  /** Chooses a wide log's columns of spend and its one outcome, and says whether it has them. */
  static boolean chooseWide(GuessContext survey) {
    List<ColumnProfile> amounts = sums(survey);
    List<ColumnProfile> spends = spends(amounts);
    boolean spentGiven = survey.draft().has("log.spent");
    ColumnProfile outcome = survey.chosen("value");
    if (outcome == null) {
      outcome =
          GuessContext.best(
              amounts.stream()
                  .filter(
                      each ->
                          each.isOnly(HeadingKind.SALES, HeadingKind.CONVERSION, HeadingKind.SUM))
                  .filter(each -> worth(each) > 1 && !WideGuess.isRowTotal(each, amounts))
                  .toList(),
              SpendGuess::worth);
    }
    if (outcome == null || survey.draft().has("log.items") || (spends.size() < 2 && !spentGiven)) {
      return false;
    }
    survey.choose("value", outcome, "What all the spend brought back.");
    survey
        .draft()
        .guess(
            "log.spent",
            spends.stream().map(survey::reference).toList(),
            "These columns are headed as spend, or as media. --spent names others.");
    List<String> rest =
        survey.free().stream()
            .filter(c -> !spends.contains(c))
            .map(c -> c.column().name())
            .toList();
    if (!rest.isEmpty() && !spentGiven) {
      survey.draft().note("Left out as neither spend nor the outcome: " + Text.list(rest) + ".");
    }
    survey.draft().guess("feedback", "totals", "The log holds spend by item, and one outcome.");
    return true;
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

  private static List<ColumnProfile> sums(GuessContext survey) {
    return survey.amounts().stream().filter(each -> !each.mentions(HeadingKind.CONDITION)).toList();
  }

  private static int worth(ColumnProfile column) {
    if (column.mentions(HeadingKind.SALES, HeadingKind.CONVERSION)
        || column.words().contains("orders")) {
      return 2;
    }
    return column.words().contains("clicks") ? 1 : 0;
  }
}
