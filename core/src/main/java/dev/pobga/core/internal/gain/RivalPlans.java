package dev.pobga.core.internal.gain;

import dev.pobga.core.RewardModel;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Separable;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;
import org.jspecify.annotations.Nullable;

/** The plans that a round is scored on, beside the one in force. The arrays are only read. */
final class RivalPlans {
  /** Each rival's plan. A rival that has none is credited with the learner's own. */
  final double[] @Nullable [] plans = new double[3][];

  /** In shadow mode, the plan that is scored in place of the one in force. */
  double @Nullable [] proposal;

  static boolean soldOut(double sales, double stock) {
    return sales >= stock * (1 - 1e-6);
  }

  /**
   * Scores one round.
   *
   * @param values the observation, with NaN for an item that was not reported
   * @param stock what each item really had
   */
  Tally score(Spec spec, double[] inForce, double[] values, double[] stock) {
    double[] own = proposal == null ? inForce : proposal;
    Tally tally = new Tally();
    tally.rounds = 1;
    tally.shadowRounds = proposal == null ? 0 : 1;
    if (spec.censored()) {
      scoreSales(spec, own, values, stock, tally);
      return tally;
    }
    double[] seen = values;
    if (Double.isNaN(Vectors.sum(values))) {
      seen = values.clone();
      for (int i = 0; i < seen.length; i++) {
        seen[i] = Double.isNaN(seen[i]) ? 0 : seen[i];
      }
    }
    RewardModel net = spec.netModel();
    tally.earned = net.reward(own, seen);
    for (int r = 0; r < plans.length; r++) {
      double[] plan = plans[r];
      if (r > 0 && plan == plans[r - 1]) {
        tally.gain[r] = tally.gain[r - 1];
      } else if (plan != null) {
        tally.gain[r] = tally.earned - net.reward(plan, seen);
      }
    }
    return tally;
  }

  /**
   * After a sell-out the demand may have been anything from the sales upwards. An item's gain moves
   * one way as its demand grows, so the two ends give the least and the most that it can be. An
   * item that was not reported is left out, with its charge.
   */
  private void scoreSales(Spec spec, double[] own, double[] sales, double[] stock, Tally tally) {
    Separable model = spec.separable();
    double[] charge = spec.charge();
    for (int i = 0; i < own.length; i++) {
      if (Double.isNaN(sales[i])) {
        continue;
      }
      double most = soldOut(sales[i], stock[i]) ? Double.POSITIVE_INFINITY : sales[i];
      double earned = model.earned(i, own[i], sales[i]);
      tally.earned += earned - charge[i] * own[i];
      for (int r = 0; r < plans.length; r++) {
        double[] plan = plans[r];
        if (plan != null) {
          double atSales = earned - model.earned(i, plan[i], sales[i]);
          double atMost = model.earned(i, own[i], most) - model.earned(i, plan[i], most);
          tally.gain[r] += Math.min(atSales, atMost) - charge[i] * (own[i] - plan[i]);
          tally.unknown[r] += Math.abs(atMost - atSales);
        }
      }
    }
  }

  void transfer(Transfer io, int items) {
    for (int r = 0; r < plans.length; r++) {
      plans[r] = transfer(io, plans[r], items);
    }
    proposal = transfer(io, proposal, items);
  }

  /** Moves a plan that may be absent. Use the result. */
  static double @Nullable [] transfer(Transfer io, double @Nullable [] plan, int items) {
    if (!io.flag(plan != null)) {
      return null;
    }
    double[] amounts = plan == null ? new double[items] : plan;
    io.byItem(amounts);
    return amounts;
  }
}
