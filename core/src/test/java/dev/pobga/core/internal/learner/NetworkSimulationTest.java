package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.network.GraphShape;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.spec.Spec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Delays, repeats, reorders and crashes, from a seed. */
class NetworkSimulationTest {
  private static final int AGENTS = 5;
  private static final int EVENTS = 120;

  static LongStream seeds() {
    return LongStream.range(0, 20);
  }

  private static Spec spec(long seed, String mode) {
    String algorithm =
        List.of(
                "block: 3",
                "block: 1, projection: exact",
                "block: 2, schedule: fixed, eta: 0.2, epsilon: 0.01")
            .get((int) (seed % 3));
    return TestLearner.spec(
        "items: [a, b, c, d]; set: {total: 3, min: {a: 0.2}, groups: [{items: [b, c], max: 1.5}]};"
            + " reward: {model: saturation}; "
            + "algorithm: {%s}; network: {agents: %d, topology: %s, mode: %s}"
                .formatted(
                    algorithm, AGENTS, List.of(GraphShape.values()).get((int) (seed % 4)), mode));
  }

  /** Each agent's events, with some sent twice. */
  private static TestNetwork loaded(Spec spec, long seed) {
    TestNetwork network = new TestNetwork(spec);
    TestSites sites = new TestSites(AGENTS, 4, seed);
    for (int n = 0; n < AGENTS * EVENTS; n++) {
      Event event = Event.of(sites.observe(n % AGENTS)).withId("e" + n);
      network
          .agents
          .get(Integer.toString(n % AGENTS + 1))
          .events
          .addAll(Collections.nCopies(n % 7 == 0 && n < 500 ? 2 : 1, event));
    }
    return network;
  }

  private static TestNetwork disturbed(Spec spec, long seed) {
    TestNetwork network = loaded(spec, seed);
    Random random = new Random(seed);
    List<TestNetwork.Agent> agents = List.copyOf(network.agents.values());
    List<TestNetwork.Sent> delivered = new ArrayList<>();
    for (int step = 0;
        step < 100_000 && agents.stream().anyMatch(a -> a.taken < a.events.size());
        step++) {
      TestNetwork.Agent agent = agents.get(random.nextInt(AGENTS));
      int action = random.nextInt(20);
      network.now += random.nextInt(10);
      if (action < 6) {
        agent.take();
      } else if (action < 8) {
        agent.commit();
      } else if (action == 8) {
        agent.crash();
      } else if (action < 19 && !network.undelivered.isEmpty()) {
        TestNetwork.Sent sent =
            network.undelivered.remove(random.nextInt(network.undelivered.size()));
        delivered.add(sent);
        network.deliver(sent);
        if (action == 9) {
          // Kafka gives it again, as its offset was not committed either.
          network.agents.get(sent.to()).crash();
          network.undelivered.add(sent);
        } else {
          network.agents.get(sent.to()).commit();
        }
      } else if (!delivered.isEmpty()) {
        network.deliver(delivered.get(random.nextInt(delivered.size())));
      }
      for (TestNetwork.Agent each : agents) {
        LearnerCounts counts = each.learner.counts();
        long distinct = each.events.stream().limit(each.taken).map(Event::id).distinct().count();
        assertThat(List.of(counts.used(), counts.repeated()))
            .as("EventCountedOnce, seed %d", seed)
            .isEqualTo(List.of(distinct, each.taken - distinct));
      }
    }
    agents.forEach(TestNetwork.Agent::commit);
    network.agents.forEach(
        (name, agent) -> {
          int blocks = EVENTS / spec.algorithm().block() + 1;
          assertThat(agent.plans).as("NoBlockMissingOrRepeated, seed %d", seed).hasSize(blocks);
          assertThat(agent.learner.counts().messages())
              .isEqualTo((long) blocks * spec.network().graph().neighbours(name).size());
        });
    return network;
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void inSyncNothingChangesAPlan(long seed) {
    Spec spec = spec(seed, "sync");
    TestNetwork calm = loaded(spec, seed);
    calm.settle();
    disturbed(spec, seed)
        .agents
        .forEach(
            (name, agent) ->
                assertThat(agent.plans).containsExactlyElementsOf(calm.agents.get(name).plans));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void inAsyncAgentsStillLearnThePlanForTheWhole(long seed) {
    Spec spec = spec(seed, "async");
    Hindsight whole = spec.model().hindsight();
    whole.add(new TestSites(AGENTS, 4, seed).whole());
    TestNetwork calm = loaded(spec(seed, "sync"), seed);
    calm.settle();
    disturbed(spec, seed)
        .agents
        .forEach(
            (name, agent) ->
                assertThat(whole.reward(agent.learner.plan()))
                    .isGreaterThan(0.93 * whole.reward(calm.agents.get(name).learner.plan())));
  }
}
