package dev.pobga.core.internal.publish;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import java.util.stream.IntStream;

/**
 * {@code guard.max_change} on any convex set: the plan goes part of the way to where it is wanted.
 */
final class Segment {
  private static final double FEASIBLE = 1e-9;

  private Segment() {}

  /**
   * As far toward the target as no item moves more than {@code money}, or else as it takes to be
   * feasible.
   */
  static double[] toward(PlanSet set, double[] last, double[] target, double money) {
    double furthest =
        IntStream.range(0, last.length)
            .mapToDouble(i -> set.cost()[i] * Math.abs(target[i] - last[i]))
            .max()
            .orElse(0);
    if (furthest <= money) {
      return target;
    }
    double tooShort = money / furthest;
    double enough = set.contains(at(last, target, tooShort), FEASIBLE) ? tooShort : 1;
    for (int halved = 0; halved < 50 && enough > tooShort; halved++) {
      double middle = (tooShort + enough) / 2;
      if (set.contains(at(last, target, middle), PlanSet.ROUNDING)) {
        enough = middle;
      } else {
        tooShort = middle;
      }
    }
    double[] plan = at(last, target, enough);
    set.repair(plan);
    return plan;
  }

  private static double[] at(double[] last, double[] target, double fraction) {
    double[] plan = last.clone();
    Vectors.moveToward(plan, fraction, target);
    return plan;
  }
}
