package dev.pobga.replay.internal.hindsight;

import dev.pobga.core.RewardModel;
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
    if (spec.allowed().hasMinimums() && spec.model() != null && spec.set() instanceof Budget) {
      RewardModel net = spec.netModel();
      return BestSwitches.of(
          spec,
          limited -> relaxed(limited, model, observation),
          plan -> net.reward(plan, observation));
    }
    double[] point = relaxed(spec, model, observation);
    return model instanceof Demand && spec.set() instanceof Budget && !spec.allowed().hasMinimums()
        ? point
        : new PlanPublisher(spec, spec.learner()).plain(point);
  }

  /**
   * The best plan without regard to {@code min_if_used}. Only for demand in a budget is it whole.
   */
  private static double[] relaxed(Spec spec, Model model, double[] observation) {
    if (model instanceof Demand demand && spec.set() instanceof Budget budget) {
      return forDemand(spec, budget, demand.value(), observation);
    }
    if (spec.model() != null) {
      return BestPlan.forScenarios(spec, List.of(observation));
    }
    Rounds one = action -> action.accept(observation);
    Hindsight curves = one.hindsight(model, spec);
    curves.add(observation);
    return curves.goodPlan(spec.set());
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
      ends[i] = units == null ? demand[i] : units.down(i, demand[i]);
      if (value[i] > charge[i]) {
        pieces.add(i, (value[i] - charge[i]) / set.cost()[i]);
      }
      if (units != null && units.covers(i)) {
        double slope = value[i] * (demand[i] - ends[i]) / units.size(i) - charge[i];
        ends[items + i] = units.up(i, demand[i]);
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
        caps.set(item, units.whole(item, plan[item]));
      }
    }
    return plan;
  }
}
