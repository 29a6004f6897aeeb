package dev.pobga.logs.internal.playback;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.learner.Probe;
import dev.pobga.spec.internal.json.Fields;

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

  /** From a decision on the topic, in the order of the given items. */
  public static PlanInForce of(Fields decision, Items items) {
    return new PlanInForce(
        decision.whole("block"),
        items.inOrder(decision.numbers("amounts")),
        items.inOrder(decision.numbers("probe")));
  }
}
