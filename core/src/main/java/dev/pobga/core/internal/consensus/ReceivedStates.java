package dev.pobga.core.internal.consensus;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.algorithm.Iterates;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import org.jspecify.annotations.Nullable;

/**
 * The last two states from each sender, one of an even round and one of an odd. In step, a
 * neighbour is never more than one round ahead, so two are enough. It needs no spec, and so can
 * take messages that come before the agent's own spec, or before a change that adds their sender.
 */
public final class ReceivedStates {
  private static final double[] NONE = {};
  private static final AgentState BLANK =
      new AgentState("", 0, 0, 0, 0, 0, 0, false, new Iterates(NONE, NONE, NONE));

  private ReceivedStates() {}

  /** Stores a message, unless it is a repeat or has been overtaken. */
  public static void put(Pages pages, AgentState message) {
    if (message.isNewerThan(get(pages, message.agent(), message.round()))) {
      write(pages, message);
    }
  }

  /** Stores a message that is known to be newer than the one that it replaces. */
  static void write(Pages pages, AgentState message) {
    pages.write(
        Pages.Kind.INBOX, page(message.agent(), message.round()), Transfer.save(message::transfer));
  }

  /** The sender's last message whose round is as even or odd as this one. */
  static @Nullable AgentState get(Pages pages, String agent, long round) {
    byte[] bytes = pages.read(Pages.Kind.INBOX, page(agent, round));
    return bytes == null ? null : BLANK.transfer(Transfer.loader(bytes));
  }

  private static long page(String agent, long round) {
    return SeededRandom.hash(agent) << 1 | (round & 1);
  }
}
