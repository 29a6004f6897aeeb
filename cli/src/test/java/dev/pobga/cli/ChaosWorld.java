package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.consensus.AgentState;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.learner.Outputs;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.registry.StubRegistry;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The chaos run's learners and records, with what an undisturbed replay decides from them. */
final class ChaosWorld {
  private static final String ITEMS = "items: [a, b, c, d, e, f]";
  private static final String[] NAMES = {"a", "b", "c", "d", "e", "f"};
  private static final List<String> KINDS =
      List.of(
          "set: {total: 60, spend: exactly}, reward: {model: demand}, algorithm: {block: 10}",
          "set: {total: 60, groups: [{name: g, items: [a, b], max: 15}]}, reward: {model:"
              + " saturation, scale: 10}, algorithm: {block: 50}",
          "set: {total: 60, unit: 1}, guard: {max_change: 0.1}, algorithm: {block: 7}",
          "set: {total: 60}, feedback: rewards, algorithm: {block: 40}",
          "set: {kind: polytope, max: 20, constraints: [{name: c, weights: {a: 1, b: 2, c: 1}, max:"
              + " 30}]}, reward: {model: demand}, journal: true, algorithm: {block: 100}");
  private static final int AGENTS = 5;
  private static final double BAD = 0.01;
  private static final double REPEATED = 0.005;

  /** One ordered sender, and the same learner in memory. */
  private final class Feed implements Outputs {
    final int number = feeds.size();
    final List<Long> digests = new ArrayList<>();
    final String key;
    Learner learner;
    long sent;

    Feed(String key) {
      this.key = key;
    }

    @Override
    public void decided(Learner decider) {
      digests.add(digest(Records.fields(PublishedDecision.of(decider.decision()))));
    }

    @Override
    public void sent(Spec spec, String neighbour, AgentState agentState) {
      deliveries.add(
          () ->
              feeds
                  .get(Network.key(spec.learner(), neighbour))
                  .learner
                  .accept(new Input.NeighbourState(agentState), 0));
    }
  }

  final List<SpecFile> specs = new ArrayList<>();
  long good;
  long repeats;
  long bad;

  private final Map<String, Feed> feeds = new LinkedHashMap<>();
  private final Deque<Runnable> deliveries = new ArrayDeque<>();
  private final SplittableRandom random = new SplittableRandom(8);
  private final Topics topics;
  private final int partitions;
  private final StubRegistry registry;
  private int schemaId;
  private int versions;

  ChaosWorld(Topics topics, int partitions, StubRegistry registry, int learners) {
    this.topics = topics;
    this.partitions = partitions;
    this.registry = registry;
    for (int n = 0; n < learners; n++) {
      add("learner-" + n, KINDS.get(n % KINDS.size()));
    }
    add(
        "ring",
        "set: {total: 60}, reward: {model: demand}, algorithm: {block: 10}, network: {agents: "
            + AGENTS
            + ", mode: sync}");
    evolveSchema();
  }

  private void add(String name, String rest) {
    SpecFile file = SpecFile.parse(name, "{learner: %s, %s, %s}".formatted(name, ITEMS, rest));
    specs.add(file);
    Spec spec = file.resolve();
    for (String key : spec.keys()) {
      Feed feed = new Feed(key);
      feeds.put(key, feed);
      feed.learner = Learner.create(spec, key, new Pages.InMemory(), feed, 0);
    }
  }

  /** Senders move to a schema that the service has not seen, with one more optional field. */
  void evolveSchema() {
    String field =
        ",{\"name\":\"extra" + versions++ + "\",\"type\":[\"null\",\"string\"],\"default\":null}]}";
    schemaId =
        registry.register(
            "chaos", AvroSchema.FEEDBACK.version(1).schema().toString().replaceFirst("]}$", field));
  }

  int keys() {
    return feeds.size();
  }

  /** Gives each learner and agent one event, with bad records and repeats among them. */
  void round(Consumer<ProducerRecord<byte[], byte[]>> out) {
    for (Feed feed : feeds.values()) {
      while (!deliveries.isEmpty()) {
        deliveries.remove().run();
      }
      double[] values = new double[NAMES.length];
      Arrays.setAll(values, i -> random.nextInt(100) / 10.0 * (1 + (i + feed.number) % 4));
      Event event = Event.of(values).withId("e" + feed.sent++);
      assertThat(feed.learner.readyAt()).isZero();
      feed.learner.accept(event, 0);
      String topic = topics.feedback(feed.learner.spec().feedback());
      byte[] key = feed.key.getBytes(UTF_8);
      // Every seventh sender hashes keys in its own way.
      int partition =
          (Topics.partitionOf(key, partitions) + (feed.number % 7 == 0 ? 1 : 0)) % partitions;
      ProducerRecord<byte[], byte[]> record =
          new ProducerRecord<>(topic, partition, key, encode(event, values, feed.number));
      out.accept(record);
      good++;
      if (random.nextDouble() < REPEATED) {
        out.accept(record);
        repeats++;
      }
      if (random.nextDouble() < BAD) {
        List<ProducerRecord<byte[], byte[]>> kinds = invalid(topic, key, event);
        out.accept(kinds.get((int) (bad++ % kinds.size())));
      }
    }
  }

