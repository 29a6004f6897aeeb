package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.spec.internal.SpecFile;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkTest {
  private static final int TICK_MS = 100;

  private final TestSites sites = new TestSites(8, 20, 1);
  private final Spec spec = sites.spec().resolve();
  private TestNetwork network = new TestNetwork(spec);

  /** Each tick gives the chosen agents an event, and messages take a tick to arrive. */
  private void run(int ticks, BiPredicate<Integer, Integer> tickAndAgent) {
    for (int tick = 0; tick < ticks; tick++) {
      for (int agent = 1; agent <= 8; agent++) {
        if (tickAndAgent.test(tick, agent)) {
          agent(agent).events.add(Event.of(sites.observe(agent - 1)));
        }
      }
      network.now += TICK_MS;
      network.exchange();
    }
  }

  private void run(int ticks) {
    run(ticks, (tick, agent) -> true);
  }

  private TestNetwork.Agent agent(int number) {
    return network.agents.get(Integer.toString(number));
  }

  private double worstShare() {
    Hindsight whole = spec.model().hindsight();
    whole.add(sites.whole());
    return network.agents.values().stream()
            .mapToDouble(agent -> whole.reward(agent.learner.plan()))
            .min()
            .orElseThrow()
        / whole.reward(whole.solve(spec.set()).plan());
  }

  private void assertNothingIsHeld() {
    assertThat(network.agents.values())
        .allSatisfy(agent -> assertThat(agent.taken).isEqualTo(agent.events.size()));
  }

  @Test
  void onABacklogAgentsStayTogether() {
    for (int n = 0; n < 8 * 500; n++) {
      agent(n % 8 + 1).events.add(Event.of(sites.observe(n % 8)));
    }
    run(10, (tick, agent) -> false);
    assertThat(agent(1).taken).isLessThan(50);
    run(150, (tick, agent) -> false);
    assertNothingIsHeld();
    assertThat(worstShare()).isGreaterThan(0.96);
  }

  @Test
  void lateMessagesDoNotSendAgentsThroughABacklogAlone() {
    for (int n = 0; n < 8 * 500; n++) {
      agent(n % 8 + 1).events.add(Event.of(sites.observe(n % 8)));
    }
    for (; network.now < 4000; network.now += TICK_MS) {
      network.agents.values().forEach(TestNetwork.Agent::drain);
    }
    assertThat(agent(1).taken).isBetween(5, 20);
    run(200, (tick, agent) -> false);
    assertNothingIsHeld();
    assertThat(worstShare()).isGreaterThan(0.96);
  }

  @Test
  void aSilentAgentIsWaitedOutAndTakenBack() {
    run(167);
    run(166, (tick, agent) -> agent != 1);
    assertNothingIsHeld();
    assertThat(agent(2).neighbours().silent()).containsExactly("1");
    run(100);
    assertNothingIsHeld();
    assertThat(agent(2).neighbours().silent()).isEmpty();
    assertThat(worstShare()).isGreaterThan(0.95);
  }

  @Test
  void aSlowAgentDoesNotSlowTheOthers() {
    run(500, (tick, agent) -> agent != 1 || tick % 5 == 0);
    assertNothingIsHeld();
    assertThat(worstShare()).isGreaterThan(0.95);
  }

  @Test
  void oneAgentsOutlyingFirstValueStopsNoOther() {
    agent(3).events.add(Event.of(Vectors.filled(20, 1e200)));
    run(200);
    assertThat(worstShare()).isGreaterThan(0.96);
  }

  @Test
  void agentsThatDisagreeSaySoRunAloneAndMixAgain() {
    Spec changed = sites.spec().with("set.total", "10.5").resolve();
    run(50);
    agent(1).revise(changed);
    run(100);
    assertNothingIsHeld();
    assertThat(agent(1).neighbours().disagreeing()).containsExactly("2", "8");
    assertThat(agent(2).neighbours().disagreeing()).containsExactly("1");
    assertThat(worstShare()).isLessThan(0.9);
    IntStream.rangeClosed(2, 8).forEach(number -> agent(number).revise(changed));
    run(100);
    assertThat(agent(1).neighbours().disagreeing()).isEmpty();
    assertThat(worstShare()).isGreaterThan(0.96);
  }

  @ParameterizedTest
  @ValueSource(strings = {"completed", "rolled back", "re-created"})
  void aSyncNetworkWaitsThroughAChangeAndFallsBackIntoStep(String ending) {
    SpecFile file = sites.spec().with("network.mode", "sync");
    Spec changed = file.with("network.topology", "grid").resolve();
    network = new TestNetwork(file.resolve());
    run(20);
    agent(1).revise(changed);
    run(20);
    assertThat(agent(2).neighbours().waitingFor()).containsExactly("1");
    switch (ending) {
      case "completed" ->
          IntStream.rangeClosed(2, 8).forEach(number -> agent(number).revise(changed));
      case "rolled back" -> agent(1).revise(file.resolve());
      default -> network.create(file.resolve(), "1");
    }
    run(60);
    network.settle();
    assertThat(network.agents.values())
        .allSatisfy(agent -> assertThat(agent.learner.block()).isGreaterThan(55));
  }
}
