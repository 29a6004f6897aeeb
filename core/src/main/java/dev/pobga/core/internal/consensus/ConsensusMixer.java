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
public final class ConsensusMixer implements Mixer {
  private final Network network;
  private final String agent;
  private final Pages pages;
  private final Map<String, Neighbour> neighbours = new TreeMap<>();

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
        .forEach(
            (name, weight) -> neighbours.put(name, new Neighbour(name, weight, pages, usable)));
  }

  @Override
  public void send(
      long block, Pobga pobga, boolean busy, long now, BiConsumer<String, AgentState> out) {
    if (sequence == 0) {
      born = now;
    }
    if (terms != network.terms()) {
      terms = network.terms();
      startEpoch(epoch + 1);
    }
    joinLatestEpoch();
    AgentState message =
        new AgentState(agent, block, born, ++sequence, terms, epoch, round, busy, pobga.iterates());
    neighbours.keySet().forEach(name -> out.accept(name, message));
    sent += neighbours.size();
  }

  @Override
  public boolean receive(AgentState message, long now) {
    Neighbour neighbour = neighbours.get(message.agent());
    if (neighbour == null) {
      ReceivedStates.put(pages, message);
      return false;
    }
    boolean recreated = neighbour.receive(message);
    neighbour.noteLag(now);
    if (recreated && network.sync()) {
      startEpoch(Math.max(epoch, message.epoch()) + 1);
      return true;
    }
    return joinLatestEpoch();
  }

  private boolean joinLatestEpoch() {
    long before = epoch;
    for (Neighbour neighbour : neighbours.values()) {
      AgentState newest = neighbour.newest();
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

  @Override
  public long mayCloseAt() {
    long time = 0;
    for (Neighbour neighbour : neighbours.values()) {
      time = Math.max(time, mayCloseAt(neighbour));
    }
    return time;
  }

  private long mayCloseAt(Neighbour neighbour) {
    if (network.sync()) {
      return neighbour.at(epoch, round) == null ? Long.MAX_VALUE : 0;
    }
    return neighbour.holdsUntil(network.waitMs());
  }

  @Override
  public void mix(Pobga pobga, long now) {
    List<Iterates> states = new ArrayList<>();
    double[] weights = new double[neighbours.size()];
    for (Neighbour neighbour : neighbours.values()) {
      AgentState message =
          network.sync()
              ? requireNonNull(neighbour.at(epoch, round))
              : neighbour.isSilent() ? null : neighbour.newest();
      if (message != null) {
        weights[states.size()] = neighbour.weight;
        states.add(message.state());
      }
      neighbour.closed();
      neighbour.noteLag(now);
    }
    pobga.mix(states, weights);
    round++;
  }

  @Override
  public long sent() {
    return sent;
  }

  @Override
  public NeighbourStatus neighbours(long now) {
    return new NeighbourStatus(
        named(neighbour -> mayCloseAt(neighbour) > now),
        named(neighbour -> !network.sync() && neighbour.isSilent()),
        named(Neighbour::disagrees));
  }

  private List<String> named(Predicate<Neighbour> test) {
    return neighbours.values().stream().filter(test).map(neighbour -> neighbour.agent).toList();
  }

  @Override
  public int numbersPerItem() {
    return 4 * neighbours.size();
  }

  @Override
  public void save() {
    neighbours.values().forEach(Neighbour::save);
  }

  @Override
  public void transfer(Transfer io) {
    io.section("network", this::transferFields);
  }

  private void transferFields(Transfer io) {
    born = io.whole(born);
    terms = io.whole(terms);
    epoch = io.whole(epoch);
    round = io.whole(round);
    sequence = io.whole(sequence);
    sent = io.whole(sent);
    io.section(
        Long.toHexString(network.terms()),
        same -> neighbours.values().forEach(neighbour -> neighbour.transfer(same)));
  }
}
