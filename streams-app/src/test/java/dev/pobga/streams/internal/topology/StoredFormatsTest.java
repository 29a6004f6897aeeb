package dev.pobga.streams.internal.topology;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.state.NewerFormat;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.schemas.internal.JsonVersion;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.wire.AgentStates;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.InitialStates;
import dev.pobga.schemas.internal.wire.JournalEntry;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.schemas.internal.wire.Rejection;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.query.Question;
import dev.pobga.streams.internal.state.BufferedStore;
import dev.pobga.streams.internal.state.Deadlines;
import dev.pobga.streams.internal.state.History;
import dev.pobga.streams.internal.state.InputRecord;
import dev.pobga.streams.internal.state.KeyStateStore;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.WindowStoreIterator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The bytes that each format's version wrote must open for ever. Never change a fixture: for a new
 * format, record another with {@code -Dpobga.record=FILE}, and list it here.
 */
class StoredFormatsTest {
  private static final Topics TOPICS = TestTopology.TOPICS;
  private static final Map<String, String> SPECS =
      new TreeMap<>(
          Map.of(
              "demand",
                  "reward: {model: demand}; algorithm: {block: 4, max_wait: 10m}; journal: true",
              "gradients", "algorithm: {block: 4, projection: cuts, boost: true}",
              "rewards", "feedback: rewards; algorithm: {block: 4}",
              "daily", "feedback: rewards; algorithm: {every: day}",
              "totals", "feedback: totals; algorithm: {block: 4}",
              "sales", "reward: {model: demand, censored: true}; algorithm: {block: 4}",
              "ring", "network: {agents: 2, mode: sync}; algorithm: {block: 4}"));

  /** A line of a fixture: where the bytes were, their key and their value. */
  private record Stored(String place, byte[] key, byte[] value) {
    static Stored parse(String line) {
      String[] parts = line.split(" ", -1);
      return new Stored(
          parts[0], Base64.getDecoder().decode(parts[1]), Base64.getDecoder().decode(parts[2]));
    }

    String line() {
      return place
          + " "
          + Base64.getEncoder().encodeToString(key)
          + " "
          + Base64.getEncoder().encodeToString(value);
    }
  }

  @TempDir Path directory;

  private static void applyAll(TestTopology topology, String items) {
    SPECS.forEach(
        (name, rest) ->
            topology.apply(name, "items: " + items + "; set: {total: 12, unit: 1}; " + rest));
  }

  private static void feed(TestTopology topology, int from, int to) {
    for (int n = from; n < to; n++) {
      String event =
          "{'id': 'e%d', 'values': {'a': %d, 'b': %d}, 'total': %d}"
              .formatted(n, n % 5, 1 + n % 3, n % 7);
      Map.of(
              FeedbackKind.OBSERVATIONS,
              List.of("demand", "sales"),
              FeedbackKind.GRADIENTS,
              List.of("gradients", "ring@1"),
              FeedbackKind.REWARDS,
              List.of("rewards", "daily", "totals"))
          .forEach(
              (kind, keys) ->
                  keys.forEach(key -> topology.send(TOPICS.feedback(kind), key, event)));
    }
  }

  /**
   * Leaves open blocks, old items, past plans, ids, held events, a neighbour's state and deadlines.
   */
  private static void before(TestTopology topology) {
    applyAll(topology, "[a, b]");
    feed(topology, 0, 5);
    applyAll(topology, "[b, a, c]");
    feed(topology, 5, 10);
    topology.send(TOPICS.feedback(FeedbackKind.GRADIENTS), "early", "{'values': [1, 2]}");
    topology.send(TOPICS.feedback(FeedbackKind.GRADIENTS), "gradients", "nonsense");
    topology.driver.advanceWallClockTime(Duration.ofSeconds(1));
  }

