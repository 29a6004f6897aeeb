package dev.pobga.replay.internal.hindsight;

import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.solver.StoredRounds;
import java.util.function.Consumer;

/** Observations that can be gone through again, so that they need not all be kept. */
@FunctionalInterface
public interface Rounds {
  /** Hands over every round, the same each time. The array may be reused for the next. */
  void forEach(Consumer<double[]> action);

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
