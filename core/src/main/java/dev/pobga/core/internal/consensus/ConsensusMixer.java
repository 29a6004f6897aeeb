package dev.pobga.core.internal.consensus;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.algorithm.Iterates;
import dev.pobga.core.internal.algorithm.Pobga;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * One agent's part in the paper's Algorithm 2: it sends its state as each block opens, and mixes in
 * its neighbours' as the block closes.
 *
 * <p>In sync mode it mixes exactly the states of the same round, so timing cannot change a plan.
 * Rounds are counted within an epoch rather than by block, because a changed spec reaches agents at
 * different blocks. In async mode it mixes the newest state of each neighbour that is not silent.
 */
public final class ConsensusMixer {
  private final Network network;
  private final String agent;
  private final Pages pages;
  private final Map<String, Neighbour> links = new TreeMap<>();

  private long born;
  private long terms;
  private long epoch = 1;
  private long round;
  private long sequence;
  private long sent;

  public ConsensusMixer(Network network, PlanSet set, String agent, Pages pages) {
    this.network = network;
    this.agent = agent;
    this.pages = pages;
    terms = network.terms();
    Predicate<AgentState> usable =
        message -> message.terms() == network.terms() && message.state().fits(set);
    network
        .graph()
        .neighbours(agent)
        .forEach((name, weight) -> links.put(name, new Neighbour(name, weight, pages, usable)));
  }

  /** Sends the state to each neighbour. */
  public void send(
      long block, Iterates state, boolean busy, long now, BiConsumer<String, AgentState> post) {
    if (sequence == 0) {
      born = now;
    }
    if (terms != network.terms()) {
      terms = network.terms();
      startEpoch(epoch + 1);
    }
    joinLatestEpoch();
    AgentState message =
        new AgentState(agent, block, born, ++sequence, terms, epoch, round, busy, state);
    links.keySet().forEach(neighbour -> post.accept(neighbour, message));
    sent += links.size();
  }

  /**
   * Takes a message; true if the agent has fallen into step afresh and must send its state again.
   */
  public boolean receive(AgentState message, long now) {
    Neighbour link = links.get(message.agent());
    if (link == null) {
      ReceivedStates.put(pages, message);
      return false;
    }
    boolean reborn = link.receive(message);
    link.watch(now);
    if (reborn && network.sync()) {
      startEpoch(Math.max(epoch, message.epoch()) + 1);
      return true;
    }
    return joinLatestEpoch();
  }

  private boolean joinLatestEpoch() {
    long before = epoch;
    for (Neighbour link : links.values()) {
      AgentState newest = link.newest();
      if (network.sync() && newest != null && newest.epoch() > epoch) {
        startEpoch(newest.epoch());
      }
    }
    return epoch != before;
  }

  private void startEpoch(long next) {
    epoch = next;
    round = 0;
  }

  /**
   * The earliest time at which the open block may close; the largest long if only a message will
   * do.
   */
  public long mayCloseAt() {
    long time = 0;
    for (Neighbour link : links.values()) {
      time = Math.max(time, mayCloseAt(link));
    }
    return time;
  }

  private long mayCloseAt(Neighbour link) {
    if (network.sync()) {
      return link.at(epoch, round) == null ? Long.MAX_VALUE : 0;
    }
    return link.holdsUntil(network.waitMs());
  }

  /** Mixes the neighbours' states into the ascent, as a block closes. */
  public void mix(Pobga ascent, long now) {
    List<Iterates> states = new ArrayList<>();
    double[] weights = new double[links.size()];
    for (Neighbour link : links.values()) {
      AgentState message =
          network.sync()
              ? requireNonNull(link.at(epoch, round))
              : link.isSilent() ? null : link.newest();
      if (message != null) {
        weights[states.size()] = link.weight;
        states.add(message.state());
      }
      link.closed();
      link.watch(now);
    }
    ascent.mix(states, weights);
    round++;
  }

  /** How many messages the agent has sent. */
  public long sent() {
    return sent;
  }

  public NeighbourStatus neighbours(long now) {
    return new NeighbourStatus(
        named(link -> mayCloseAt(link) > now),
        named(link -> !network.sync() && link.isSilent()),
        named(Neighbour::disagrees));
  }

  private List<String> named(Predicate<Neighbour> test) {
    return links.values().stream().filter(test).map(link -> link.agent).toList();
  }

  /** How many numbers are held for each item. */
  public int numbersPerItem() {
    return 4 * links.size();
  }

  public void transfer(Transfer io) {
    born = io.whole(born);
    terms = io.whole(terms);
    epoch = io.whole(epoch);
    round = io.whole(round);
    sequence = io.whole(sequence);
    sent = io.whole(sent);
    io.section(
        Long.toHexString(network.terms()),
        same -> links.values().forEach(link -> link.transfer(same)));
  }
}
