package dev.pobga.replay.internal.rival;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.spec.internal.RivalName;
import org.jspecify.annotations.Nullable;

/** One run of a rival, for all the agents of a network in lockstep. A lone learner is agent 0. */
public interface Rival {
  /** How many rounds each plan stands for. */
  int block();

  /** An agent's feasible point for the open block. Callers must not change it. */
  double[] point(int agent);

  /** Shows an agent its next round. The array is not retained. */
  void observe(int agent, double[] observation);

  /** Learns from the block's rounds, and opens the next. */
  void endBlock();

  /** Where this run departs from the rival's rule, if anywhere. */
  default @Nullable String note() {
    return null;
  }

  /** Starts a run whose step is the given multiple of the usual one. */
  static Rival start(
      RivalName name, RivalSettings settings, CountedOperations operations, double step) {
    Spec spec = settings.spec();
    return switch (name) {
      case EVEN -> new FixedPlan(spec.algorithm().block(), spec.set().even());
      case START -> new FixedPlan(spec.algorithm().block(), spec.algorithm().start());
      case ROLLING -> new Rolling(settings);
      case SEASONAL -> throw new InvalidInputException(ResolvingRival.NO_SEASONS);
      case OGA -> new ProjectedAscent(spec, operations, step, /* boost= */ false);
      case OBGA, DOBGA -> new ProjectedAscent(spec, operations, step, /* boost= */ true);
      case META_FW -> new MetaFrankWolfe(spec, operations, step, FrankWolfeRule.meta(settings));
      case STO_META_FW ->
          new MetaFrankWolfe(spec, operations, step, FrankWolfeRule.stochasticMeta(settings));
      case MONO_FW -> new MetaFrankWolfe(spec, operations, step, FrankWolfeRule.mono(settings));
      case DMFW ->
          new MetaFrankWolfe(spec, operations, step, FrankWolfeRule.decentralisedMeta(settings));
      case MONO_DMFW ->
          new MetaFrankWolfe(spec, operations, step, FrankWolfeRule.decentralisedMono(settings));
    };
  }
}
