package dev.pobga.logs.internal.guess;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells the columns of spend from those of budgets and outcomes, mostly by their headings. */
final class SpendColumns {
  private static final Pattern BUDGET =
      Pattern.compile(
          "(daily|day|campaign|adset|tages)?budget(amount|eur|usd|gbp)?|planned(spend|cost|budget)?");

  private SpendColumns() {}

  /** The columns whose numbers can be added up, as those of conditions and most flags cannot. */
  static List<ColumnProfile> sums(GuessContext context) {
    return context.amounts().stream()
        .filter(each -> !each.mentions(HeadingKind.CONDITION))
        .filter(
            each ->
                !each.isFlag()
                    || valueScore(each) > 0
                    || each.mentions(HeadingKind.SPEND, HeadingKind.COST))
        .toList();
  }

  /** The channels: what is headed as spend or is summed with it, but no sum of others. */
  static List<ColumnProfile> spends(List<ColumnProfile> amounts) {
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

  /** Whether the heading is that of a round's budget, and not of what is left or is hoped for. */
  static boolean isBudget(ColumnProfile column) {
    return BUDGET.matcher(String.join("", column.words())).matches();
  }

  /** The last word of a heading that has several, or else nothing. */
  static String suffix(ColumnProfile column) {
    return column.words().size() < 2 ? "" : column.words().get(column.words().size() - 1);
  }

  /** Money comes before a count of conversions, and that before clicks. */
  static double valueScore(ColumnProfile column) {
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
