package dev.pobga.logs.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.Transfer;
import dev.pobga.spec.internal.json.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/** One learner's rows of one round that it has yet to be sent, summed by item. */
final class RoundSums {
  static final int VALUE = 0;
  static final int SPENT = 1;
  static final int PLANNED = 2;
  private static final int FIGURES = 3;

  /**
   * Each item's sums, which are NaN while blank, and then their rounding errors. A file's sums are
   * compensated in the same way, so that the order of the rows barely counts.
   */
  private final Map<String, double[]> byItem = new HashMap<>();

  private long reported = Long.MIN_VALUE;

  /** Adds a row's figures, or puts them in place of those that were reported no later. */
  void add(SourceRow row, boolean replaces) {
    for (SourceRow.Figures figures : row.figures()) {
      double[] sums = byItem.computeIfAbsent(figures.item(), none -> blank());
      if (replaces) {
        if (row.reported() < sums[2 * FIGURES]) {
          continue;
        }
        Vectors.copy(blank(), sums);
        sums[2 * FIGURES] = (double) row.reported();
      }
      add(sums, VALUE, figures.value());
      add(sums, SPENT, figures.spent());
      add(sums, PLANNED, figures.planned());
    }
    reported = Math.max(reported, row.reported());
  }

  /** The last number is when the item's figures were reported, where reports replace each other. */
  private static double[] blank() {
    return new double[] {Double.NaN, Double.NaN, Double.NaN, 0, 0, 0, 0};
  }

  private static void add(double[] sums, int figure, double amount) {
    if (!Double.isNaN(amount)) {
      double before = Double.isNaN(sums[figure]) ? 0 : sums[figure];
      double sum = before + amount;
      sums[FIGURES + figure] +=
          Math.abs(before) >= Math.abs(amount) ? (before - sum) + amount : (amount - sum) + before;
      sums[figure] = sum;
    }
  }

  /** The items that have a row. */
  Set<String> items() {
    return byItem.keySet();
  }

  int size() {
    return byItem.size();
  }

  long reported() {
    return reported;
  }

  /** One of an item's sums, or NaN if no row gave it. */
  double get(String item, int figure) {
    double[] sums = byItem.get(item);
    return sums == null ? Double.NaN : sums[figure] + sums[FIGURES + figure];
  }

  /** Takes out the items that pass a test, and returns their sums. */
  RoundSums remove(Predicate<String> test) {
    RoundSums removed = new RoundSums();
    removed.reported = reported;
    byItem.keySet().stream()
        .filter(test)
        .toList()
        .forEach(item -> removed.byItem.put(item, requireNonNull(byItem.remove(item))));
    return removed;
  }

  /** The figures as JSON, for the record that says why they were not used. */
  byte[] toJson() {
    Map<String, Object> items = new TreeMap<>();
    for (String item : items()) {
      items.put(
          item,
          Json.object(
              "value", get(item, VALUE), "spent", get(item, SPENT), "planned", get(item, PLANNED)));
    }
    return Json.write(items).getBytes(UTF_8);
  }

  void transfer(Transfer io) {
    reported = io.whole(reported);
    for (String item : io.texts(List.copyOf(byItem.keySet()))) {
      io.numbers(byItem.computeIfAbsent(item, none -> blank()));
    }
  }
}
