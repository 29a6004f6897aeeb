package dev.pobga.streams.internal.topology;

import static dev.pobga.streams.internal.topology.TestTopology.START;
import static dev.pobga.streams.internal.topology.TestTopology.TOPICS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.JournalEntry;
import dev.pobga.schemas.internal.wire.OutlookJson;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.query.Question;
import dev.pobga.streams.internal.state.History;
import dev.pobga.streams.internal.state.StoredOffsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Forecasts and outlooks in the real topology, whose clock starts on Monday 5 January 2026. */
class ForecastTopologyTest {
  private static final String KEY = "stock";
  private static final String PLAIN =
      "items: [mall, airport, station]; set: {total: 90, spend: exactly}; reward: {model: demand}";
  private static final String FORECAST =
      PLAIN + "; algorithm: {every: day}; forecast: {lead: 2}; journal: true";
  private static final String OBSERVATIONS = TOPICS.feedback(FeedbackKind.OBSERVATIONS);
  private static final long DAY_MS = Duration.ofDays(1).toMillis();

  @TempDir Path directory;
  private TestTopology topology;
  private long now = START.toEpochMilli();

  private void start(Format format) {
    topology = new TestTopology(directory, format);
  }

  @AfterEach
  void stop() {
    topology.close();
  }

  @ParameterizedTest
  @EnumSource(Format.class)
  void theServiceDecidesAsALearnerDoesByItselfAcrossRestarts(Format format) {
    start(format);
    List<PublishedDecision> wanted = new ArrayList<>();
    Learner direct =
        Learner.create(
            SpecFile.parse("spec", "learner: stock\n" + FORECAST.replace("; ", "\n")).resolve(),
            KEY,
            new Pages.InMemory(),
            learner -> wanted.add(PublishedDecision.of(learner.decision())),
            now);
    topology.apply(KEY, FORECAST);
    List<PublishedDecision> published = new ArrayList<>();
    List<Long> journalled = new ArrayList<>();
    Random random = new Random(13);
    for (int day = 0; day < 30; day++) {
      if (day % 11 == 5) {
        restart(format);
      }
      List<String> outlooks = new ArrayList<>();
      outlooks.add(
          "{'time': %d, 'total': %d, 'features': {'promotion': {'mall': %b}}}"
              .formatted(now + 3 * DAY_MS, 80 + random.nextInt(30), (day + 3) % 4 == 0));
      if (day % 6 == 0) {
        outlooks.add("{'time': %d, 'max': {'airport': 4}}".formatted(now + DAY_MS));
      }
      for (String outlook : outlooks) {
        sendOutlook(outlook);
        direct.accept(new Input.NewOutlook(OutlookJson.decode(json(outlook))), now);
      }
      Event event =
          Event.of(
              (day % 4 == 0 ? 60 : 30) + random.nextDouble(),
              (day % 7 < 5 ? 20 : 35) + random.nextDouble(),
              25 + random.nextDouble());
      topology.input(OBSERVATIONS).pipeInput(KEY, Events.encode(event));
      direct.accept(event, now);
      // Once, the service is away for three days.
      long pause = (day == 20 ? 3 : 1) * DAY_MS;
      now += pause;
      topology.driver.advanceWallClockTime(Duration.ofMillis(pause));
      direct.accept(Input.TICK, now);

      published.addAll(decisions());
      journal().forEach(entry -> journalled.addAll(entry.decisions()));
      assertThat(topology.rejections()).isEmpty();
    }
    assertThat(published).hasSizeGreaterThan(40).isEqualTo(wanted);
    assertThat(journalled).isEqualTo(wanted.stream().map(PublishedDecision::digest).toList());
    assertThat(published)
        .anySatisfy(
            each ->
                assertThat(each.expected())
                    .hasEntrySatisfying(
                        "mall", mall -> assertThat(mall.effects()).containsKey("promotion")));
    assertThat(topology.status(KEY).map())
        .containsEntry("used", 30L)
        .containsEntry("outlooks", 35L)
        .containsEntry("rounds_with_outlook", 3L);
  }

