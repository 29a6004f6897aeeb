package dev.pobga.replay.internal.hindsight;

import dev.pobga.core.internal.Ranking;
import dev.pobga.core.internal.advice.BestPlan;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.RemainingCaps;
import dev.pobga.core.internal.set.Units;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.spec.Spec;
import java.util.List;

/** The plan of a planner who knows the round's observation beforehand. */
public final class Foresight {
  private Foresight() {}

  /**
   * The best plan for one round. It is exact where {@link BestPlan} is, and with units that all
   * cost the same.
   *
   * @param spec the spec under the round's limits
   * @param model the spec's model, or curves that were fitted to its log
   */
  public static double[] plan(Spec spec, Model model, double[] observation) {
    if (model instanceof Demand demand && spec.set() instanceof Budget budget) {
      return forDemand(spec, budget, demand.value(), observation);
    }
    double[] point;
    if (spec.model() != null) {
      point = BestPlan.forScenarios(spec, List.of(observation));
    } else {
      Rounds one = action -> action.accept(observation);
      Hindsight curves = one.hindsight(model, spec);
      curves.add(observation);
      point = curves.goodPlan(spec.set());
    }
    return new PlanPublisher(spec, spec.learner()).plain(point);
  }

  /**
   * An item's reward has three straight pieces: the units that all sell, the unit that partly
   * sells, and the rest. Taking the steepest piece first is exact.
   */
  private static double[] forDemand(Spec spec, Budget set, double[] value, double[] demand) {
    int items = demand.length;
    double[] charge = spec.charge();
    Units units = spec.units();
    double[] plan = new double[items];
    RemainingCaps caps = set.remainingCaps(plan);
    double[] ends = new double[3 * items];
    Ranking pieces = new Ranking(ends.length);
    for (int i = 0; i < items; i++) {
      ends[i] = units == null ? demand[i] : units.down(demand[i]);
      if (value[i] > charge[i]) {
        pieces.add(i, (value[i] - charge[i]) / set.cost()[i]);
      }
      if (units != null) {
        double slope = value[i] * (demand[i] - ends[i]) / units.size() - charge[i];
        ends[items + i] = units.up(demand[i]);
        if (slope > 0 || spec.spendExactly()) {
          pieces.add(items + i, slope / set.cost()[i]);
        }
      }
      if (spec.spendExactly()) {
        ends[2 * items + i] = Double.POSITIVE_INFINITY;
        pieces.add(2 * items + i, -charge[i] / set.cost()[i]);
      }
    }
    while (!pieces.isEmpty() && !caps.isEmpty()) {
      int piece = pieces.take();
      int item = piece % items;
      caps.raise(item, ends[piece]);
      if (units != null) {
        caps.set(item, units.times(units.countIn(plan[item])));
      }
    }
    return plan;
  }
}
