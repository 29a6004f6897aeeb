package dev.pobga.streams.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.learner.ClosedBlock;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.RecordSerdes;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.InstanceCounts;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.state.History;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TestOutputTopic;
import org.apache.kafka.streams.TopologyTestDriver;

/** The real topology in Kafka's test driver: one partition, and a clock that the test moves. */
final class TestTopology implements AutoCloseable {
  static final Topics TOPICS = new Topics("pobga");

  static final Instant START = Instant.parse("2026-01-05T09:00:00Z");

  /** A timestamp after the test's clock counts as the clock's time, wherever that has got to. */
  private static final Instant NOW = Instant.parse("9000-01-01T00:00:00Z");

  final TopologyTestDriver driver;

  /** The clock by which the thread is shared. It stands still unless a test moves it. */
  final AtomicLong workNanos = new AtomicLong();

  private final ThreadShare share = new ThreadShare(workNanos::get);

  TestTopology(Path directory, Format format) {
    this(directory, new RecordSerdes(format, null), Topics.MAX_RECORD_BYTES, () -> 0);
  }

  TestTopology(Path directory, RecordSerdes serdes, int recordBytes, LongSupplier nanos) {
    this(directory, serdes, recordBytes, nanos, new ReadProgress(false));
  }

  TestTopology(
      Path directory,
      RecordSerdes serdes,
      int recordBytes,
      LongSupplier nanos,
      ReadProgress progress) {
    CommitInterval commitInterval = new CommitInterval(nanos, false);
    Properties config = new Properties();
    config.put("state.dir", directory.toString());
    driver =
        new TopologyTestDriver(
            LearnerTopology.build(
                new Settings(TOPICS, 1, serdes, Duration.ofHours(1), 5, Set.of(), recordBytes),
                new InstanceCounts(),
                () -> commitInterval,
                () -> progress,
                () -> share,
                newLogs()),
            config,
            START);
  }

  /** Each driver numbers its records from zero, as topics do that have been made again. */
  private static InputLogs newLogs() {
    InputLogs.Log log = new InputLogs.Log(UUID.randomUUID().toString(), 0, Long.MAX_VALUE, -1);
    return partition ->
        TOPICS.inputs().stream().collect(Collectors.toMap(topic -> topic, topic -> log));
  }

  void apply(String key, String rest) {
    send(TOPICS.specs(), key, "learner: " + key + "\n" + rest.replace("; ", "\n"));
  }

  void send(String topic, String key, String value) {
    input(topic).pipeInput(key, value == null ? null : value.replace('\'', '"').getBytes(UTF_8));
  }

  TestInputTopic<String, byte[]> input(String topic) {
    return driver.createInputTopic(
        topic, new StringSerializer(), new ByteArraySerializer(), NOW, Duration.ZERO);
  }

  TestOutputTopic<String, byte[]> output(String topic) {
    return driver.createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer());
  }

  /** The decisions since the last call. */
  List<Fields> decisions() {
    return read(TOPICS.decisions(), AvroSchema.DECISION);
  }

  List<Fields> rejections() {
    return read(TOPICS.rejected(), AvroSchema.REJECTED);
  }

  private List<Fields> read(String topic, AvroSchema schema) {
    return output(topic).readValuesToList().stream()
        .filter(Objects::nonNull)
        .map(bytes -> Format.read(schema, bytes))
        .toList();
  }

  /** The key's next status. */
  Fields status(String key) {
    // The first second may only start work, whose status the next one publishes.
    driver.advanceWallClockTime(Duration.ofSeconds(1));
    driver.advanceWallClockTime(Duration.ofSeconds(1));
    return Json.read(output(TOPICS.status()).readKeyValuesToMap().get(key));
  }

  List<ClosedBlock> history(String key) {
    return History.read(driver.getWindowStore(Topics.HISTORY_STORE), key, History.Span.last(100))
        .stream()
        .map(History.Entry::block)
        .toList();
  }

  @Override
  public void close() {
    driver.close();
  }
}
