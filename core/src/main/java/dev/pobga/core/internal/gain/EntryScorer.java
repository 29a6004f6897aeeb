package dev.pobga.core.internal.gain;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Separable;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;

/**
 * Scores the start and the even split on an event's entries alone, with one pass for each and no
 * allocation. It is for models in which an absent item earns nothing.
 */
final class EntryScorer {
  private final Separable.Local start;
  private final Separable.Local even;
  private final boolean startsEven;
  private final double startCharge;
  private final double evenCharge;

  EntryScorer(Spec spec, double[] startPlan, double[] evenPlan) {
    startsEven = Arrays.equals(startPlan, evenPlan);
    even = requireNonNull(spec.separable().at(evenPlan, evenPlan));
    start = startsEven ? even : requireNonNull(spec.separable().at(startPlan, startPlan));
    startCharge = Vectors.dot(spec.charge(), startPlan);
    evenCharge = Vectors.dot(spec.charge(), evenPlan);
  }

  /** Adds an event, from which the plan in force earned so much, to a tally. */
  void add(Sample sample, double earned, Tally tally) {
    double overEven = earned - (earned(even, sample) - evenCharge);
    double overStart = startsEven ? overEven : earned - (earned(start, sample) - startCharge);
    if (Double.isFinite(overEven + overStart)) {
      tally.rounds++;
      tally.earned += earned;
      tally.gain[Tally.START] += overStart;
      tally.gain[Tally.EVEN] += overEven;
    }
  }

  private static double earned(Separable.Local plan, Sample sample) {
    int[] items = sample.items();
    double[] values = sample.entries();
    double sum = 0;
    for (int k = 0, count = sample.count(); k < count; k++) {
      sum += plan.earned(items[k], values[k]);
    }
    return sum;
  }
}
