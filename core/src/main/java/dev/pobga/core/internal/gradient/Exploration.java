package dev.pobga.core.internal.gradient;

/**
 * How far a learner would like its published plan to stray, in order to learn.
 *
 * @param jitter each item's random move, as a share of its amount
 * @param spread the share of the plan that is split evenly, so that no item goes untried
 */
public record Exploration(double jitter, double spread) {
  public static final Exploration NONE = new Exploration(0, 0);
}
