package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.spec.internal.json.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ViaKafkaIT {
  @TempDir Path directory;

  private void assertSamePlans(Path spec, Path log, Object... more) {
    Path direct = directory.resolve("direct.csv");
    Path viaKafka = directory.resolve("kafka.csv");
    Fields expected = Run.ok(with(more, "replay", spec, log, "--json", "--plans", direct)).result();
    Cluster cluster = TestBroker.newCluster();
    Fields actual =
        Run.ok(
                TestBroker.on(
                    cluster,
                    with(
                        more, "replay", spec, log, "--json", "--plans", viaKafka, "--via",
                        "kafka")))
            .result();

    assertThat(viaKafka).hasSameBinaryContentAs(direct);
    expected.map().remove("seconds");
    assertThat(actual.map()).containsAllEntriesOf(expected.map());
    try (Admin admin = cluster.admin()) {
      await()
          .until(
              () ->
                  admin.listTopics().names().get().stream()
                      .noneMatch(name -> name.startsWith(cluster.topics().prefix() + "-")));
    }
  }

  @Test
  void thePharmacyLogGivesTheSamePlans() throws IOException {
    Path log = Run.shared("data/demand/pharma_salesdaily.csv");
    assertSamePlans(
        Files.writeString(
            directory.resolve("spec.yaml"),
            """
            learner: pharmacy
            items: [M01AB, M01AE, N02BA, N02BE, N05B, N05C, R03, R06]
            set: {total: 48, spend: exactly}
            reward: {model: demand}
            log: {time: datum}
            """),
        log);
  }

  @Test
  void theGoldenRingGivesTheSamePlansOnSeveralPartitions() {
    assertSamePlans(Run.golden("dpobga-ring.json"), Run.golden("dpobga-ring.csv"));
  }

  @Test
  void aClosedLoopOfGradientsGivesTheSamePlans() throws IOException {
    String spec =
        Files.readString(Run.example("steady.yaml"))
            + "feedback: gradients\nalgorithm: {block: 7, max_wait: 1ms}\n";
    assertSamePlans(
        Files.writeString(directory.resolve("spec.yaml"), spec), Run.example("steady.csv"));
  }

  @Test
  void aNetworkThatLearnsFromRewardsAndAHistoryGivesTheSamePlans() throws IOException {
    String spec =
        Files.readString(Run.example("steady.yaml"))
            + "feedback: rewards\nalgorithm: {block: 4}\nnetwork: {agents: 3, mode: sync}\n";
    assertSamePlans(
        Files.writeString(directory.resolve("spec.yaml"), spec),
        Run.example("steady.csv"),
        "--history",
        Run.example("steady.csv"));
  }

  private static Object[] with(Object[] more, Object... args) {
    return Stream.concat(Arrays.stream(args), Arrays.stream(more)).toArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"kitchen", "drivers", "traffic"})
  void everyKindOfSetGivesTheSamePlans(String name) {
    assertSamePlans(Run.example(name + ".yaml"), Run.example(name + ".csv"));
  }
}
