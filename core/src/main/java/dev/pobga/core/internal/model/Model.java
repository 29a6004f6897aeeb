package dev.pobga.core.internal.model;

import dev.pobga.core.RewardModel;
import dev.pobga.core.internal.solver.Hindsight;

/** A reward model, with what the learner and replay need to know about it. */
public interface Model extends RewardModel {
  /** Whether the spec bounds the gradient, so that no observation can make it an outlier. */
  boolean hasBoundedGradient();

  /** What an observed number may be. */
  Range observed();

  /** An empty record of rounds, from which to find the best fixed plan. */
  Hindsight hindsight();
}
