package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.EmbeddedBroker;
import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NetworkIT {
  private static final Duration WAIT = Duration.ofMinutes(2);

  @TempDir Path directory;

  @Test
  void theGoldenRingRunsAcrossTwoDeploymentsOnTwoBrokers() throws IOException {
    SpecFile golden = SpecFile.read(Run.golden("dpobga-ring.json"));
    Path log = Run.golden("dpobga-ring.csv");
    Path westSpec = write("west", golden, "{\"3\": \"east\", \"4\": \"east\"}");
    Path eastSpec = write("east", golden, "{\"1\": \"west\", \"2\": \"west\"}");
    Cluster west = TestBroker.newCluster();
    List<String> reports = new CopyOnWriteArrayList<>();
    try (EmbeddedBroker other = new EmbeddedBroker(directory.resolve("east"), 0);
        ServiceRuntime westStack = TestBroker.serve(west, 3)) {
      Cluster east = Cluster.at(other.servers(), "east");
      westStack.relayTo("east", east, reports::add);
      Run.ok(TestBroker.on(west, "send", westSpec, log));
      await()
          .atMost(WAIT)
          .until(
              () ->
                  Run.ok(TestBroker.on(west, "show", "dpobga-ring"))
                      .out()
                      .contains("waits for '4'"));
      assertThat(reports).singleElement().asString().contains("peer east", "its messages wait");

      try (ServiceRuntime eastStack = TestBroker.serve(east, 2)) {
        eastStack.relayTo("west", west, reports::add);
        Run.ok(TestBroker.on(east, "send", eastSpec, log));
        await().atMost(WAIT).until(() -> both(west, east, Topics::consensus).size() >= 4 * 2 * 21);
      }
      assertThat(both(west, east, Topics::consensus)).hasSize(4 * 2 * 21);
      Map<String, double[]> plans = new HashMap<>();
      for (ConsumerRecord<byte[], byte[]> record : both(west, east, Topics::decisions)) {
        Fields decision = Format.read(AvroSchema.DECISION, record.value());
        plans.put(
            decision.whole("block") + " " + decision.text("learner"),
            golden.resolve().items().inOrder(decision.numbers("amounts")));
      }
      for (String row : Files.readAllLines(Run.golden("dpobga-ring.plans.csv")).subList(1, 81)) {
        String[] cells = row.split(",", -1);
        assertThat(plans.get(cells[0] + " dpobga-ring@" + cells[2]))
            .containsExactly(
                Arrays.stream(cells).skip(3).mapToDouble(Double::parseDouble).toArray(),
                within(1e-9));
      }
    }
  }

  private Path write(String name, SpecFile spec, String remote) throws IOException {
    String json =
        spec.toJson()
            .replace(
                "\"network\":{",
                "\"log\":{\"agent\":\"agent\"},\"network\":{\"remote\":" + remote + ",");
    return Files.writeString(directory.resolve(name + ".json"), json);
  }

  private static List<ConsumerRecord<byte[], byte[]>> both(
      Cluster one, Cluster other, Function<Topics, String> topic) {
    return Stream.of(one, other)
        .flatMap(cluster -> TestBroker.records(cluster, topic.apply(cluster.topics())).stream())
        .toList();
  }

  @Test
  void theDemoRunsWithAgents() {
    Run run =
        Run.ok(
            TestBroker.on(
                TestBroker.newCluster(), "demo", "--agents", 4, "--blocks", 80, "--json"));
    assertThat(run.err()).contains("apart");
    assertThat(run.result().number("share")).isGreaterThan(1);
  }
}
