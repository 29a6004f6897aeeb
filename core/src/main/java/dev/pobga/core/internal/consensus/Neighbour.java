package dev.pobga.core.internal.consensus;

import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What an agent knows of one neighbour, and how long it will wait for it in async mode. */
final class Neighbour {
  /** An agent that is this many blocks ahead of a neighbour holds its events. */
  static final int AHEAD = 4;

  /** A state is no longer mixed once the agent has closed this many blocks since it came. */
  static final int STALE = 8;

  private static final long NOT_BEHIND = Long.MAX_VALUE;

  final String agent;
  final double weight;

  private final Pages pages;
  private final Predicate<AgentState> usable;

  /** Its last message of an even round and of an odd one, usable or not. */
  private final @Nullable AgentState[] received = new AgentState[2];

  /** Which of those {@link ReceivedStates} does not have yet. */
  private final boolean[] unsaved = new boolean[2];

  private final @Nullable AgentState[] states = new AgentState[2];
  private @Nullable AgentState newest;
  private boolean agrees;

  private long age;

  /**
   * Our blocks less its blocks, kept within {@link #STALE} either way. It is relative, because a
   * neighbour that was away never makes up the blocks that it missed.
   */
  private long lead;

  private long behindSince = NOT_BEHIND;

  /** The blocks closed since then. */
  private long overrun;

  Neighbour(String agent, double weight, Pages pages, Predicate<AgentState> usable) {
    this.agent = agent;
    this.weight = weight;
    this.pages = pages;
    this.usable = usable;
    for (int parity = 0; parity < 2; parity++) {
      AgentState stored = ReceivedStates.get(pages, agent, parity);
      if (stored != null) {
        remember(stored);
      }
    }
  }

  private void remember(AgentState message) {
    boolean fits = usable.test(message);
    received[(int) (message.round() & 1)] = message;
    states[(int) (message.round() & 1)] = fits ? message : null;
    if (message.isNewerThan(newest)) {
      newest = message;
      agrees = fits;
    }
  }

  /** Takes a message; true if it shows that the neighbour has been deleted and created again. */
  boolean receive(AgentState message) {
    AgentState before = newest;
    if (!message.isNewerThan(received[(int) (message.round() & 1)])) {
      return false;
    }
    unsaved[(int) (message.round() & 1)] = true;
    remember(message);
    if (!message.isNewerThan(before)) {
      return false;
    }
    boolean recreated = before != null && before.born() != message.born();
    long gained = recreated ? 1 : message.block() - (before == null ? 1 : before.block());
    age = 0;
    // The blocks of one that we stopped waiting for count double, so equal speed brings it back.
    boolean givenUp = lead > AHEAD;
    lead = Math.max(-STALE, lead - (givenUp ? 2 : 1) * Math.min(gained, 2 * STALE));
    if (message.busy()) {
      lead = Math.min(lead, AHEAD);
    }
    // A neighbour that is slow for want of events gets no more time, or we would be as slow.
    if (message.busy() || lead <= 0) {
      behindSince = NOT_BEHIND;
      overrun = 0;
    }
    return recreated;
  }

  /** Notes that the agent has closed a block. */
  void closed() {
    age++;
    overrun += behindSince == NOT_BEHIND ? 0 : 1;
    lead = Math.min(STALE, lead + 1);
  }

  /** Starts the clock if the agent is now too far ahead. */
  void noteLag(long now) {
    if (lead >= AHEAD && behindSince == NOT_BEHIND) {
      behindSince = now;
    }
  }

  /** Until when the agent holds its events for this neighbour; 0 if it does not. */
  long holdsUntil(long waitMs) {
    if (lead < AHEAD || disagrees()) {
      return 0;
    }
    // A busy neighbour may itself be waiting out another, and must be given the time to.
    long firstWait = (newest != null && newest.busy() ? 2 : 1) * waitMs;
    // Then the agent goes on, twice as far after each further half wait. All at once, it could
    // finish a backlog alone for the sake of one late message.
    long doublings = (long) Long.SIZE - Long.numberOfLeadingZeros(overrun / AHEAD);
    return behindSince + firstWait + doublings * waitMs / 2;
  }

  boolean disagrees() {
    return newest != null && !agrees;
  }

  boolean isSilent() {
    return age >= STALE;
  }

  /** Its newest state, if it agrees with ours. */
  @Nullable AgentState newest() {
    return agrees ? newest : null;
  }

  /** Its state for one round, if that has come. */
  @Nullable AgentState at(long epoch, long round) {
    AgentState state = states[(int) (round & 1)];
    return state != null && state.epoch() == epoch && state.round() == round ? state : null;
  }

  void save() {
    for (int parity = 0; parity < 2; parity++) {
      AgentState message = received[parity];
      if (message != null && unsaved[parity]) {
        ReceivedStates.write(pages, message);
        unsaved[parity] = false;
      }
    }
  }

  void transfer(Transfer io) {
    age = io.whole(age);
    lead = io.whole(lead);
    behindSince = io.whole(behindSince);
    overrun = io.whole(overrun);
  }
}
