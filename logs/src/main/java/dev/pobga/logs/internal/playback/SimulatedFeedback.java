package dev.pobga.logs.internal.playback;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;

/** What a world whose reward follows the spec's model lets a learner see. */
public final class SimulatedFeedback {
  private SimulatedFeedback() {}

  /** The feedback to a decision, given the round's full observation. */
  public static Event to(Spec spec, PlanInForce inForce, double[] observation) {
    Model model = requireNonNull(spec.model());
    double[] plan = inForce.plan();
    double[] values = new double[plan.length];
    switch (spec.feedback()) {
      case GRADIENTS -> model.gradient(inForce.probe(), observation, values);
      case OBSERVATIONS ->
          Arrays.setAll(
              values, i -> spec.censored() ? Math.min(plan[i], observation[i]) : observation[i]);
      case REWARDS ->
          Arrays.setAll(values, i -> spec.separable().earned(i, plan[i], observation[i]));
      case TOTALS -> values[0] = model.reward(plan, observation);
    }
    Event event = spec.feedback().isOneNumber() ? Event.ofTotal(values[0]) : Event.of(values);
    return event.withBlock(inForce.block());
  }
}
