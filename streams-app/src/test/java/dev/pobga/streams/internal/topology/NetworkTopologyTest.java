package dev.pobga.streams.internal.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.pobga.schemas.internal.wire.AgentStates;
import dev.pobga.schemas.internal.wire.Format;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NetworkTopologyTest {
  private static final String SPEC =
      "items: [i, j]; set: {total: 10}; network: {agents: [a, b, c], mode: sync}";

  @TempDir Path directory;
  private TestTopology topology;

  @BeforeEach
  void start() {
    topology = new TestTopology(directory, Format.AVRO);
  }

  @AfterEach
  void stop() {
    topology.close();
  }

  private void send(String key, int times) {
    for (int n = 0; n < times; n++) {
      topology.send("pobga.gradients", key, "{'values': [2, 1]}");
    }
  }

  private void runFor(int millis) {
    for (int passed = 0; passed < millis; passed += 100) {
      topology.driver.advanceWallClockTime(Duration.ofMillis(100));
    }
  }

  private List<String> decided() {
    return topology.decisions().stream()
        .map(d -> d.text("learner") + " " + d.whole("block"))
        .toList();
  }

  @Test
  void aSyncAgentHoldsItsEventsForAsLongAsItTakesHoweverManyWait() {
    topology.apply("x", SPEC);
    send("x@a", 7);
    topology.driver.advanceWallClockTime(Duration.ofDays(9));
    assertThat(decided()).containsExactly("x@a 1", "x@b 1", "x@c 1", "x@a 2");
    // The limit of five events is only for a key with no spec.
    assertThat(topology.rejections()).isEmpty();
    send("x@b", 1);
    assertThat(topology.status("x@a").map())
        .contains(entry("held", 6L), entry("waiting_for", List.of("c")));
    send("x@c", 1);
    assertThat(decided()).containsExactly("x@b 2", "x@c 2", "x@a 3");
  }

  @Test
  void anAsyncAgentWaitsOnlyAShortTime() {
    topology.apply("x", SPEC.replace("sync", "async"));
    send("x@a", 9);
    assertThat(decided()).last().isEqualTo("x@a 5");
    runFor(1800);
    assertThat(decided()).isEmpty();
    runFor(300);
    assertThat(decided()).last().isEqualTo("x@a 9");
    runFor(1000);
    assertThat(decided()).containsExactly("x@a 10");
    assertThat(topology.status("x@a").texts("silent")).containsExactly("b", "c");
  }

  @Test
  void aStalledServiceGivesUpOnNobodyUntilItHasCaughtUpOrStalledForLong() {
    topology.apply("x", SPEC.replace("sync", "async"));
    send("x@a", 9);
    topology.decisions();
    for (int stall = 0; stall < 29; stall++) {
      topology.driver.advanceWallClockTime(Duration.ofSeconds(2));
    }
    assertThat(decided()).isEmpty();
    topology.driver.advanceWallClockTime(Duration.ofSeconds(3));
    assertThat(decided()).last().isEqualTo("x@a 10");
  }

  @Test
  void statesForRemoteAgentsGoToTheOutboundTopic() {
    topology.apply("x", SPEC.replace("sync", "sync, remote: {c: east}"));
    assertThat(topology.output("pobga.outbound").readKeyValuesToList())
        .extracting(r -> AgentStates.decode(r.value).agent() + ">" + r.key)
        .containsExactly("a>x@c", "b>x@c");
    assertThat(topology.status("x").texts("unknown_peers")).containsExactly("east");
  }

  @Test
  void agentsComeAndGoWithTheSpec() {
    topology.apply("x", SPEC);
    topology.apply("x", SPEC.replace("c]", "d]"));
    assertThat(topology.output("pobga.decisions").readKeyValuesToMap())
        .containsOnlyKeys("x@a", "x@b", "x@c", "x@d")
        .containsEntry("x@c", null);
    List.of("x@a", "x@b", "x@d").forEach(key -> send(key, 3));
    assertThat(decided()).contains("x@a 5", "x@b 5", "x@d 4");
    topology.send("pobga.specs", "x", null);
    assertThat(topology.output("pobga.decisions").readKeyValuesToMap())
        .containsOnly(entry("x@a", null), entry("x@b", null), entry("x@d", null));
  }

  @Test
  void misaddressedRecordsAreRejected() {
    topology.apply("x", SPEC);
    send("x", 1);
    topology.send("pobga.consensus", "x@a", "{'values': [2, 1]}");
    topology.send("pobga.specs", "x@a", "{learner: x, items: [i], set: {total: 1}}");
    assertThat(topology.rejections())
        .zipSatisfy(
            List.of("as in 'x@a'", "AgentState.avsc", "its key is 'x@a'"),
            (r, reason) -> assertThat(r.text("reason")).contains(reason));
  }
}
