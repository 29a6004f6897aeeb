package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.client.Decision;
import dev.pobga.client.DecisionFeed;
import dev.pobga.client.Feedback;
import dev.pobga.client.PobgaClient;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.spec.internal.json.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServiceIT {
  private static final Path SPEC = Run.example("steady.yaml");
  private static final Duration WAIT = Duration.ofMinutes(1);

  private final Cluster cluster = TestBroker.newCluster();

  private Run run(Object... args) {
    return Run.of(TestBroker.on(cluster, args));
  }

  @Test
  void applyShowAndDelete() {
    assertThat(run("show").err()).contains("has no topic");
    assertThat(run("apply", SPEC).out()).isEqualTo("stock: created\n");
    assertThat(run("show").out()).contains("stock", "waiting for the service");
    try (ServiceRuntime runtime = TestBroker.serve(cluster, 4)) {
      await().atMost(WAIT).until(runtime::isRunning);
      assertThat(run("apply", SPEC).out()).isEqualTo("stock: unchanged\n");
      assertThat(run("show", "stock").out()).contains("block 1, revision 1", "harbour");
      assertThat(run("show", "stok").err()).contains("Did you mean 'stock'?");
      assertThat(run("delete", "stok").exit()).isEqualTo(2);
      assertThat(run("delete", "stock").out()).isEqualTo("stock: deleted\n");
      await().atMost(WAIT).until(() -> run("show").out().startsWith("No learners"));
    }
  }

  @Test
  void recordsOnAnyPartitionReachOneLearner() throws Exception {
    byte[] key = "campaign-1".getBytes(UTF_8);
    try (ServiceRuntime runtime = TestBroker.serve(cluster, 6);
        PobgaClient client =
            PobgaClient.connect(runtime.cluster().settings(), cluster.topics().prefix());
        KafkaProducer<byte[], byte[]> producer = cluster.producer()) {
      String gradients = cluster.topics().feedback(FeedbackKind.GRADIENTS);
      for (int n = 0; n < 60; n++) {
        producer
            .send(
                new ProducerRecord<>(gradients, n % 6, key, "{\"values\": [1, 2]}".getBytes(UTF_8)))
            .get();
      }
      producer.send(new ProducerRecord<>(gradients, 5, key, "oops".getBytes(UTF_8))).get();
      String spec = "{learner: campaign-1, items: [a, b], set: {total: 1}, algorithm: {block: 10}}";
      producer
          .send(new ProducerRecord<>(cluster.topics().specs(), 5, key, spec.getBytes(UTF_8)))
          .get();

      await()
          .atMost(WAIT)
          .until(() -> client.decision("campaign-1").map(Decision::events).orElse(0L) == 60);
      assertThat(TestBroker.records(cluster, cluster.topics().decisions())).hasSize(7);
      await()
          .atMost(WAIT)
          .until(() -> !TestBroker.records(cluster, cluster.topics().rejected()).isEmpty());
      Fields rejected =
          Format.read(
              AvroSchema.REJECTED,
              TestBroker.records(cluster, cluster.topics().rejected()).get(0).value());
      assertThat(rejected.map())
          .contains(entry("topic", gradients), entry("partition", 5), entry("offset", 10L));
    }
  }

  @Test
  void anotherInstanceTakesOverABlockAndItsTimer() {
    try (PobgaClient client = PobgaClient.connect(cluster.settings(), cluster.topics().prefix());
        DecisionFeed feed = client.follow("x")) {
      try (ServiceRuntime first = TestBroker.serve(cluster, 4)) {
        client.apply(
            "{learner: x, items: [a, b], set: {total: 1}, algorithm: {block: 10, max_wait: 5s}}");
        Decision start = feed.next(WAIT).orElseThrow();
        client.sendGradient("x", Feedback.of(Map.of("a", 1)).withId("e1").answering(start));
        client.flush();
        assertThat(
                new Deployment(cluster)
                    .awaitHandled(
                        cluster.topics().feedback(FeedbackKind.GRADIENTS), first::throwIfFailed))
            .isTrue();
      }
      try (ServiceRuntime second = TestBroker.serve(cluster, 4)) {
        Decision next = feed.next(WAIT).orElseThrow();
        second.throwIfFailed();
        assertThat(List.of(next.block(), next.events(), next.reason()))
            .isEqualTo(List.of(2L, 1L, "max_wait"));
        assertThat(next.amounts().get("a")).isGreaterThan(0.5);
      }
    }
  }

  @Test
  void unequalPartitionCountsAreRefused() throws Exception {
    try (Admin admin = cluster.admin()) {
      admin
          .createTopics(
              List.of(
                  new NewTopic(cluster.topics().specs(), 2, (short) 1),
                  new NewTopic(cluster.topics().feedback().get(0), 3, (short) 1)))
          .all()
          .get();
      await().until(() -> admin.listTopics().names().get().contains(cluster.topics().specs()));
    }
    Run run = run("apply", SPEC);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("equal partition counts", ".specs=2", ".observations=3");
  }

  @Test
  void theFirstDecisionReflectsTheHistory() {
    Object[] apply = {"apply", Run.example("ads.yaml"), "--history", Run.example("ads.csv")};
    try (ServiceRuntime runtime = TestBroker.serve(cluster, 2)) {
      await().atMost(WAIT).until(runtime::isRunning);
      assertThat(run(apply).out()).isEqualTo("ads: created\n");
      await().atMost(WAIT).until(() -> run("show", "ads").out().contains("Fitted reward"));
      Fields first = run("show", "ads", "--json").json();
      assertThat(first.whole("block")).isEqualTo(1);
      assertThat(first.numbers("base").get("search"))
          .isGreaterThan(3 * first.numbers("base").get("radio"));
      assertThat(run(apply).err()).contains("a history is only for a new one");
      assertThat(run("send", Run.example("ads.yaml"), Run.example("ads.csv")).err())
          .contains("the service rejected", "too old");
    }
  }

  @Test
  void aDryRunShowsTheChangeThatApplyThenMakes(@TempDir Path directory) throws IOException {
    Path changed =
        Files.writeString(
            directory.resolve("changed.yaml"),
            Files.readString(SPEC).replace("160", "200").replace("mall]", "park]"));
    assertThat(run("apply", SPEC, "--dry-run").out())
        .contains("stock: would be created", "harbour");
    assertThat(run("show").err()).contains("has no topic");
    try (ServiceRuntime runtime = TestBroker.serve(cluster, 2)) {
      await().atMost(WAIT).until(runtime::isRunning);
      run("send", SPEC, Run.example("steady.csv"));
      assertThat(run("apply", changed, "--dry-run").out())
          .contains("would be changed", "set.total: 160 -> 200");
      Map<String, Double> preview =
          run("apply", changed, "--dry-run", "--json")
              .json()
              .objects("learners")
              .get(0)
              .numbers("plan_after");
      assertThat(run("show", "stock").out())
          .contains("revision 1", "One more unit of budget would earn about");

      assertThat(run("apply", changed).out()).isEqualTo("stock: changed\n");
      Fields decision = run("show", "stock", "--json").json();
      assertThat(decision.text("reason")).isEqualTo("revision");
      assertThat(preview)
          .hasSize(6)
          .allSatisfy(
              (item, amount) ->
                  assertThat(decision.numbers("amounts").get(item))
                      .isCloseTo(amount, within(1e-6)));
    }
  }
}
