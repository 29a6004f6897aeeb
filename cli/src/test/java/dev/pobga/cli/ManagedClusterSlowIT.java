package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.EmbeddedBroker;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicLimits;
import dev.pobga.schemas.internal.kafka.TopicSetup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A cluster that starts late and has a topic policy, under a service in Kubernetes' environment.
 */
@Tag("slow")
class ManagedClusterSlowIT {
  @TempDir Path directory;

  /** Each prefix stands for one kind of cluster. */
  public static final class Policy implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata topic) {
      topic
          .configs()
          .forEach(
              (key, value) -> {
                boolean allowed =
                    switch (topic.topic().split("[.-]", -1)[0]) {
                      case "bare" -> key.equals("cleanup.policy") && !value.contains(",");
                      case "capped" ->
                          switch (key) {
                            case "max.message.bytes" -> Long.parseLong(value) <= 8_388_608;
                            case "segment.ms" -> Long.parseLong(value) >= 14_400_000;
                            default -> true;
                          };
                      default -> true;
                    };
                if (!allowed) {
                  throw new PolicyViolationException(key + " is not allowed");
                }
              });
      if (topic.topic().startsWith("strict")
          && !topic.configs().containsKey("min.insync.replicas")) {
        throw new PolicyViolationException("min.insync.replicas is required");
      }
    }

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  @Test
  void theServiceWaitsForTheClusterAndTakesWhatItGives() throws Exception {
    int port = Child.freePort();
    Cluster bare = Cluster.at("127.0.0.1:" + port, "bare");
    Path secrets =
        Files.writeString(
            directory.resolve("secrets"), "servers=" + bare.servers() + "\nword=a-secret");
    Path config =
        Files.writeString(
            directory.resolve("config"),
            SettingsTest.PROVIDER
                + """
                bootstrap.servers=${file:%1$s:servers}
                ssl.key.password=${file:%1$s:word}
                default.api.timeout.ms=3000
                request.timeout.ms=3000
                """
                    .formatted(secrets));
    Map<String, String> kubernetes =
        Map.of("POBGA_PORT", "tcp://127.0.0.1:80", "POBGA_BROKER_PORT", "tcp://127.0.0.1:9092");
    try (Child service =
        Child.of(
            Main.class,
            kubernetes,
            directory,
            "serve",
            "--verbose",
            "--prefix",
            "bare",
            "--partitions",
            1,
            "--command-config",
            config,
            "--data-dir",
            directory.resolve("service"))) {
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> !service.isAlive() || service.printed().contains("Waiting for it"));
      assertThat(service.printed())
          .contains("warning: no Kafka broker answers at " + bare.servers());
      try (EmbeddedBroker broker =
          new EmbeddedBroker(
              directory.resolve("broker"),
              port,
              settings -> settings.put("create.topic.policy.class.name", Policy.class.getName()))) {
        Api api = new Api(service.awaitApi());
        assertThat(service.printed())
            .contains("at most 1,048,588 bytes", "bare.decisions has a min.compaction.lag.ms")
            .doesNotContain("a-secret");
        // A segment of the default gigabyte would keep every state that a learner was saved in.
        assertThat(Long.parseLong(setting(bare, "bare-state-changelog", "segment.bytes")))
            .isLessThan(32 << 20);
        refusesWhatDoesNotFit(bare);
        runsWhatFits(bare, api);
        assertThat(service.stop().exit()).isZero();
        asksForTheMostThatIsAllowed(Cluster.at(broker.servers(), "capped"));
        passesOnWhatAPolicyDemands(Cluster.at(broker.servers(), "strict"));
      }
    }
  }

  private Path spec(int items, String rest) throws IOException {
    List<String> names = IntStream.range(0, items).mapToObj(i -> "i" + i).toList();
    return Files.writeString(
        directory.resolve("spec.yaml"),
        "{learner: x, items: %s, set: {total: 1000}, %s}".formatted(names, rest));
  }

  private void refusesWhatDoesNotFit(Cluster cluster) throws IOException {
    Run run =
        Run.of(
            TestBroker.on(cluster, "apply", spec(2000, "reward: {model: demand}, forecast: {}")));
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("its decision could take", "max.message.bytes is 1,048,588");

    Path log =
        Files.writeString(
            directory.resolve("log.csv"),
            IntStream.range(0, 100 * 700)
                .mapToObj(n -> LocalDate.ofEpochDay(n / 700) + ",i" + n % 700 + "," + n % 11)
                .collect(Collectors.joining("\n", "day,item,demand\n", "\n")));
    Path spec =
        spec(
            700,
            "reward: {model: demand}, algorithm: {every: day}, forecast: {seasons: [7, 90]}, log:"
                + " {time: day, item: item, value: demand}");
    run = Run.of(TestBroker.on(cluster, "apply", spec, "--history", log));
    assertThat(run.err())
        .contains("the state from its history could take", "max.message.bytes is 1,048,588");
    assertThat(run.exit()).isEqualTo(2);
    assertThat(TestBroker.records(cluster, cluster.topics().specs())).isEmpty();
  }

  /** Its pages take a third of the limit, and go to the changelog and to the journal. */
  private void runsWhatFits(Cluster cluster, Api api) throws Exception {
    Run.ok(
        TestBroker.on(
            cluster, "apply", spec(50, "feedback: totals, journal: true, algorithm: {block: 1}")));
    try (Sender sender = new Sender(cluster)) {
      sender.send("x", FeedbackKind.TOTALS, Event.ofTotal(1));
    }
    api.awaitBlock("x", 2);
    assertThat(setting(cluster, "bare-state-changelog", "cleanup.policy")).isEqualTo("compact");
    assertThat(setting(cluster, "bare-history-changelog", "cleanup.policy")).isEqualTo("delete");
  }

  private static void asksForTheMostThatIsAllowed(Cluster cluster) {
    TopicLimits limits = TopicSetup.ensureForService(cluster, 1).limits();
    assertThat(limits.recordBytes()).isEqualTo(8_388_608);
    assertThat(limits.shortfalls()).hasSize(1);
    assertThat(setting(cluster, "capped.status", "segment.ms")).isEqualTo("14400000");
    assertThat(setting(cluster, "capped-history-changelog", "retention.ms")).isEqualTo("691200000");
  }

  private void passesOnWhatAPolicyDemands(Cluster cluster) throws IOException {
    Run run = Run.of(TestBroker.on(cluster, "apply", Run.example("steady.yaml")));
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("min.insync.replicas is required", "topic.SETTING");
    assertThat(
            TopicSetup.ensureForService(cluster.withDefault("topic.min.insync.replicas", "1"), 1)
                .limits()
                .shortfalls())
        .isEmpty();
  }

  private static String setting(Cluster cluster, String topic, String key) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    try (Admin admin = cluster.admin()) {
      return cluster
          .await(admin.describeConfigs(List.of(resource)).all())
          .get(resource)
          .get(key)
          .value();
    }
  }
}
