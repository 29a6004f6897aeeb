package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.consensus.AgentState;
import dev.pobga.core.internal.consensus.NeighbourStatus;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A network's state machines, with states that the test delivers, and a hold queue for each agent.
 */
final class TestNetwork {
  /** A state on its way. */
  record Sent(String to, AgentState message) {}

  final Map<String, Agent> agents = new LinkedHashMap<>();
  final List<Sent> undelivered = new ArrayList<>();
  long now;

  TestNetwork(Spec spec) {
    spec.network().graph().agents().names().forEach(name -> create(spec, name));
  }

  void create(Spec spec, String name) {
    agents.put(name, new Agent(spec, name));
  }

  void deliver(Sent sent) {
    agents.get(sent.to()).learner.accept(new Input.NeighbourState(sent.message()), now);
  }

  /** Delivers what is on its way now, and lets each agent work. */
  void exchange() {
    List<Sent> due = List.copyOf(undelivered);
    undelivered.clear();
    due.forEach(this::deliver);
    agents.values().forEach(Agent::drain);
  }

  void settle() {
    do {
      exchange();
    } while (!undelivered.isEmpty());
  }

  /** One agent. What it does counts only once committed, as in a Kafka transaction. */
  final class Agent implements Outputs {
    final List<double[]> plans = new ArrayList<>();
    final List<Event> events = new ArrayList<>();
    Learner learner;

    /** How many of the events it has been given. */
    int taken;

    private final String key;
    private final Map<String, byte[]> committed = new HashMap<>();
    private final Map<String, byte[]> written = new HashMap<>();
    private final List<Sent> unsent = new ArrayList<>();
    private final List<double[]> unpublished = new ArrayList<>();
    private int committedTaken;

    private final Pages pages =
        new Pages() {
          @Override
          public byte[] read(Kind kind, long number) {
            return written.getOrDefault(kind + " " + number, committed.get(kind + " " + number));
          }

          @Override
          public void write(Kind kind, long number, byte[] bytes) {
            written.put(kind + " " + number, bytes);
          }

          @Override
          public void remove(Kind kind, long number) {
            write(kind, number, null);
          }
        };

    Agent(Spec spec, String name) {
      key = Network.key(spec.learner(), name);
      learner = Learner.create(spec, key, pages, this, now);
      commit();
    }

    @Override
    public void decided(Learner decided) {
      assertThat(decided.spec().set().contains(decided.plan(), 0))
          .as("DecisionIsFeasible")
          .isTrue();
      unpublished.add(decided.plan());
    }

    @Override
    public void sent(Spec spec, String neighbour, AgentState message) {
      unsent.add(new Sent(neighbour, message));
    }

    /** Takes the next event if there is one and the learner is ready for it. */
    boolean take() {
      if (taken == events.size() || learner.readyAt() > now) {
        return false;
      }
      learner.setBusy(taken + 1 < events.size());
      learner.accept(events.get(taken++), now);
      return true;
    }

    void drain() {
      do {
        commit();
      } while (take());
    }

    void commit() {
      learner.save();
      committed.putAll(written);
      undelivered.addAll(unsent);
      plans.addAll(unpublished);
      committedTaken = taken;
      forget();
    }

    /** Loses all since the last commit. */
    void crash() {
      forget();
      taken = committedTaken;
      learner = Learner.restore(learner.spec(), key, pages, this);
    }

    private void forget() {
      written.clear();
      unsent.clear();
      unpublished.clear();
    }

    void revise(Spec spec) {
      learner.accept(new Input.Revision(spec), now);
      commit();
    }

    NeighbourStatus neighbours() {
      return learner.neighbours(now);
    }
  }
}