  private byte[] encode(Event event, double[] values, int sender) {
    return switch (sender % 4) {
      case 0 -> Events.encode(event);
      case 1 -> Events.encode(event.named(NAMES));
      case 2 ->
          Json.write(
                  Json.object("id", event.id(), "values", Arrays.stream(values).boxed().toList()))
              .getBytes(UTF_8);
      default -> framed(schemaId, event);
    };
  }

  private static byte[] framed(int id, Event event) {
    byte[] single = Events.encode(event);
    // The last byte stays 0: the added field's null.
    return ByteBuffer.allocate(single.length - 4)
        .put((byte) 0)
        .putInt(id)
        .put(single, 10, single.length - 10)
        .array();
  }

  /** One of each kind of record that can never be used. */
  private List<ProducerRecord<byte[], byte[]>> invalid(String topic, byte[] key, Event event) {
    byte[] avro = Events.encode(event.withId("spoilt"));
    byte[] otherFingerprint = avro.clone();
    otherFingerprint[5]++;
    byte[] noise = new byte[40];
    random.nextBytes(noise);
    noise[0] = -1;
    byte[] vast =
        ByteBuffer.allocate(16).put(avro, 0, 10).put(new byte[] {2, -2, -1, -1, -1, 15}).array();
    Stream<byte[]> binary =
        Stream.of(
            null,
            new byte[0],
            new byte[] {0, 0},
            noise,
            vast,
            otherFingerprint,
            Arrays.copyOf(avro, 20),
            Arrays.copyOf(avro, avro.length + 1),
            framed(999_999, event),
            Arrays.copyOf(framed(schemaId, event), 12));
    Stream<byte[]> text =
        Stream.of(
                "a,b,c",
                "{}",
                "[1, 2]",
                "{'values': [1, 2",
                "{'values': [1, 2]}",
                "{'values': 7}",
                "{'values': {'z': 1}}",
                "{'values': {'a': '1'}}",
                "{'values': {'a': NaN}}",
                "{'values': {'a': 1e999}}",
                "{'values': {'a': 1, 'a': 2}}",
                "{'values': {'a': 1}, 'block': 99999999}",
                "{'values': {'a': 1}, 'revision': 0}",
                "{'values': {'a': 1}, 'time': 'noon'}",
                "{'values': {'a': 1}, 'spent': {'a': -1}}",
                "{'values': {'a': 1}, 'id': '" + "x".repeat(500) + "'}",
                "{'values': {'a': 1}} {}",
                "{'values': " + "[".repeat(500))
            .map(json -> json.replace('\'', '"').getBytes(UTF_8));
    Stream<byte[]> keys =
        Stream.of(
            null,
            new byte[0],
            new byte[] {-1, -2},
            "a\nb".getBytes(UTF_8),
            "k".repeat(5000).getBytes(UTF_8),
            "nobody".getBytes(UTF_8),
            "ring".getBytes(UTF_8));
    Stream<String> otherTopics =
        Stream.of(
            topics.feedback().stream()
                .filter(other -> !other.equals(topic))
                .findFirst()
                .orElseThrow(),
            topics.specs(),
            topics.consensus(),
            topics.rerouted(),
            topics.questions());
    return Stream.of(
            Stream.concat(binary, text).map(value -> new ProducerRecord<>(topic, key, value)),
            keys.map(other -> new ProducerRecord<>(topic, other, avro)),
            otherTopics.map(other -> new ProducerRecord<>(other, key, avro)))
        .flatMap(records -> records)
        .toList();
  }

  /** A digest of every field of a decision but its time, bit for bit. */
  static long digest(Map<String, Object> decision) {
    Map<String, Object> timeless = new TreeMap<>(decision);
    timeless.remove("time");
    return SeededRandom.hash(Json.write(timeless));
  }

  /** Each key's decisions so far. */
  Map<String, List<Long>> expected() {
    return feeds.values().stream()
        .collect(Collectors.toMap(feed -> feed.key, feed -> feed.digests));
  }
}
