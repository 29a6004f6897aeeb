package dev.pobga.core.internal.spec;

import java.util.Map;

/**
 * What a template's learners have in common, for a new learner or item to start from. It is part of
 * the learner's spec, and so is journalled and exported with it.
 *
 * @param season what each phase of the longest season multiplies demand by; empty if there is none
 * @param items each item's size beside the others, and perhaps after it a season of its own
 * @param features each feature's effect
 */
public record Siblings(double[] season, Map<String, double[]> items, Map<String, Effect> features) {
  /** Says nothing of any item, phase or feature. */
  public static final Siblings NONE = new Siblings(new double[0], Map.of(), Map.of());

  /** A feature multiplies demand by exp(slope (value - ordinary)). */
  public record Effect(double slope, double ordinary) {}
}
