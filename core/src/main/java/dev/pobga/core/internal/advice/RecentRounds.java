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
        replace(i, Double.NaN, round[i]);
      }
    }
  }

  /** Takes the round that has this number among those learnt from. */
  void add(long number, double[] observed) {
    int slot = (int) (number % KEPT);
    for (int i = 0; i < sizes.length; i++) {
      replace(i, rounds[slot][i], observed[i]);
    }
    rounds[slot] = observed;
    pages.write(FIRST_PAGE + slot, io -> io.byItem(observed));
  }

  /** Takes one value out of an item's sorted values and puts another in. Either may be NaN. */
  private void replace(int item, double old, double value) {
    double[] values = sorted[item];
    int at = sizes[item]++;
    if (!Double.isNaN(old)) {
      at = countBelow(values, --sizes[item], old);
    }
    if (Double.isNaN(value)) {
      System.arraycopy(values, at + 1, values, at, --sizes[item] - at);
      return;
    }
    for (; at > 0 && values[at - 1] > value; at--) {
      values[at] = values[at - 1];
    }
    for (; at + 1 < sizes[item] && values[at + 1] < value; at++) {
      values[at] = values[at + 1];
    }
    values[at] = value;
  }

  /** A count has no branch for the processor to guess, and at this size beats a binary search. */
  private static int countBelow(double[] values, int size, double value) {
    int count = 0;
    for (int k = 0; k < size; k++) {
      count += values[k] < value ? 1 : 0;
    }
    return count;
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
