package dev.pobga.core.internal.advice;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.model.Saturation;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.Pieces;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Polyhedron;
import dev.pobga.core.internal.set.PriceSearch;
import dev.pobga.core.internal.solver.StoredRounds;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * The plan with the best expected objective in a spec's set, for a round whose observation is
 * uncertain. It is exact for demand and saturation on a budget, and for demand on a polyhedron. For
 * the rest it is a short ascent through the oracle.
 */
public final class BestPlan {
  /** Each item's demand, on its own. */
  interface Quantiles {
    /** The demand that the item stays at or below with this chance, which is above 0. */
    double at(int item, double chance);
  }

  private static final int EXACT_HALVINGS = 60;
  private static final int ROUGH_HALVINGS = 9;
  private static final int ROUGH_PIECES = 16;

  private BestPlan() {}

  /** The best plan if the round is equally likely to be any one of these. */
  public static double[] forScenarios(Spec spec, List<double[]> scenarios) {
    int count = scenarios.size();
    if (spec.model() instanceof Demand demand && hasQuantileSolver(spec)) {
      double[][] sorted = new double[spec.items().size()][count];
      for (int i = 0; i < sorted.length; i++) {
        for (int k = 0; k < count; k++) {
          sorted[i][k] = scenarios.get(k)[i];
        }
        Arrays.sort(sorted[i]);
      }
      Quantiles steps = (i, chance) -> sorted[i][Math.max(0, (int) Math.ceil(chance * count) - 1)];
      return forDemand(spec, demand, steps, EXACT_HALVINGS, count);
    }
    if (spec.model() instanceof Saturation saturation && spec.set() instanceof Budget budget) {
      double[] mean = new double[spec.items().size()];
      scenarios.forEach(scenario -> Vectors.addScaled(mean, 1.0 / count, scenario));
      return forSaturation(spec, saturation, budget, mean);
    }
    StoredRounds rounds = new StoredRounds(spec.netModel());
    scenarios.forEach(rounds::add);
    return rounds.goodPlan(spec.set());
  }

  /** The best plan for these quantiles where the model and the set allow, or else the scenarios. */
  static double[] forQuantiles(Spec spec, Quantiles quantiles, Supplier<List<double[]>> scenarios) {
    return spec.model() instanceof Demand demand && hasQuantileSolver(spec)
        ? forDemand(spec, demand, quantiles, ROUGH_HALVINGS, ROUGH_PIECES)
        : forScenarios(spec, scenarios.get());
  }

  private static boolean hasQuantileSolver(Spec spec) {
    return spec.set() instanceof Budget || spec.set() instanceof Polyhedron;
  }

  /** A unit is worth placing while its value times its chance of selling covers what it costs. */
  private static double[] forDemand(
      Spec spec, Demand demand, Quantiles quantiles, int halvings, int pieces) {
    double[] value = demand.value();
    double[] charge = spec.charge();
    if (spec.set() instanceof Polyhedron polyhedron) {
      return polyhedron.maximise(pieces(polyhedron, value, charge, quantiles, pieces));
    }
    Budget set = spec.budget();
    double[] free = new double[value.length];
    double[] perPrice = new double[value.length];
    double highest = 0;
    double lowest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < value.length; i++) {
      if (value[i] > charge[i]) {
        free[i] = 1 - charge[i] / value[i];
        perPrice[i] = set.cost()[i] / value[i];
        highest = Math.max(highest, free[i] / perPrice[i]);
        lowest = Math.min(lowest, free[i] / perPrice[i]);
      }
    }
    // Items that return far less than the best one need their prices found more finely.
    int finer = highest > 0 ? Math.min(EXACT_HALVINGS, Math.getExponent(highest / lowest)) : 0;
    PriceSearch.Amounts amounts =
        (i, price) -> {
          double chance = free[i] - price * perPrice[i];
          return chance > 0 ? quantiles.at(i, chance) : 0;
        };
    return toppedUp(spec, PriceSearch.best(set, amounts, highest, halvings + finer));
  }

  private static Pieces pieces(
      PlanSet set, double[] value, double[] charge, Quantiles quantiles, int count) {
    Pieces pieces = new Pieces(new double[value.length][], new double[value.length][]);
    for (int i = 0; i < value.length; i++) {
      double[] lengths = new double[count + 1];
      double[] slopes = new double[count + 1];
      double from = set.lower()[i];
      int kept = 0;
      for (int k = 0; k <= count; k++) {
        double to =
            k == count
                ? set.upper()[i]
                : Math.min(set.upper()[i], quantiles.at(i, (k + 0.5) / count));
        if (to > from) {
          lengths[kept] = to - from;
          slopes[kept++] = value[i] * (count - k) / count - charge[i];
          from = to;
        }
      }
      pieces.lengths()[i] = Arrays.copyOf(lengths, kept);
      pieces.slopes()[i] = Arrays.copyOf(slopes, kept);
    }
    return pieces;
  }

  private static double[] forSaturation(Spec spec, Saturation model, Budget set, double[] mean) {
    if (spec.objective() == null) {
      return toppedUp(spec, model.best(set, mean));
    }
    double[] charge = spec.charge();
    double[] steepest = new double[mean.length];
    model.gradient(new double[mean.length], mean, steepest);
    double highest = 0;
    for (int i = 0; i < mean.length; i++) {
      highest = Math.max(highest, steepest[i] / set.cost()[i]);
    }
    PriceSearch.Amounts amounts =
        (i, price) ->
            steepest[i] > 0
                ? model.scale()[i]
                    * StrictMath.log(steepest[i] / (price * set.cost()[i] + charge[i]))
                : 0;
    return toppedUp(spec, PriceSearch.best(set, amounts, highest, EXACT_HALVINGS));
  }

  private static double[] toppedUp(Spec spec, double[] plan) {
    if (spec.spendsAll()) {
      spec.set().topUp(plan);
    }
    return plan;
  }
}
