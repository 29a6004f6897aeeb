package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.producers.internal.kafka.DecisionReader;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.spec.internal.json.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForecastKafkaIT {
  @TempDir Path directory;

  private Path spec(String keys) throws IOException {
    return Files.writeString(
        directory.resolve("spec.yaml"),
        "{learner: s, set: {total: 70, spend: exactly}, %s}"
            .formatted(keys.replace("COLUMNS", DatedLog.COLUMNS)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "reward: {model: demand, censored: true}, forecast: {lead: 2}, log: {COLUMNS}",
        "reward: {model: demand}, forecast: {lead: 1}, log: {round: day, item: store, value: units,"
            + " total: supply}"
      })
  void replayGivesTheSamePlansThroughKafka(String keys) throws IOException {
    Path spec = spec(keys);
    Path log = new DatedLog(25).write(directory.resolve("log.csv"), DatedLog.FIRST);
    Path outlook =
        Files.writeString(directory.resolve("outlook.jsonl"), "{\"max\": {\"c\": 25}}\n");
    Path direct = directory.resolve("direct.csv");
    Path viaKafka = directory.resolve("kafka.csv");
    Fields expected =
        Run.ok("replay", spec, log, "--outlook", outlook, "--json", "--plans", direct).result();
    Fields actual =
        Run.ok(
                TestBroker.on(
                    TestBroker.newCluster(),
                    "replay",
                    spec,
                    log,
                    "--outlook",
                    outlook,
                    "--json",
                    "--plans",
                    viaKafka,
                    "--via",
                    "kafka"))
            .result();
    assertThat(viaKafka).hasSameBinaryContentAs(direct);
    expected.map().remove("seconds");
    assertThat(actual.map()).containsAllEntriesOf(expected.map());
  }

  private static PublishedDecision decisionOf(Cluster cluster) {
    try (DecisionReader reader = DecisionReader.fromLatest(cluster, List.of("s"))) {
      return reader.require(() -> {});
    }
  }

  private static Map<String, Double> planOf(Cluster cluster) {
    return decisionOf(cluster).amounts();
  }

  @Test
  void sendPretrainsOnOldDatesAndThenTakesOutlooksAlone() throws IOException {
    Path spec =
        spec("reward: {model: demand}, algorithm: {every: day}, forecast: {}, log: {COLUMNS}");
    Path log = new DatedLog(60).write(directory.resolve("log.csv"), DatedLog.FIRST);
    Cluster cluster = TestBroker.newCluster();
    try (ServiceRuntime service = TestBroker.serve(cluster, 2)) {
      await().atMost(Duration.ofMinutes(1)).until(service::isRunning);
      Run first = Run.ok(TestBroker.on(cluster, "send", spec, log, "--json"));
      assertThat(first.err()).doesNotContain("rejected");
      assertThat(first.json().whole("pretrained")).isEqualTo(57);
      assertThat(first.json().whole("sent")).isZero();
      assertThat(planOf(cluster).get("c")).isGreaterThan(1.2 * planOf(cluster).get("a"));

      LocalDate today = LocalDate.now(ZoneOffset.UTC);
      Path outlook =
          Files.writeString(
              directory.resolve("outlook.jsonl"),
              "{\"time\": \"%s\", \"until\": \"%s\", \"total\": 12, \"max\": {\"c\": 0, \"b\": 0}}\n"
                  .formatted(today.minusDays(1), today.plusDays(1)));
      assertThat(Run.ok(TestBroker.on(cluster, "send", spec, "--outlook", outlook)).out())
          .contains("0 events and 3 outlooks");
      await().untilAsserted(() -> assertThat(planOf(cluster).get("a")).isCloseTo(12, within(1e-9)));

      Path recent = new DatedLog(3).write(directory.resolve("recent.csv"), today.minusDays(2));
      Run second = Run.ok(TestBroker.on(cluster, "send", spec, recent));
      assertThat(second.out()).contains("3 events and 3 outlooks");
      assertThat(second.err()).doesNotContain("rejected");
      assertThat(Run.ok(TestBroker.on(cluster, "send", spec, log)).err())
          .contains("57 periods are not sent");
    }
  }

  @Test
  void sendMovesALearnersOwnClockThroughTheLog() throws IOException {
    Path spec =
        spec(
            "reward: {model: demand}, algorithm: {every: day, clock_from: 2021-01-11}, forecast:"
                + " {}, log: {COLUMNS}");
    Path log = new DatedLog(20).write(directory.resolve("log.csv"), DatedLog.FIRST);
    Cluster cluster = TestBroker.newCluster();
    try (ServiceRuntime service = TestBroker.serve(cluster, 2)) {
      await().atMost(Duration.ofMinutes(1)).until(service::isRunning);
      Run sent = Run.ok(TestBroker.on(cluster, "send", spec, log));
      assertThat(sent.out()).contains("pretrained on 7 past rounds", "11 events and 11 outlooks");
      assertThat(sent.err()).doesNotContain("rejected");
      await()
          .untilAsserted(
              () -> {
                try (DecisionReader reader = DecisionReader.fromLatest(cluster, List.of("s"))) {
                  assertThat(reader.require(() -> {}).period())
                      .isEqualTo(Instant.parse("2021-01-24T00:00:00Z").toEpochMilli());
                }
              });
    }
  }

  private Path adSpec(String algorithm) throws IOException {
    return Files.writeString(
        directory.resolve("ads.yaml"),
        "{%s, algorithm: {%s}}".formatted(AdExports.KEYS, algorithm));
  }

  @Test
  void exportsSentEachMorningGiveThePlansOfPlan() throws IOException {
    Path spec = adSpec("every: day, clock_from: " + AdExports.FIRST.plusDays(20));
    Path folder = AdExports.writeAll(directory.resolve("exports"), 20);
    Cluster cluster = TestBroker.newCluster();
    try (ServiceRuntime service = TestBroker.serve(cluster, 1)) {
      await().atMost(Duration.ofMinutes(1)).until(service::isRunning);
      Path sent = folder;
      for (int today = 20; today <= 22; today++) {
        sent = today == 20 ? folder : AdExports.write(folder, today - 3, today);
        assertThat(Run.ok(TestBroker.on(cluster, "send", spec, sent)).err())
            .doesNotContain("warning");
        Map<String, Double> live = planOf(cluster);
        PublishedDecision.decode(Run.ok("plan", spec, folder, "--json").out().getBytes(UTF_8))
            .amounts()
            .forEach((item, amount) -> assertThat(live.get(item)).isCloseTo(amount, within(0.5)));
      }
      long block = decisionOf(cluster).block();
      assertThat(Run.ok(TestBroker.on(cluster, "send", spec, sent)).err())
          .doesNotContain("warning");
      assertThat(Run.ok(TestBroker.on(cluster, "send", spec, folder)).err())
          .doesNotContain("warning");
      assertThat(decisionOf(cluster).block()).isEqualTo(block);
    }
  }

  @Test
  void exportsReplayAlikeThroughKafka() throws IOException {
    Path spec = adSpec("every: day");
    Path folder = AdExports.writeAll(directory.resolve("exports"), 8);
    Path direct = directory.resolve("direct.csv");
    Path viaKafka = directory.resolve("kafka.csv");
    Run.ok("replay", spec, folder, "--json", "--plans", direct);
    Run.ok(
        TestBroker.on(
            TestBroker.newCluster(),
            "replay",
            spec,
            folder,
            "--json",
            "--plans",
            viaKafka,
            "--via",
            "kafka"));
    assertThat(viaKafka).hasSameBinaryContentAs(direct);
  }
}
