package dev.pobga.replay.internal.hindsight;

import dev.pobga.core.internal.model.ChargedModel;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.solver.SeparableHindsight;
import dev.pobga.core.internal.solver.StoredRounds;
import dev.pobga.core.internal.spec.Spec;
import java.util.function.Consumer;

/** Observations that can be gone through again, so that they need not all be kept. */
@FunctionalInterface
public interface Rounds {
  /** Hands over every round, the same each time. The array may be reused for the next. */
  void forEach(Consumer<double[]> action);

  /** An empty record for these rounds, which scores plans under a spec's objective. */
  default Hindsight hindsight(Model model, Spec spec) {
    Hindsight gross = hindsight(model);
    if (spec.objective() == null) {
      return gross;
    }
    return gross instanceof SeparableHindsight separable && spec.set() instanceof Budget
        ? new ChargedHindsight(separable, spec.charge(), spec.spendExactly())
        : new SampledRounds(new ChargedModel(model, spec.charge()), this, SampledRounds.MAX_BYTES);
  }

  /** An empty record for these rounds, which stays small however many of them are added. */
  default Hindsight hindsight(Model model) {
    if (model instanceof Demand demand) {
      return new RereadDemand(demand, this, RereadDemand.BINS);
    }
    Hindsight whole = model.hindsight();
    return whole instanceof StoredRounds
        ? new SampledRounds(model, this, SampledRounds.MAX_BYTES)
        : whole;
  }
}