  /** Uses all of that, and returns each key's further decisions. */
  private static String after(TestTopology topology) {
    feed(topology, 9, 12);
    topology.send(
        TOPICS.feedback(FeedbackKind.REWARDS), "rewards", "{'values': [3, 1], 'block': 1}");
    topology.apply("early", "items: [a, b]; set: {total: 1}");
    for (int n = 0; n < 12; n++) {
      topology.send(TOPICS.feedback(FeedbackKind.GRADIENTS), "ring@2", "{'values': {'c': 1}}");
    }
    for (int n = 0; n < 3; n++) {
      topology.driver.advanceWallClockTime(Duration.ofDays(1));
    }
    assertThat(topology.rejections()).isEmpty();
    Map<String, List<Object>> plans = new TreeMap<>();
    topology
        .decisions()
        .forEach(
            each ->
                plans
                    .computeIfAbsent(each.text("learner"), none -> new ArrayList<>())
                    .add(
                        Stream.of("block", "events", "amounts", "marginal")
                            .map(each.map()::get)
                            .toList()));
    assertThat(plans).hasSize(9);
    return Json.write(plans);
  }

  private static KeyValueStore<Bytes, byte[]> state(TestTopology topology) {
    return topology.driver.getKeyValueStore(Topics.STATE_STORE);
  }

  private List<Stored> record() {
    List<Stored> all = new ArrayList<>();
    try (TestTopology topology = new TestTopology(directory.resolve("recorded"), Format.AVRO)) {
      before(topology);
      try (KeyValueIterator<Bytes, byte[]> entries = state(topology).all()) {
        entries.forEachRemaining(
            entry -> all.add(new Stored("state", entry.key.get(), entry.value)));
      }
      for (String topic :
          List.of(
              TOPICS.decisions(),
              TOPICS.rejected(),
              TOPICS.status(),
              TOPICS.journal(),
              TOPICS.consensus(),
              TOPICS.rerouted())) {
        topology
            .driver
            .createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
            .readKeyValuesToList()
            .stream()
            .limit(topic.equals(TOPICS.journal()) ? 100 : 2)
            .forEach(each -> all.add(new Stored(topic, each.key, each.value)));
      }
      try (WindowStoreIterator<byte[]> blocks =
          topology
              .driver
              .<String, byte[]>getWindowStore(Topics.HISTORY_STORE)
              .fetch("demand", 0, Long.MAX_VALUE)) {
        all.add(new Stored("history", "demand".getBytes(UTF_8), blocks.next().value));
      }
      topology.decisions();
      all.add(new Stored("after", new byte[0], after(topology).getBytes(UTF_8)));
    }
    return all;
  }

  private static List<Stored> fixture(int format) throws IOException {
    try (InputStream in =
        StoredFormatsTest.class.getResourceAsStream("/stored/format-" + format + ".txt")) {
      return new String(in.readAllBytes(), UTF_8).lines().map(Stored::parse).toList();
    }
  }

  private static List<byte[]> at(List<Stored> all, String place) {
    List<byte[]> values =
        all.stream().filter(each -> each.place().equals(place)).map(Stored::value).toList();
    assertThat(values).as(place).isNotEmpty();
    return values;
  }

  private TestTopology topologyWith(List<Stored> all, UnaryOperator<byte[]> change) {
    TestTopology topology = new TestTopology(directory, Format.AVRO);
    all.stream()
        .filter(each -> each.place().equals("state"))
        .forEach(each -> state(topology).put(Bytes.wrap(each.key()), change.apply(each.value())));
    topology.driver.advanceWallClockTime(Duration.ofSeconds(1));
    return topology;
  }

  private static byte[] newer(byte[] value) {
    byte[] changed = value.clone();
    changed[0] = 99;
    return changed;
  }

  @Test
  void theNewestFixtureIsWhatThisVersionStores() throws IOException {
    List<Stored> now = record();
    if (System.getProperty("pobga.record") != null) {
      Files.write(
          Path.of(System.getProperty("pobga.record")), now.stream().map(Stored::line).toList());
    }
    // A new kind of page may join those of the fixture.
    assertThat(lengths(now, each -> each.value().length))
        .as("a changed shape needs a new format and a migration")
        .containsAllEntriesOf(lengths(fixture(1), StoredFormatsTest::lengthToday));
  }

  private static Map<String, Integer> lengths(List<Stored> all, Function<Stored, Integer> length) {
    return all.stream()
        .filter(each -> each.place().equals("state"))
        .collect(Collectors.toMap(each -> Arrays.toString(each.key()), length));
  }

