package dev.pobga.core.internal.publish;

import dev.pobga.core.internal.Ranking;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Units;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Gives single units to the items on trial, from what is unspent or else from the largest amounts.
 */
final class TrialUnits {
  /** Only groups can make one giver after another fail, and each attempt checks the whole plan. */
  private static final int MAX_GIVERS = 20;

  private TrialUnits() {}

  /** A plan of whole units within the box, with as many of the trials as its limits allow. */
  static double[] added(Spec spec, double[] rounded, Box box, int[] trials) {
    Units units = spec.units();
    if (units == null || trials.length == 0) {
      return rounded;
    }
    PlanSet set = spec.set();
    double[] plan = rounded.clone();
    BitSet onTrial = new BitSet();
    Arrays.stream(trials).forEach(onTrial::set);
    for (int item : trials) {
      if (plan[item] == 0 && units.size(item) <= box.high()[item]) {
        plan[item] = units.size(item);
        if (!set.keeps(plan)
            && !pay(spec, units, plan, box, onTrial, plan[item] * set.cost()[item])) {
          plan[item] = 0;
        }
      }
    }
    return plan;
  }

  /**
   * Takes the money from one item, so that the plan keeps its limits again; false if none can give
   * it.
   */
  private static boolean pay(
      Spec spec, Units units, double[] plan, Box box, BitSet onTrial, double money) {
    double[] cost = spec.set().cost();
    Ranking givers = new Ranking(plan.length);
    for (int i = onTrial.nextClearBit(0); i < plan.length; i = onTrial.nextClearBit(i + 1)) {
      givers.add(i, (plan[i] - box.low()[i]) * cost[i]);
    }
    for (int tried = 0; tried < MAX_GIVERS && !givers.isEmpty(); tried++) {
      int giver = givers.take();
      double before = plan[giver];
      double wanted = before - money / cost[giver];
      plan[giver] = units.whole(giver, wanted);
      boolean leavesSome = wanted - plan[giver] > Units.ROUNDING * units.size(giver);
      if (plan[giver] >= box.low()[giver]
          && !(leavesSome && spec.spendExactly())
          && spec.set().keeps(plan)) {
        return true;
      }
      plan[giver] = before;
    }
    return false;
  }
}
