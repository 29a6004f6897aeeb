package dev.pobga.core.internal.advice;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.ItemPages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The adviser that solves on the last rounds as they were. Each round has a page of its own. */
final class RecentRounds {
  private static final int KEPT = 32;
  private static final long FIRST_PAGE = SeededRandom.hash("recent rounds");

  private final ItemPages pages;

  /** A ring of rounds. NaN stands for a value that was not reported. */
  private final double[][] rounds = new double[KEPT][];

  // Each item's reported values among those rounds, in rising order.
  private final double[][] sorted;
  private final int[] sizes;

  RecentRounds(int items, ItemPages pages) {
    this.pages = pages;
    sorted = new double[items][KEPT];
    sizes = new int[items];
    for (int slot = 0; slot < KEPT; slot++) {
      double[] round = Vectors.filled(items, Double.NaN);
      rounds[slot] = round;
      pages.read(FIRST_PAGE + slot, io -> io.byItem(round));
      for (int i = 0; i < items; i++) {
        insert(i, round[i]);
      }
    }
  }

  /** Takes the round that has this number among those learnt from. */
  void add(long number, double[] observed) {
    int slot = (int) (number % KEPT);
    for (int i = 0; i < sizes.length; i++) {
      if (!Double.isNaN(rounds[slot][i])) {
        int at = Arrays.binarySearch(sorted[i], 0, sizes[i], rounds[slot][i]);
        System.arraycopy(sorted[i], at + 1, sorted[i], at, --sizes[i] - at);
      }
      insert(i, observed[i]);
    }
    rounds[slot] = observed;
    pages.write(FIRST_PAGE + slot, io -> io.byItem(observed));
  }

  private void insert(int item, double value) {
    if (!Double.isNaN(value)) {
      int found = Arrays.binarySearch(sorted[item], 0, sizes[item], value);
      int at = found < 0 ? -found - 1 : found;
      System.arraycopy(sorted[item], at, sorted[item], at + 1, sizes[item]++ - at);
      sorted[item][at] = value;
    }
  }

  /** The best plan for these rounds. The forecast stands in for what was not reported. */
  double[] plan(Spec spec, double[] forecast) {
    return BestPlan.forQuantiles(
        spec,
        (i, chance) -> sizes[i] == 0 ? forecast[i] : quantile(i, chance),
        () -> scenarios(forecast));
  }

  private double quantile(int item, double chance) {
    double[] values = sorted[item];
    double place = Vectors.clamp(chance * sizes[item] - 0.5, 0, sizes[item] - 1);
    int below = (int) place;
    return place == below
        ? values[below]
        : values[below] + (place - below) * (values[below + 1] - values[below]);
  }

  private List<double[]> scenarios(double[] forecast) {
    List<double[]> scenarios = new ArrayList<>();
    for (double[] round : rounds) {
      if (!Arrays.stream(round).allMatch(Double::isNaN)) {
        double[] whole = new double[round.length];
        Arrays.setAll(whole, i -> Double.isNaN(round[i]) ? forecast[i] : round[i]);
        scenarios.add(whole);
      }
    }
    return scenarios.isEmpty() ? List.of(forecast) : scenarios;
  }
}
