package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.client.Decision;
import dev.pobga.client.Feedback;
import dev.pobga.client.PobgaClient;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.registry.Registry;
import dev.pobga.schemas.internal.registry.RegistrySettings;
import dev.pobga.schemas.internal.registry.SchemaId;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.RecordSerdes;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegistryIT {
  private static final Duration WAIT = Duration.ofMinutes(1);

  @TempDir static Path directory;
  private static Apicurio registry;

  @BeforeAll
  static void start() throws IOException {
    registry = new Apicurio(directory);
  }

  @AfterAll
  static void stop() {
    registry.close();
  }

  private static Cluster newCluster() {
    return TestBroker.newCluster()
        .withDefault(RegistrySettings.URL, registry.url())
        .withDefault("commit.interval.ms", "10");
  }

  @Test
  void confluentsPythonClientClosesTheLoop() throws Exception {
    String python = System.getenv().getOrDefault("POBGA_PYTHON", "python3");
    int found =
        new ProcessBuilder("env", python, "-c", "import confluent_kafka.schema_registry.avro")
            .start()
            .waitFor();
    assumeTrue(
        found == 0 || System.getenv("POBGA_PYTHON") != null,
        "skipped: " + python + " lacks confluent-kafka[avro]; set POBGA_PYTHON");
    Cluster cluster = newCluster();
    try (ServiceRuntime runtime = TestBroker.serve(cluster, 6)) {
      await().atMost(WAIT).until(runtime::isRunning);
      Path errors = directory.resolve("python.log");
      Process loop =
          new ProcessBuilder(
                  python,
                  Run.example("python/loop.py").toString(),
                  cluster.servers(),
                  registry.url(),
                  "--prefix",
                  cluster.topics().prefix(),
                  "--blocks",
                  "80")
              .redirectError(errors.toFile())
              .start();
      byte[] printed = loop.getInputStream().readAllBytes();
      assertThat(loop.waitFor()).as(Files.readString(errors)).isZero();
      Fields result = Json.read(printed);
      assertThat(result.whole("block")).isEqualTo(80);
      assertThat(result.numbers("plan").get("search")).isCloseTo(64, within(10.0));
      assertThat(TestBroker.records(cluster, cluster.topics().rejected())).isEmpty();
    }
  }

  @Test
  void ourSchemaFilesRegisteredByHandAreTheOnesThatWeWrite() throws IOException {
    Cluster cluster = newCluster().withDefault("auto.register.schemas", "false");
    Topics topics = cluster.topics();
    assertThatThrownBy(() -> TestBroker.serve(cluster, 1))
        .hasMessageContainingAll(topics.decisions() + "-value", "Decision.avsc");
    Map<String, Long> ids = new HashMap<>();
    Map<String, String> files =
        Map.of(
            topics.decisions(),
            "Decision",
            topics.rejected(),
            "Rejected",
            topics.feedback(FeedbackKind.GRADIENTS),
            "Feedback");
    for (Map.Entry<String, String> each : files.entrySet()) {
      String text =
          Files.readString(
              Run.example("../schemas/src/main/resources/avro/" + each.getValue() + ".avsc"));
      String answer =
          registry.call(
              "/subjects/" + each.getKey() + "-value/versions",
              Json.write(Json.object("schema", text)));
      ids.put(each.getKey(), Json.read(answer.getBytes(UTF_8)).whole("id"));
    }
    try (ServiceRuntime runtime = TestBroker.serve(cluster, 1);
        PobgaClient client = PobgaClient.connect(runtime.cluster().settings(), topics.prefix())) {
      client.apply("{learner: x, items: [a, b], set: {total: 1}}");
      client.sendGradient("x", Feedback.of(Map.of("c", 1)));
      client.sendGradient("x", Feedback.of(Map.of("a", 1)));
      await().atMost(WAIT).until(() -> client.decision("x").map(Decision::events).orElse(0L) == 1);
    }
    ids.forEach(
        (topic, id) ->
            assertThat(TestBroker.records(cluster, topic))
                .isNotEmpty()
                .allSatisfy(
                    record ->
                        assertThat(SchemaId.read(record.value()).number())
                            .isEqualTo(id.intValue())));
    Path spec = Files.writeString(directory.resolve("x.yaml"), "{learner: x, set: {total: 5}}");
    assertThat(
            Run.ok(
                    TestBroker.on(
                        cluster,
                        "replay",
                        spec,
                        "topic:x",
                        "--schema-registry",
                        registry.url(),
                        "--json"))
                .json()
                .whole("rounds"))
        .isEqualTo(2);
    assertThat(Run.ok(TestBroker.on(cluster, "show", "x")).out()).contains("block 2");
  }

  @Test
  void aRecordThatStartsWithByteOneIsRejectedWhereThereAreNoGuids() {
    RecordSerdes serdes =
        new RecordSerdes(Format.AVRO, Registry.of(Map.of(RegistrySettings.URL, registry.url())));
    byte[] record = new byte[20];
    record[0] = 1;
    assertThatThrownBy(() -> serdes.readWithRetries("t", record, null))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("has no GUIDs");
    assertThat(serdes.readWithRetries("another", serdes.write("t", Event.ofTotal(7)), null).total())
        .isEqualTo(7);
  }
}