  @Test
  void anOutlookThatCannotBeMetIsRejectedAndThePlansStayFeasible() {
    start(Format.AVRO);
    topology.apply(KEY, FORECAST);
    assertThat(decisions()).hasSize(3);
    sendOutlook("{'time': '2026-01-08', 'min': {'mall': 60, 'airport': 60}}");
    sendOutlook("{'time': '2026-01-07', 'maks': 3}");
    sendOutlook("{'time': '2026-01-07', 'total': 5, 'max': {'mal': 3}}");

    List<Fields> rejections = topology.rejections();
    assertThat(rejections).extracting(each -> each.text("topic")).containsOnly("pobga.outlooks");
    assertThat(rejections.get(0).text("reason")).contains("2026-01-08 cannot be met");
    assertThat(rejections.get(1).text("reason")).contains("'maks'", "Did you mean 'max'");
    assertThat(rejections.get(2).text("reason")).contains("Did you mean 'mall'");
    assertThat(decisions()).isEmpty();

    topology.driver.advanceWallClockTime(Duration.ofDays(1));
    assertThat(decisions())
        .singleElement()
        .satisfies(
            next -> {
              assertThat(next.period()).isEqualTo(startOf("2026-01-08"));
              assertThat(total(next)).isCloseTo(90, within(1e-9));
            });
    assertThat(topology.status(KEY).map())
        .containsEntry("rejected", 3L)
        .doesNotContainKey("outlooks");
  }

  @Test
  void anOutlookForThePresentRoundCorrectsItsPlanAtOnce() {
    start(Format.AVRO);
    topology.apply(KEY, FORECAST);
    decisions();
    sendOutlook("{'time': '2026-01-05', 'total': 50, 'max': {'airport': 0}}");

    var records = topology.output(TOPICS.decisions()).readRecordsToList();
    assertThat(records)
        .extracting(each -> each.headers().lastHeader(PublishedDecision.NEARER_HEADER) != null)
        .containsExactly(true, false);
    PublishedDecision today = PublishedDecision.decode(records.get(0).value());
    PublishedDecision furthest = PublishedDecision.decode(records.get(1).value());
    assertThat(today.reason()).isEqualTo("outlook");
    assertThat(today.period()).isEqualTo(startOf("2026-01-05"));
    assertThat(today.amounts()).containsEntry("airport", 0.0);
    assertThat(total(today)).isCloseTo(50, within(1e-9));
    assertThat(furthest.period()).isEqualTo(startOf("2026-01-07"));

    restart(Format.AVRO);
    assertThat(decisionOf(ask(Question.Subject.PERIOD, "2026-01-05T23:00"))).isEqualTo(today);
    assertThat(decisionOf(ask(Question.Subject.PERIOD, "2026-01-07"))).isEqualTo(furthest);
    assertThat(ask(Question.Subject.PERIOD, "2026-01-08").text("refusal"))
        .contains("no plan yet", "2026-01-05 to 2026-01-07");
    assertThat(ask(Question.Subject.PERIOD, "2026-01-04").text("refusal")).contains("is over");
  }

  @Test
  void whatIfGivesThePlanThatSendingWouldAndChangesNothing() {
    start(Format.AVRO);
    topology.apply(KEY, FORECAST);
    topology.send(OBSERVATIONS, KEY, "{'values': [50, 30, 10]}");
    topology.driver.advanceWallClockTime(Duration.ofDays(1));
    now += DAY_MS;
    sendOutlook("{'time': '2026-01-08', 'total': 70}");
    decisions();
    List<KeyValue<Bytes, Bytes>> before = state();

    PublishedDecision preview = decisionOf(ask(Question.Subject.PLAN, "{'total': 40}"));
    assertThat(total(preview)).isCloseTo(40, within(1e-9));
    assertThat(decisionOf(ask(Question.Subject.PLAN, "{'time': '2026-02-01'}")).period())
        .isEqualTo(startOf("2026-02-01"));
    assertThat(ask(Question.Subject.PLAN, "{'min': 50}").text("refusal")).contains("cannot be met");
    assertThat(state()).isEqualTo(before);
    assertThat(decisions()).isEmpty();
    assertThat(topology.rejections()).isEmpty();

    sendOutlook("{'time': '2026-01-08', 'total': 40}");
    assertThat(decisions()).containsExactly(preview);
  }

