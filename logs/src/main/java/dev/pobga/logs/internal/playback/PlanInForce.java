package dev.pobga.logs.internal.playback;

import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.learner.Probe;

/**
 * What a world needs of a decision.
 *
 * @param block the block that it opens
 * @param plan its amounts
 * @param probe where gradients are wanted; empty for other feedback
 */
public record PlanInForce(long block, double[] plan, double[] probe) {
  public static PlanInForce of(Learner learner) {
    Probe probe = learner.probe();
    return new PlanInForce(
        learner.block(), learner.plan(), probe == null ? new double[0] : probe.point());
  }
}
