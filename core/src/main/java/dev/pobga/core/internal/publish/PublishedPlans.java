package dev.pobga.core.internal.publish;

/**
 * The plans of one decision.
 *
 * @param plan what is to be acted on
 * @param base the same without jitter
 * @param proposed in shadow mode, a pause or a holdout round, the learner's own plan; otherwise
 *     empty
 * @param overrode whether the set's limits forced a move beyond {@code guard.max_change}
 */
public record PublishedPlans(double[] plan, double[] base, double[] proposed, boolean overrode) {}