  @Test
  void outlooksAndClockEventsWaitForTheirSpecInOrder() {
    start(Format.AVRO);
    sendOutlook("{'time': '2020-03-02', 'total': 10}");
    topology.send(OBSERVATIONS, KEY, "{'values': [50, 30, 10], 'time': '2020-03-01T12:00:00Z'}");
    topology
        .input(OBSERVATIONS)
        .pipeInput(KEY, Events.encode(Event.ofClock(startOf("2020-03-02") + DAY_MS / 2)));
    sendOutlook("{'time': '2020-03-02', 'total': 20}");
    assertThat(topology.status(KEY).whole("held")).isEqualTo(4);

    topology.apply(
        KEY, PLAIN + "; algorithm: {every: day, clock_from: '2020-03-01'}; journal: true");
    assertThat(topology.status(KEY).map())
        .containsEntry("held", 0L)
        .containsEntry("used", 1L)
        .containsEntry("outlooks", 2L);
    assertThat(decisions())
        .extracting(each -> each.reason() + " " + Math.round(total(each)))
        .containsExactly("start 90", "period 10", "outlook 20");
    assertThat(journal())
        .extracting(entry -> entry.kind().key())
        .containsSubsequence("spec", "outlook", "event", "event", "outlook");

    topology.send(OBSERVATIONS, KEY, "{'valeus': [1, 2, 3], 'time': '2020-03-09T12:00:00Z'}");
    assertThat(topology.rejections().get(0).text("reason")).contains("'valeus'");
    assertThat(decisions()).isEmpty();
  }

  @Test
  void aSpecWithNoForecastKeepsTheReleasedFieldsWhenItGetsOutlooks() {
    start(Format.JSON);
    topology.apply(KEY, PLAIN);
    sendOutlook("{'total': 30}");
    List<byte[]> values = topology.output(TOPICS.decisions()).readValuesToList();
    assertThat(total(PublishedDecision.decode(values.get(1)))).isCloseTo(30, within(1e-9));
    assertThat(Json.read(values.get(1)).map()).doesNotContainKeys("period", "expected");

    topology.send(TOPICS.specs(), KEY, null);
    restart(Format.JSON);
    topology.apply(KEY, PLAIN);
    assertThat(total(decisions().get(0))).isCloseTo(90, within(1e-9));
    assertThat(topology.status(KEY).map()).doesNotContainKey("outlooks");
  }

  @Test
  void aNetworkAndItsAgentsRejectOutlooks() {
    start(Format.AVRO);
    topology.apply(KEY, PLAIN + "; network: {agents: [a, b]}");
    sendOutlook("{'total': 30}");
    topology.send(TOPICS.outlooks(), KEY + "@a", "{'total': 30}");
    assertThat(topology.rejections())
        .hasSize(2)
        .allSatisfy(each -> assertThat(each.text("reason")).contains("takes no outlooks"));
  }

  /** Starts another service, which has only what this one has committed. */
  private void restart(Format format) {
    List<KeyValue<Bytes, Bytes>> entries = state();
    topology.close();
    start(format);
    entries.forEach(entry -> store().put(entry.key, entry.value.get()));
    topology.driver.advanceWallClockTime(Duration.ofMillis(now - START.toEpochMilli()));
  }

  private KeyValueStore<Bytes, byte[]> store() {
    return topology.driver.getKeyValueStore(Topics.STATE_STORE);
  }

  private List<KeyValue<Bytes, Bytes>> state() {
    List<KeyValue<Bytes, Bytes>> entries = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> all = store().all()) {
      all.forEachRemaining(each -> entries.add(KeyValue.pair(each.key, Bytes.wrap(each.value))));
    }
    // A question changes how far its topic has been read, and nothing else.
    entries.removeIf(entry -> entry.key.get()[0] == StoredOffsets.PREFIX);
    return entries;
  }

  private Fields ask(Question.Subject subject, String about) {
    Question question = new Question(subject, History.Span.last(1), now, about.replace('\'', '"'));
    topology.input(TOPICS.questions()).pipeInput(KEY, question.toBytes());
    return Json.read(topology.output(TOPICS.answers()).readValue());
  }

  private static PublishedDecision decisionOf(Fields answer) {
    return Records.from(answer.object("for_round"), PublishedDecision.class);
  }

  private void sendOutlook(String json) {
    topology.send(TOPICS.outlooks(), KEY, json);
  }

  private List<PublishedDecision> decisions() {
    return topology.output(TOPICS.decisions()).readValuesToList().stream()
        .map(PublishedDecision::decode)
        .toList();
  }

  private List<JournalEntry> journal() {
    return topology.output(TOPICS.journal()).readValuesToList().stream()
        .map(JournalEntry::decode)
        .toList();
  }

  private static byte[] json(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }

  private static long startOf(String day) {
    return Instant.parse(day + "T00:00:00Z").toEpochMilli();
  }

  private static double total(PublishedDecision decision) {
    return decision.amounts().values().stream().mapToDouble(Double::doubleValue).sum();
  }
}