  /**
   * A key whose journal is on now ends its own fields with the journal's edition, and the open page
   * of a learner with observations ends with the nine numbers of its score.
   */
  private static int lengthToday(Stored old) {
    boolean hasEdition =
        new String(old.key(), ISO_8859_1)
            .contains("demand" + (char) (KeyStateStore.PROCESSOR & 0xff));
    boolean hasScore =
        new String(old.key(), ISO_8859_1).contains("demand" + (char) Pages.Kind.OPEN.code());
    return old.value().length + (hasEdition ? Long.BYTES : 0) + (hasScore ? 9 * Long.BYTES : 0);
  }

  @ParameterizedTest
  @ValueSource(ints = 1)
  void storedLearnersCarryOnAsIfNeverStopped(int format) throws IOException {
    List<Stored> all = fixture(format);
    try (TestTopology topology = topologyWith(all, UnaryOperator.identity())) {
      Deadlines deadlines = new Deadlines(new BufferedStore(state(topology)));
      assertThat(
              Stream.generate(() -> deadlines.takeDue(Long.MAX_VALUE - 1))
                  .takeWhile(Objects::nonNull))
          .contains("demand", "daily", "early");
      assertThat(after(topology)).isEqualTo(new String(at(all, "after").get(0), UTF_8));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = 1)
  void storedRecordsOpen(int format) throws IOException {
    List<Stored> all = fixture(format);
    assertThat(Format.read(AvroSchema.DECISION, at(all, TOPICS.decisions()).get(0)).numbers("base"))
        .isEqualTo(Map.of("a", 6.0, "b", 6.0));
    assertThat(Format.read(AvroSchema.REJECTED, at(all, TOPICS.rejected()).get(0)).bytes("bytes"))
        .asString()
        .isEqualTo("nonsense");
    assertThat(JsonVersion.read("a status", at(all, TOPICS.status()).get(0)).whole("used"))
        .isEqualTo(10);
    assertThat(at(all, TOPICS.status()))
        .allSatisfy(
            bytes ->
                assertThat(Records.jsonBytes(Status.decode("key", bytes, true))).isEqualTo(bytes));
    assertThat(at(all, TOPICS.rejected()))
        .allSatisfy(
            bytes ->
                assertThat(
                        Format.AVRO.write(
                            AvroSchema.REJECTED, Records.fields(Rejection.decode(bytes))))
                    .isEqualTo(bytes));
    assertThat(at(all, TOPICS.journal()))
        .map(JournalEntry::decode)
        .hasSize(13)
        .allMatch(entry -> entry.sealed().digest() == entry.digest());
    assertThat(AgentStates.decode(at(all, TOPICS.consensus()).get(0)).state().x())
        .containsExactly(6, 6);
    assertThat(InputRecord.fromBytes(at(all, TOPICS.rerouted()).get(0)).value())
        .asString()
        .contains("\"learner\":\"ring\"");
    assertThat(History.fromBytes(at(all, "history").get(0)).events()).isEqualTo(4);
    assertThat(
            JsonVersion.read("a layout", "{\"format\":1,\"partitions\":4}".getBytes(UTF_8))
                .whole("partitions"))
        .isEqualTo(4);
  }

  @Test
  void aNewerFormatStopsTheServiceAndRejectsNothing() throws IOException {
    try (TestTopology topology = topologyWith(fixture(1), StoredFormatsTest::newer)) {
      assertThatThrownBy(() -> feed(topology, 0, 1))
          .rootCause()
          .isInstanceOf(NewerFormat.class)
          .hasMessageContaining("format 99")
          .hasMessageContaining("a later one");
      assertThat(topology.rejections()).isEmpty();
    }
    assertThatThrownBy(() -> JsonVersion.read("this deployment", "{\"format\":99}".getBytes(UTF_8)))
        .isInstanceOf(NewerFormat.class);
    assertThatThrownBy(() -> InitialStates.decode(newer(InitialStates.encode(Map.of()))))
        .hasMessageContainingAll("format 99", "a later one");
    byte[] question = new Question(Question.Subject.SPEC, History.Span.last(1), 0).toBytes();
    assertThatThrownBy(() -> Question.fromBytes(newer(question)))
        .hasMessageContainingAll("format 99", "a later one");
  }
}
