package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.pobga.client.CurvePoint;
import dev.pobga.client.Decision;
import dev.pobga.client.DecisionFeed;
import dev.pobga.client.Feedback;
import dev.pobga.client.Outlook;
import dev.pobga.client.PobgaClient;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.spec.internal.json.Fields;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Learners with a forecast, used through the client, the topic and HTTP. */
class OutlooksIT {
  private static final String SPEC =
      """
      learner: stock
      items: [mall, airport]
      set: {total: 100, spend: exactly}
      reward: {model: demand}
      algorithm: {every: day, timezone: Europe/Paris, clock_from: '2024-03-01'}
      forecast: {lead: 1}
      journal: true
      """;
  private static final String PATH = Api.of("stock");
  private static final Duration WAIT = Duration.ofMinutes(1);

  private static Cluster cluster;
  private static Served served;
  private static Api api;

  @TempDir Path directory;

  @BeforeAll
  static void start() {
    cluster = TestBroker.newCluster();
    served = Served.on(cluster, null);
    api = served.api();
  }

  @AfterAll
  static void stop() {
    served.close();
  }

  @Test
  void outlooksComeInEveryWayAndTheJournalVerifies() throws Exception {
    teachWithTheClient();
    correctOnTheTopic();
    planOverHttp();

    assertThat(Run.ok(TestBroker.on(cluster, "show", "stock")).out())
        .contains("plan for 2024-03-17", "expected", "Outlooks: 6 taken");
    Path changed = Files.writeString(directory.resolve("stock.yaml"), SPEC.replace("100", "120"));
    assertThat(Run.ok(TestBroker.on(cluster, "apply", changed, "--dry-run")).out())
        .contains("set.total", "follow the forecast");
    Run.ok(TestBroker.on(cluster, "apply", changed));
    await().atMost(WAIT).until(() -> decision("").whole("revision") == 2);
    Fields audit =
        Run.ok(TestBroker.on(cluster, "replay", changed, "journal:", "--verify", "--json")).json();
    assertThat(audit.whole("on_topic"))
        .isEqualTo(audit.whole("decisions"))
        .isEqualTo(decision("").whole("block"));
  }

  /** Plays 1 to 14 March. The mall has a promotion on every fourth day, as on the 16th. */
  private static void teachWithTheClient() {
    try (PobgaClient client = PobgaClient.connect(cluster.settings(), cluster.topics().prefix());
        DecisionFeed feed = client.follow("stock")) {
      client.apply(SPEC);
      for (int day = 4; day <= 16; day += 4) {
        client.sendOutlook(
            "stock",
            Outlook.on(LocalDate.of(2024, 3, day)).withFeature("promotion", Map.of("mall", 1)));
      }
      client.flush();
      await().atMost(WAIT).until(() -> status().number("outlooks") == 4);
      for (int day = 1; day <= 14; day++) {
        client.sendObservation(
            "stock", Feedback.of(day % 4 == 0 ? 80 : 40, 50).withTime(start(day)));
        client.sendObservation(
            "stock", Feedback.ofClock(start(day + 1).plus(Duration.ofHours(12))));
      }
      Decision decision;
      do {
        decision = feed.next(WAIT).orElseThrow();
      } while (decision.period().orElseThrow().isBefore(start(16)));
      assertThat(decision.period()).contains(start(16));
      assertThat(decision.events()).isEqualTo(14);
      assertThat(decision.expected().get("mall").mean()).isGreaterThan(50);
      assertThat(decision.expected().get("mall").effects().get("promotion")).isGreaterThan(1.2);
    }
  }

  /** Sends as a client that hashes keys in another way than Java's does. */
  private static void correctOnTheTopic() throws Exception {
    long block = decision("").whole("block");
    byte[] key = "stock".getBytes(UTF_8);
    byte[] value = "{\"time\": \"2024-03-15\", \"max\": {\"airport\": 0}}".getBytes(UTF_8);
    try (KafkaProducer<byte[], byte[]> producer = cluster.producer()) {
      int partition = (Topics.partitionOf(key, 4) + 1) % 4;
      producer.send(new ProducerRecord<>(cluster.topics().outlooks(), partition, key, value)).get();
    }
    await()
        .atMost(WAIT)
        .pollInterval(Duration.ofMillis(1))
        .until(
            () -> {
              Fields inForce = decision("");
              assertThat(inForce.whole("period")).isEqualTo(start(16).toEpochMilli());
              return inForce.whole("block") == block + 2;
            });
    assertThat(decision("?period=2024-03-15T00:30+01:00").numbers("amounts"))
        .containsEntry("airport", 0.0);
    assertThat(api.get(PATH + "/decision?period=2024-03-20").error(404)).contains("no plan yet");
    assertThat(api.get(PATH + "/decision?period=friday").error(400)).contains("not a time");
  }

