package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.state.Transfer;
import org.jspecify.annotations.Nullable;

/** Whether any item's spend has ever varied, without which no slope can be fitted. */
final class SpendVariation {
  private static final double NOTICEABLE = 0.01;

  private final double[] first;
  private boolean seen;

  /** The last plan added. Adding it again would change nothing, and take time for every item. */
  private double @Nullable [] lastPlan;

  SpendVariation(int items) {
    first = Vectors.filled(items, Double.NaN);
  }

  void add(Sample sample) {
    if (sample.answersPlanInForce) {
      addPlan(sample.spent);
    } else {
      add(sample.spent);
    }
  }

  void addPlan(double[] plan) {
    if (plan != lastPlan) {
      lastPlan = plan;
      add(plan);
    }
  }

  private void add(double[] spent) {
    for (int i = 0; !seen && i < first.length; i++) {
      first[i] = Double.isNaN(first[i]) ? spent[i] : first[i];
      seen = Math.abs(spent[i] - first[i]) > NOTICEABLE * first[i];
    }
  }

  boolean isSeen() {
    return seen;
  }

  void transfer(Transfer io) {
    io.byItem(first);
    seen = io.flag(seen);
  }
}
