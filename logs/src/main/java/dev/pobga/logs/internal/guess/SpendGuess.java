package dev.pobga.logs.internal.guess;

import static dev.pobga.logs.internal.guess.GuessContext.without;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Recognises a log of what was spent and what came back. */
final class SpendGuess {
  private static final Pattern BUDGET =
      Pattern.compile(
          "(daily|day|campaign|adset|tages)?budget(amount|eur|usd|gbp)?|planned(spend|cost|budget)?");

  /** Columns that come to this many times their total are not just rounded. */
  private static final double OVERLAP = 1.05;

  private SpendGuess() {}

  /** Chooses a long log's spend and outcome, and says whether it has them. */
  static boolean chooseLong(GuessContext context, ColumnProfile item) {
    ColumnProfile spent = context.chosen("spent");
    List<ColumnProfile> amounts = sums(context);
    if (spent == null) {
      // A shop's costs and its customers' spending are no budget.
      boolean adverts =
          item.mentions(HeadingKind.CAMPAIGN)
              || (!item.isKnown()
                  && amounts.stream().anyMatch(c -> c.isOnly(HeadingKind.SPEND) && !isBudget(c)))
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
    boolean given = outcome != null;
    outcome = outcome != null ? outcome : GuessContext.best(outcomes, SpendGuess::valueScore);
    if (spent == null || outcome == null || context.draft().isDeclined("log.value")) {
      return false;
    }
    if (!given && outcomes.size() > 1 && valueScore(outcome) == 0) {
      throw context.question(
          "column %s is spend, but it is not clear which column is its outcome: %s. Name it, as in %s."
              .formatted(
                  spent.label(),
                  Text.list(GuessContext.names(outcomes)),
                  context.option("--value", List.of(outcome))));
    }
    context.choose("spent", spent, "What was spent on the item.");
    for (ColumnProfile each : amounts) {
      if (!each.equals(spent) && !each.equals(outcome) && isBudget(each) && fits(each, spent)) {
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
    List<ColumnProfile> spends = spends(sums(context));
    return !context.draft().has("log.spent")
        && spends.stream().filter(c -> c.mentions(HeadingKind.SPEND, HeadingKind.MEDIA)).count() > 1
        && !outcomes(context, spends).isEmpty();
  }

  /** The likeliest outcomes of a wide log's spend, which are several if no heading decides. */
  private static List<ColumnProfile> outcomes(GuessContext context, List<ColumnProfile> spends) {
    ColumnProfile given = context.chosen("value");
    List<ColumnProfile> amounts = sums(context);
    boolean sure =
        context.draft().has("log.spent")
            || spends.stream().allMatch(each -> each.mentions(HeadingKind.SPEND));
    Predicate<ColumnProfile> only =
        c ->
            c.isOnly(
                HeadingKind.SALES, HeadingKind.CONVERSION, HeadingKind.SUM, HeadingKind.TARGET);
    ToDoubleFunction<ColumnProfile> score = each -> valueScore(each) + (only.test(each) ? 2 : 0);
    List<ColumnProfile> likely =
        without(amounts, spends).stream()
            .filter(each -> valueScore(each) > 1 && !each.mentions(HeadingKind.SPEND))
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
    List<ColumnProfile> amounts = sums(context);
    boolean spentGiven = context.draft().has("log.spent");
    List<ColumnProfile> spends = spentGiven ? List.of() : spends(amounts);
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
      checkFamilies(context, amounts, spends);
      checkOverlap(context, amounts, spends);
      checkRest(context, without(amounts, outcomes), spends);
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
          if (spent.equals(spends(amounts))
              && spent.stream().allMatch(c -> c.mentions(HeadingKind.SPEND, HeadingKind.COST))
              && back.stream().allMatch(c -> valueScore(c) > 1 && !spent.contains(c))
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

  /** Asks where the columns come to more than their total, as spend by aim and by channel do. */
  private static void checkOverlap(
      GuessContext context, List<ColumnProfile> amounts, List<ColumnProfile> spends) {
    ColumnProfile total =
        GuessContext.best(
            amounts.stream()
                .filter(c -> c.isOnly(HeadingKind.SUM, HeadingKind.SPEND) && !isBudget(c))
                .filter(c -> c.mentions(HeadingKind.SUM) && c.mentions(HeadingKind.SPEND))
                .toList(),
            ColumnProfile::mean);
    if (total != null && sum(spends) > OVERLAP * total.mean()) {
      int cut =
          IntStream.range(1, spends.size())
              .boxed()
              .min(
                  Comparator.comparingDouble(
                      i -> Math.abs(sum(spends.subList(0, i)) - total.mean())))
              .orElse(0);
      throw context.question(
          "the columns of spend come to more than %s, so some count the same money twice. Name one set of them, as in %s or %s."
              .formatted(
                  total.label(),
                  context.option("--spent", spends.subList(cut, spends.size())),
                  context.option("--spent", spends.subList(0, cut))));
    }
  }

  private static double sum(List<ColumnProfile> columns) {
    return columns.stream().mapToDouble(ColumnProfile::mean).sum();
  }

  /** Asks where only some columns are named as media, and others look just like them. */
  private static void checkRest(
      GuessContext context, List<ColumnProfile> amounts, List<ColumnProfile> spends) {
    DoubleSummaryStatistics means =
        spends.stream().mapToDouble(ColumnProfile::mean).summaryStatistics();
    boolean marked =
        spends.stream().map(SpendGuess::suffix).distinct().filter(s -> !s.isEmpty()).count() == 1
            && spends.stream().noneMatch(each -> suffix(each).isEmpty());
    boolean headed = marked || spends.stream().anyMatch(c -> c.mentions(HeadingKind.SPEND));
    // Where headings mark the spend, an unmarked column is in doubt only if it stands among them.
    List<ColumnProfile> among =
        amounts.stream()
            .dropWhile(c -> !spends.contains(c))
            .takeWhile(c -> spends.contains(c) || !c.isKnown() || c.isOnly(HeadingKind.MEDIA))
            .filter(c -> spends.get(0).mentions(HeadingKind.SPEND, HeadingKind.COST))
            .toList();
    List<ColumnProfile> alike =
        without(amounts, spends).stream()
            .filter(c -> c.within(0, Double.MAX_VALUE) && !WideGuess.isSubtotal(c, amounts))
            .filter(
                c ->
                    c.isOnly(HeadingKind.MEDIA)
                        || (!c.isKnown()
                            && (!headed || among.contains(c))
                            && c.mean() < 10 * means.getMax()
                            && 10 * c.mean() > means.getMin()))
            .toList();
    if (!alike.isEmpty()) {
      throw context.question(
          "it is not clear whether %s are spend too. If so, give %s, and if not, %s."
              .formatted(
                  Text.list(GuessContext.names(alike)),
                  context.option("--spent", RowKey.with(spends, alike)),
                  context.option("--spent", spends)));
    }
  }

  /** Asks where each medium has several columns, and no heading says which is its spend. */
  private static void checkFamilies(
      GuessContext context, List<ColumnProfile> amounts, List<ColumnProfile> spends) {
    for (boolean suffix : new boolean[] {true, false}) {
      List<List<ColumnProfile>> kinds =
          WideCheck.families(amounts, suffix).stream()
              .filter(family -> !HeadingKind.isKnown(WideCheck.marker(family.get(0), suffix)))
              .filter(family -> family.stream().anyMatch(spends::contains))
              .toList();
      if (kinds.size() > 1 && !spends.get(0).mentions(HeadingKind.SPEND, HeadingKind.COST)) {
        throw context.question(
            "each medium has several columns, and no heading says which is its spend. Give "
                + kinds.stream()
                    .map(k -> context.option("--spent", k))
                    .collect(Collectors.joining(" or "))
                + ".");
      }
    }
  }

  /** Whether the heading is that of a round's budget, and not of what is left or is hoped for. */
  private static boolean isBudget(ColumnProfile column) {
    return BUDGET.matcher(String.join("", column.words())).matches();
  }

  /** The channels: what is headed as spend or is summed with it, but no sum of others. */
  private static List<ColumnProfile> spends(List<ColumnProfile> amounts) {
    List<ColumnProfile> headed = headedSpends(amounts);
    Set<ColumnProfile> channels = new HashSet<>(headed);
    Set<ColumnProfile> totals = new HashSet<>();
    for (ColumnProfile each : headed.isEmpty() ? headed : amounts) {
      List<ColumnProfile> parts = WideGuess.partsOf(each, amounts);
      if (valueScore(each) == 0 && !Collections.disjoint(parts, headed)) {
        totals.add(each);
        // A total of costs may well hold those of goods and of shipping.
        parts.stream()
            .filter(
                c ->
                    c.isOnly(HeadingKind.MEDIA)
                        || (!c.isKnown() && !each.mentions(HeadingKind.COST)))
            .forEach(channels::add);
      } else if (headed.contains(each) && WideGuess.isSubtotal(each, headed)) {
        totals.add(each);
      }
    }
    return amounts.stream().filter(c -> channels.contains(c) && !totals.contains(c)).toList();
  }

  private static List<ColumnProfile> headedSpends(List<ColumnProfile> amounts) {
    List<ColumnProfile> parts =
        amounts.stream()
            .filter(c -> !c.mentions(HeadingKind.SUM) && !isBudget(c))
            // As in "Revenue net of spend".
            .filter(
                c ->
                    !c.mentions(HeadingKind.SALES)
                        || c.words().stream().noneMatch(w -> w.matches("net|less|minus|after")))
            .toList();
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
        return parts.stream().filter(c -> suffix(c).equals(suffix(one))).toList();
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
        .filter(
            each ->
                !each.isFlag()
                    || valueScore(each) > 0
                    || each.mentions(HeadingKind.SPEND, HeadingKind.COST))
        .toList();
  }

  /** Money comes before a count of conversions, and that before clicks. */
  private static double valueScore(ColumnProfile column) {
    if (column.mentions(HeadingKind.SALES, HeadingKind.CONVERSION)
        || column.isOnly(HeadingKind.TARGET)
        || column.words().contains("orders")) {
      return column.words().stream().anyMatch(w -> w.matches("value|wert|valeur|valore?"))
          ? 3
          : column.mentions(HeadingKind.SALES) ? 2.5 : 2;
    }
    return column.words().stream().anyMatch(word -> word.matches("[ck]licks|clics")) ? 1 : 0;
  }
}
