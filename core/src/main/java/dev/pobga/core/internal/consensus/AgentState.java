package dev.pobga.core.internal.consensus;

import dev.pobga.core.internal.algorithm.Iterates;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.state.Transfer;
import org.jspecify.annotations.Nullable;

/**
 * An agent's state at the start of a block. AgentState.avsc documents the fields.
 *
 * @param agent the sender
 * @param block its open block
 * @param born when it was created
 * @param sequence rises with each state that it sends
 * @param terms its {@link Network#terms}
 * @param epoch rises when the network must fall into step afresh
 * @param round the steps that it has taken in that epoch
 * @param busy whether it had more events waiting
 * @param state what is mixed
 */
public record AgentState(
    String agent,
    long block,
    long born,
    long sequence,
    long terms,
    long epoch,
    long round,
    boolean busy,
    Iterates state) {
  boolean isNewerThan(@Nullable AgentState other) {
    return other == null || born > other.born || (born == other.born && sequence > other.sequence);
  }

  /** Saves this message, or loads another. */
  AgentState transfer(Transfer io) {
    return new AgentState(
        io.text(agent),
        io.whole(block),
        io.whole(born),
        io.whole(sequence),
        io.whole(terms),
        io.whole(epoch),
        io.whole(round),
        io.flag(busy),
        new Iterates(io.vector(state.x()), io.vector(state.y()), io.vector(state.pace())));
  }
}
