package dev.pobga.replay.internal;

import org.jspecify.annotations.Nullable;

/**
 * Which algorithm a result belongs to, and what its agents' results do not say about it.
 *
 * @param name its name
 * @param projections its exact projections, over all agents
 * @param step the multiple of a rival's usual step that did best; NaN if nothing was tuned
 * @param note where a rival departed from its rule, if anywhere
 */
public record Policy(String name, long projections, double step, @Nullable String note) {
  public boolean isTuned() {
    return !Double.isNaN(step);
  }
}
