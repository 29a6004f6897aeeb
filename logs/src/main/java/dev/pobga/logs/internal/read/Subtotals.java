package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Text;
import dev.pobga.spec.internal.LogOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Finds the items that are the sum of other items in every round of a log, whatever its layout. The
 * first rounds suggest them, and only then are all the rounds read.
 */
final class Subtotals {
  private static final int SAMPLE_ROUNDS = 256;
  private static final int SAMPLE_AMOUNTS = 1 << 18;

  /** A sum may fail because a part starts late. The search is repeated with such rounds added. */
  private static final int SEARCHES = 4;

  private final SortedEntries entries;
  private final int learners;
  private final List<String> items;

  /** For each of the items, its position among those of the entries. */
  private final int[] positions;

  private Subtotals(SortedEntries entries, int learners, List<String> items) {
    this.entries = entries;
    this.learners = learners;
    this.items = items;
    Map<String, Integer> stored = new LinkedHashMap<>();
    entries.items().forEach(name -> stored.put(name, stored.size()));
    positions = items.stream().mapToInt(name -> stored.getOrDefault(name, 0)).toArray();
  }

  /**
   * Each such item, with its parts.
   *
   * @param items the items of the entries, in the order in which the log has them
   */
  static Map<String, List<String>> find(SortedEntries entries, int learners, List<String> items) {
    RoundLayout layout = entries.layout();
    return items.size() < 3 || (layout.wide() && layout.holds() == LogOptions.Holds.TOTALS)
        ? Map.of()
        : new Subtotals(entries, learners, items).find();
  }

  /** What the user is told of them. */
  static String note(Map<String, List<String>> found, boolean leftOut) {
    Map.Entry<String, List<String>> first = found.entrySet().iterator().next();
    List<String> others = found.keySet().stream().skip(1).toList();
    String fact =
        "%s is the sum of %s in every round%s."
            .formatted(
                Text.quote(first.getKey()),
                Text.list(first.getValue()),
                others.isEmpty() ? "" : ", and these are sums too: " + Text.list(others));
    return fact
        + (leftOut
            ? " Such totals were left out. To keep one, list it with the others in 'items'."
            : " The spec lists it, so it was read as an item. If it is a total, remove it there.");
  }

  private Map<String, List<String>> find() {
    int most = Math.min(SAMPLE_ROUNDS, SAMPLE_AMOUNTS / items.size());
    List<double[]> sample = new ArrayList<>();
    forEachRound(round -> sample.add(round.clone()) && sample.size() < most);
    Map<String, List<String>> found = new LinkedHashMap<>();
    int searched = 0;
    for (int i = 0; i < SEARCHES && searched < sample.size(); i++) {
      searched = sample.size();
      List<SumSearch.Sum> standing = new SumSearch(sample).find();
      if (!standing.isEmpty()) {
        forEachRound(
            round -> {
              if (standing.removeIf(sum -> !sum.holdsIn(round)) && sample.size() < 2 * most) {
                sample.add(round.clone());
              }
              return !standing.isEmpty();
            });
      }
      found.clear();
      for (SumSearch.Sum sum : standing) {
        found.put(items.get(sum.total()), Arrays.stream(sum.parts()).mapToObj(items::get).toList());
      }
    }
    return found;
  }

  /** Hands over each round's values, and then its spend, until the action returns false. */
  private void forEachRound(Predicate<double[]> action) {
    double[] slots = new double[entries.layout().width()];
    double[] round = new double[items.size()];
    int figures = entries.cells().figures();
    boolean[] wanted = {true};
    for (int learner = 0; learner < learners && wanted[0]; learner++) {
      long[] countAndKey = {0, 0};
      entries
          .store()
          .forEachWhile(
              learner,
              entry -> {
                if (countAndKey[0]++ > 0 && (!entries.grouped() || entry.key != countAndKey[1])) {
                  wanted[0] = handOver(slots, round, action);
                }
                countAndKey[1] = entry.key;
                for (int i = 0; i < figures; i++) {
                  slots[entry.firstSlot + i] +=
                      Double.isNaN(entry.amounts[i]) ? 0 : entry.amounts[i];
                }
                return wanted[0];
              });
      wanted[0] = wanted[0] && handOver(slots, round, action);
    }
  }

  private boolean handOver(double[] slots, double[] round, Predicate<double[]> action) {
    int stride = entries.layout().stride();
    boolean wanted = true;
    for (int figure = 0; figure < Math.min(2, stride) && wanted; figure++) {
      for (int i = 0; i < round.length; i++) {
        round[i] = slots[positions[i] * stride + figure];
      }
      wanted = action.test(round);
    }
    Arrays.fill(slots, 0);
    return wanted;
  }
}
