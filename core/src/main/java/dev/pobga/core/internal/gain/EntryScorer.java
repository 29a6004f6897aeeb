package dev.pobga.core.internal.gain;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Separable;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;

/**
 * Scores the start and the even split on an event's entries alone, with one pass for each and no
 * allocation. It is for models in which an absent item earns nothing.
 */
public final class EntryScorer {
  private final Tally tally;
  private final Separable.Local start;
  private final Separable.Local even;
  private final boolean startsEven;
  private final double startCharge;
  private final double evenCharge;

  EntryScorer(Spec spec, double[] startPlan, double[] evenPlan, Tally tally) {
    this.tally = tally;
    startsEven = Arrays.equals(startPlan, evenPlan);
    even = requireNonNull(spec.separable().at(evenPlan, evenPlan));
    start = startsEven ? even : requireNonNull(spec.separable().at(startPlan, startPlan));
    startCharge = Vectors.dot(spec.charge(), startPlan);
    evenCharge = Vectors.dot(spec.charge(), evenPlan);
  }

  /** Adds an event, from which the plan in force earned so much, by its first few entries. */
  public void add(int[] items, double[] values, int count, double earned) {
    double overEven = earned - (earned(even, items, values, count) - evenCharge);
    double overStart =
        startsEven ? overEven : earned - (earned(start, items, values, count) - startCharge);
    if (Double.isFinite(overEven + overStart)) {
      tally.rounds++;
      tally.earned += earned;
      tally.gain[Tally.START] += overStart;
      tally.gain[Tally.EVEN] += overEven;
    }
  }

  private static double earned(Separable.Local plan, int[] items, double[] values, int count) {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += plan.earned(items[k], values[k]);
    }
    return sum;
  }
}
