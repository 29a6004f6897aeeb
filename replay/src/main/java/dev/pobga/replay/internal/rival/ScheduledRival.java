package dev.pobga.replay.internal.rival;

import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.ScheduledRound;
import org.jspecify.annotations.Nullable;

/** A rival that plans each round under its own limits, from the rounds that it has been shown. */
interface ScheduledRival {
  /** A feasible point for a round, given the spec under its limits. */
  double[] point(long round, Spec limited);

  /** Shows it a round that has been played with the given plan. Rounds come in order. */
  default void observe(ScheduledRound round, double[] plan) {}

  /** What a reader must know of how it played, if anything. */
  default @Nullable String note() {
    return null;
  }
}
