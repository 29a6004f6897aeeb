package dev.pobga.logs.internal.guess;

import static dev.pobga.logs.internal.guess.GuessContext.without;

import dev.pobga.core.internal.Text;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Asks the user where a wide log's columns of spend are in doubt. */
final class SpendCheck {
  /** Columns that come to this many times their total are not just rounded. */
  private static final double OVERLAP = 1.05;

  private SpendCheck() {}

  /** Asks where each medium has several columns, and no heading says which is its spend. */
  static void checkFamilies(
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

  /** Asks where the columns come to more than their total, as spend by aim and by channel do. */
  static void checkOverlap(
      GuessContext context, List<ColumnProfile> amounts, List<ColumnProfile> spends) {
    ColumnProfile total =
        GuessContext.best(
            amounts.stream()
                .filter(
                    c -> c.isOnly(HeadingKind.SUM, HeadingKind.SPEND) && !SpendColumns.isBudget(c))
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
  static void checkRest(
      GuessContext context, List<ColumnProfile> amounts, List<ColumnProfile> spends) {
    DoubleSummaryStatistics means =
        spends.stream().mapToDouble(ColumnProfile::mean).summaryStatistics();
    boolean marked =
        spends.stream().map(SpendColumns::suffix).distinct().filter(s -> !s.isEmpty()).count() == 1
            && spends.stream().noneMatch(each -> SpendColumns.suffix(each).isEmpty());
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
}
