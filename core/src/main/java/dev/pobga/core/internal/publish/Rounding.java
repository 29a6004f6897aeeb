package dev.pobga.core.internal.publish;

import dev.pobga.core.internal.set.AllowedPlans;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.Units;
import dev.pobga.core.internal.spec.Spec;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Rounds feasible plans to a spec's units. */
interface Rounding {
  /**
   * The plan in whole units, within a box whose bounds are whole too; null if none is found.
   *
   * @param draws a uniform draw for each item, which makes its remainder its chance of going up; or
   *     null for no chance at all
   */
  double @Nullable [] apply(double[] plan, Box box, @Nullable IntToDoubleFunction draws);

  static Rounding of(Spec spec) {
    Units units = spec.units();
    if (units == null) {
      return (plan, box, draws) -> plan;
    }
    if (spec.set() instanceof Budget budget) {
      return new BudgetRounding(budget, units, spec.spendExactly());
    }
    AllowedPlans plans = new AllowedPlans(spec.set(), spec.allowed());
    return (plan, box, draws) ->
        plans.whole(plan, box.low(), box.high(), draws == null ? i -> 0.5 : draws);
  }
}
