package dev.pobga.spec.internal;

import dev.pobga.core.internal.Text;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Mistakes in a set's CSV file that would otherwise be read as another set. */
final class SetRows {
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum):?");

  private SetRows() {}

  static void check(List<Node> rows) {
    refuseLookalikes(rows, "row");
    refuseLookalikes(rows, "column");
    refuseLookalikes(rows, "from", "to");
    refuseTotals(rows);
  }

  /** "North" and "north" would be two places, each with its own limit. */
  private static void refuseLookalikes(List<Node> rows, String... keys) {
    Map<String, Node> first = new HashMap<>();
    for (Node row : rows) {
      for (String key : keys) {
        Node cell = row.get(key);
        Node earlier = cell.isGiven() ? first.putIfAbsent(Spelling.loose(cell.text()), cell) : null;
        if (earlier != null && !earlier.text().equals(cell.text())) {
          throw cell.error(
              "%s is nearly %s on line %d. Spell them alike, or tell them further apart."
                  .formatted(Text.quote(cell.text()), Text.quote(earlier.text()), earlier.line()));
        }
      }
    }
  }

  /** A constraint may well be called "total", but not with the sums of the weights above it. */
  private static void refuseTotals(List<Node> rows) {
    Node last = rows.get(rows.size() - 1);
    Set<String> items = last.get("weights").map().keySet();
    if (rows.size() > 2
        && last.get("name").value() instanceof String name
        && TOTAL.matcher(name).matches()
        && !items.isEmpty()
        && items.stream().allMatch(item -> isSum(rows, item))) {
      throw last.error(
          "this row holds the sums of those above. Remove it, or give it another name.");
    }
  }

  private static boolean isSum(List<Node> rows, String item) {
    double[] weights =
        rows.stream()
            .map(row -> row.get("weights").get(item))
            .mapToDouble(weight -> weight.isGiven() ? weight.signed() : 0)
            .toArray();
    double last = weights[weights.length - 1];
    return Math.abs(Arrays.stream(weights).sum() - 2 * last) <= 1e-6 * Math.abs(last);
  }
}
