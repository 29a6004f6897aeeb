package dev.pobga.core.internal.gradient;

import org.jspecify.annotations.Nullable;

/**
 * How far a learner would like its published plan to stray, in order to learn.
 *
 * @param jitter each item's random move, as a share of its amount
 * @param spread the share of the plan that is split evenly, so that no item goes untried
 * @param factors if the learner has chosen the moves itself, what to multiply each item's amount
 *     by; {@code jitter} is then the largest of them
 * @param trials the items that should get one unit, if they would otherwise get nothing
 */
public record Exploration(double jitter, double spread, double @Nullable [] factors, int[] trials) {
  public static final Exploration NONE = new Exploration(0, 0);

  public Exploration(double jitter, double spread) {
    this(jitter, spread, null);
  }

  public Exploration(double jitter, double spread, double @Nullable [] factors) {
    this(jitter, spread, factors, new int[0]);
  }
}
