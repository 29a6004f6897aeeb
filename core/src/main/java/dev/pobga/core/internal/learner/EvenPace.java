package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.outlook.Outlooks;
import dev.pobga.core.internal.pace.Pacer;
import dev.pobga.core.internal.pace.Pacing;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.spec.Spec;
import org.jspecify.annotations.Nullable;

/**
 * One round's part of {@code pace} where no curves say how busy a round is, so that all open rounds
 * count alike.
 */
final class EvenPace {
  private final Spec spec;
  private final Outlooks outlooks;
  private final Pacer pacer;
  private final double delivery;

  /**
   * The money that a unit of the total spends. A unit of flow is counted on each edge that it
   * passes.
   */
  private final double spendOfTotal;

  EvenPace(
      Spec spec,
      long round,
      BlockPolicy blocks,
      PlannedRounds rounds,
      Outlooks outlooks,
      double[] point) {
    this.spec = spec;
    this.outlooks = outlooks;
    delivery = blocks.delivery();
    double used = spec.set() instanceof Budget ? 0 : spec.set().used(point);
    spendOfTotal = used > 0 ? spend(point) / used : delivery;
    pacer =
        new Pacer(
            spec,
            round,
            blocks.round(),
            past -> past < blocks.round() ? blocks.spentIn(past) : spend(rounds.planOf(past)));
  }

  private double spend(double @Nullable [] plan) {
    return plan == null ? Double.NaN : delivery * Vectors.dot(spec.set().cost(), plan);
  }

  /**
   * Notes how the budget stands, and returns the total that keeps the round within its allowance.
   */
  double total(PlannedRound planned) {
    planned.pacing = pacing(Double.POSITIVE_INFINITY);
    planned.warnings.addAll(pacer.warnings());
    return planned.pacing.allowance() / spendOfTotal;
  }

  /** How the budget stands if the later rounds leave money unspent, as this plan does. */
  Pacing ifEachSpendsLike(double[] plan) {
    return pacing(spend(plan));
  }

  private Pacing pacing(double most) {
    return pacer.pacing(
        pacer
            .comingRounds()
            .mapToDouble(
                round -> spendOfTotal * outlooks.of(round).limits().totalOr(spec.set().total()))
            .mapToObj(money -> new Pacer.Coming(money > 0 ? 1 : 0, Math.min(most, money)))
            .toList());
  }
}
