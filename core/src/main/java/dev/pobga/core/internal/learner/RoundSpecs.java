package dev.pobga.core.internal.learner;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A learner's spec under each round's limits. */
final class RoundSpecs {
  private final Spec spec;

  // The last two specs that were built. Planning a round and learning from it mostly need the same.
  private final @Nullable RoundLimits[] builtFor = new RoundLimits[2];
  private final Spec[] built;
  private int older;

  RoundSpecs(Spec spec) {
    this.spec = spec;
    built = new Spec[] {spec, spec};
  }

  /** If a revision has made the limits impossible, the floors give way, and then the outlook. */
  Spec under(RoundLimits limits) {
    Spec limited = strictlyUnder(limits);
    if (limited == null) {
      limited =
          strictlyUnder(
              new RoundLimits(limits.total(), new double[limits.min().length], limits.max()));
    }
    return limited == null ? spec : limited;
  }

  /**
   * The same with the total that {@code pace} gave the round, if that is not NaN and can be met.
   */
  Spec under(RoundLimits limits, double total) {
    Spec paced = Double.isNaN(total) ? null : strictlyUnder(limits.withTotal(total));
    return paced == null ? under(limits) : paced;
  }

  /** Null if no plan keeps the limits. */
  @Nullable Spec strictlyUnder(RoundLimits limits) {
    for (int k = 0; k < built.length; k++) {
      RoundLimits known = builtFor[k];
      if (known != null && known.isSameAs(limits)) {
        return built[k];
      }
    }
    try {
      built[older] = spec.limitedTo(limits);
    } catch (InvalidInputException e) {
      return null;
    }
    builtFor[older] = limits;
    older = 1 - older;
    return built[1 - older];
  }

  /**
   * Gives a planned round the total that keeps it within its allowance, and returns the spec under
   * that. Where the floors need more they win, unless nothing at all is left.
   *
   * @param total the largest total whose plan would keep the allowance
   */
  Spec paced(RoundLimits limits, double total, PlannedRound round) {
    Spec unpaced = under(limits);
    if (!(total < unpaced.set().total())) {
      return unpaced;
    }
    round.total = total;
    if (strictlyUnder(limits.withTotal(total)) == null) {
      PlanSet set = unpaced.set();
      double[] cheapest = new double[set.dimension()];
      set.maximise(Arrays.stream(set.cost()).map(cost -> -cost).toArray(), cheapest);
      round.total = Math.min(set.total(), set.used(cheapest) * (1 + PlanSet.ROUNDING));
      round.warnings.add(
          "the floors need more than this round's part of pace.total, and they won; lower them, or"
              + " raise it");
    }
    return under(limits, round.total);
  }
}