  private static void planOverHttp() {
    Fields inForce = decision("");
    String sunday = "{'time': '2024-03-17', 'total': 60}";
    assertThat(api.call("POST", PATH + "/plan", "").expect(200)).isEqualTo(inForce);
    assertThat(total(api.call("POST", PATH + "/plan", sunday).expect(200)))
        .isCloseTo(60, within(1e-9));
    assertThat(api.call("POST", PATH + "/plan", "{'min': 70}").error(400))
        .contains("2024-03-16 cannot be met");
    assertThat(decision("")).isEqualTo(inForce);

    assertThat(api.call("POST", PATH + "/outlooks", "[{'total': 1}, {'mx': 1}]").error(400))
        .contains("entry 2", "'mx'", "Nothing was sent");
    String impossible = "{'time': '2024-03-17', 'min': 70}";
    assertThat(
            api.call("POST", PATH + "/outlooks", "[" + sunday + ", " + impossible + "]")
                .expect(202)
                .whole("accepted"))
        .isEqualTo(2);
    await().atMost(WAIT).until(() -> status().whole("rejected") == 1);
    assertThat(status().text("last_rejection")).contains("2024-03-17 cannot be met");

    api.call("POST", PATH + "/observations", "{'time': '2024-03-16T12:00:00Z'}").expect(202);
    Fields next = api.awaitBlock("stock", inForce.whole("block") + 1);
    assertThat(next.whole("period")).isEqualTo(start(17).toEpochMilli());
    assertThat(total(next)).isCloseTo(60, within(1e-9));
    assertThat(status().map()).containsEntry("used", 14L).containsEntry("outlooks", 6L);
    assertThat(api.get("metrics").body())
        .contains("pobga_outlooks_total 6.0", "pobga_events_total{outcome=\"used\"} 14.0");
  }

  @Test
  void aRestatedReportCorrectsThePaceAndTheCurves() throws Exception {
    Path spec =
        Files.writeString(
            directory.resolve("ads.yaml"),
            """
            learner: ads
            items: [tv, web]
            feedback: rewards
            set: {total: 500}
            pace: {total: 3100, per: month}
            reports: {mode: replace, matures: 3d}
            algorithm: {every: day, clock_from: '2024-03-01'}
            journal: true
            """);
    api.put("ads", Files.readString(spec));
    String rewards = Api.of("ads") + "/rewards";
    String report =
        "{'time': '2024-03-0%dT00:00:00Z', 'reported': '2024-03-0%dT06:00:00Z', 'planned': [60,"
            + " 40], 'spent': [%d, 40], 'values': [%d, 90]}\n";
    for (int day = 1; day <= 5; day++) {
      api.call(
              "POST",
              rewards,
              report.formatted(day, day + 1, 50 + day, 100 + day)
                  + "{'time': '2024-03-0%dT12:00:00Z'}".formatted(day + 1))
          .expect(202);
    }
    Fields before = api.awaitBlock("ads", 6);
    assertThat(before.object("pace").number("spent")).isEqualTo(465);

    api.call("POST", rewards, report.formatted(4, 6, 64, 300).repeat(2)).expect(202);
    assertThat(api.awaitBlock("ads", 7).object("curves")).isNotEqualTo(before.object("curves"));
    await()
        .atMost(WAIT)
        .until(() -> api.get(Api.of("ads")).expect(200).object("status").whole("repeated") == 1);
    try (PobgaClient client = PobgaClient.connect(cluster.settings(), cluster.topics().prefix())) {
      Decision after = client.decision("ads").orElseThrow();
      assertThat(after.block()).isEqualTo(7);
      assertThat(after.reason()).isEqualTo("report");
      assertThat(after.pace().orElseThrow().left()).isEqualTo(3100 - 475);
      assertThat(after.pace().orElseThrow().until()).isEqualTo("2024-04-01T00:00:00Z");
      assertThat(after.curves().get("tv"))
          .hasSize(9)
          .allMatch(point -> point.low() <= point.high());
      List<Double> spends = after.curves().get("tv").stream().map(CurvePoint::amount).toList();
      assertThat(spends).as("what plan prints").contains(spends.get(4) / 2, spends.get(4) * 2);
    }
    assertThat(
            Run.ok(TestBroker.on(cluster, "replay", spec, "journal:", "--verify", "--json"))
                .json()
                .whole("on_topic"))
        .isEqualTo(7);
  }

  @Test
  void whatNoLearnerWouldTakeIsRefusedAtOnce() {
    api.put("plain", "{items: [a, b], set: {total: 10}}");
    api.put("ring", "{items: [a, b], set: {total: 10}, network: {agents: 2}}");
    assertThat(api.call("POST", Api.of("plain") + "/gradients", "{'time': 5}").error(400))
        .contains("clock_from");
    assertThat(api.call("POST", Api.of("ring") + "/outlooks", "{'total': 5}").error(400))
        .contains("takes no outlooks");
    api.call("POST", Api.of("nobody") + "/outlooks", "{'total': 5}").expect(404);
    api.call("POST", Api.of("nobody") + "/plan", "").expect(404);
    assertThatThrownBy(() -> Outlook.standing().withMax(Map.of("a", -1)))
        .hasMessageContaining("'max' of 'a' is -1");
  }

  private static Fields decision(String query) {
    return api.get(PATH + "/decision" + query).expect(200);
  }

  private static Fields status() {
    return api.get(PATH).expect(200).object("status");
  }

  private static Instant start(int dayOfMarch) {
    return LocalDate.of(2024, 3, dayOfMarch).atStartOfDay(ZoneId.of("Europe/Paris")).toInstant();
  }

  private static double total(Fields decision) {
    return decision.numbers("amounts").values().stream().mapToDouble(Double::doubleValue).sum();
  }
}
