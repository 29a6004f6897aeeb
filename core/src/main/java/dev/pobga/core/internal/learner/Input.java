package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.consensus.AgentState;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Spec;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Whatever can change a learner. Its decisions follow from its inputs and their times alone. */
public sealed interface Input
    permits Event,
        Input.NewOutlook,
        Input.Revision,
        Input.NeighbourState,
        Input.Pause,
        Input.Resume,
        Input.Arrival,
        Input.Tick {
  Input TICK = new Tick();

  /**
   * What is known about coming rounds. A plan that it makes out of date is corrected at once.
   *
   * @param outlook the outlook
   */
  record NewOutlook(Outlook outlook) implements Input {}

  /**
   * A changed spec. Its plan is published at once, as a new block, so that a block number names one
   * plan. What was learnt about the items that stay is kept, and so are the open block's events.
   *
   * @param spec the spec from now on
   */
  record Revision(Spec spec) implements Input {}

  /**
   * What a neighbour sent. One that is a repeat, or has been overtaken, changes nothing.
   *
   * @param state its state
   */
  record NeighbourState(AgentState state) implements Input {}

  /**
   * Holds a plan while learning goes on. It is published at once, as a new block.
   *
   * @param plan the amounts to hold, by item; null for those in force
   */
  record Pause(@Nullable Map<String, Double> plan) implements Input {}

  /** Ends a pause, and publishes the learner's own plan at once. */
  record Resume() implements Input {}

  /**
   * The learner has been moved here, and publishes its decisions again. Its later plans are those
   * that it would have made where it was.
   *
   * @param lastBlock the last block that was published here under its name, or 0. Unless the
   *     learner's own numbers are above that, they jump
   */
  record Arrival(long lastBlock) implements Input {}

  /** The passing of time, which may close a calendar period or a partly filled block. */
  record Tick() implements Input {}
}
