package dev.pobga.core.internal.consensus;

import dev.pobga.core.internal.algorithm.Pobga;
import dev.pobga.core.internal.state.Transfer;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What the paper's Algorithm 2 adds to Algorithm 1: the exchange with neighbours, and the average.
 * The defaults are those of a lone learner, for which the average is the identity.
 */
public interface Mixer {
  Mixer ALONE = new Mixer() {};

  /** Line 5: sends the iterates to each neighbour, as a block opens. */
  default void send(
      long block, Pobga pobga, boolean busy, long now, BiConsumer<String, AgentState> out) {}

  /** Takes a neighbour's state. Returns true if a new epoch began, so that ours must go again. */
  default boolean receive(AgentState state, long now) {
    return false;
  }

  /** The earliest time at which the open block may close; the largest long if no time will do. */
  default long mayCloseAt() {
    return 0;
  }

  /** The sums in lines 11 and 12: averages the iterates with the neighbours', as a block closes. */
  default void mix(Pobga pobga, long now) {}

  /** How many states have been sent. */
  default long sent() {
    return 0;
  }

  default @Nullable NeighbourStatus neighbours(long now) {
    return null;
  }

  /** How many numbers are held in the heap for each item. */
  default int numbersPerItem() {
    return 0;
  }

  /** Writes the states that have been received since it was last called. */
  default void save() {}

  default void transfer(Transfer io) {
    io.skipSection();
  }
}
