package dev.pobga.producers.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicLimits;
import dev.pobga.schemas.internal.kafka.TopicSetup;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.InitialStates;
import dev.pobga.schemas.internal.wire.OutlookJson;
import dev.pobga.schemas.internal.wire.RecordSerdes;
import dev.pobga.schemas.internal.wire.RecordSizeCheck;
import dev.pobga.spec.internal.SpecFile;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Writes specs, outlooks and feedback. Thread-safe. */
public final class Sender implements AutoCloseable {
  private final Cluster cluster;
  private final Topics topics;
  private final RecordSerdes serdes;
  private final AtomicReference<@Nullable TopicLimits> limits = new AtomicReference<>();
  private final KafkaProducer<byte[], byte[]> producer;
  private final FailedSends failures = new FailedSends();

  /** Creates missing topics, which a broker would otherwise make with the wrong settings. */
  public Sender(Cluster cluster) {
    TopicSetup.ensure(cluster, TopicSetup.DEFAULT_PARTITIONS);
    topics = cluster.topics();
    serdes = cluster.serdes(Format.AVRO);
    this.cluster = cluster;
    producer = cluster.producer();
  }

  /** Checks a spec, and returns once Kafka has it. */
  public void apply(SpecFile spec) {
    queue(spec, Map.of());
    flush();
  }

  /** The same without waiting for {@link #flush}, and with each key's initial state, if any. */
  public void queue(SpecFile spec, Map<String, byte[]> initialStates) {
    check(spec, initialStates);
    ProducerRecord<byte[], byte[]> record =
        record(topics.specs(), spec.learner(), spec.toJson().getBytes(UTF_8));
    if (!initialStates.isEmpty()) {
      record.headers().add(InitialStates.HEADER, InitialStates.encode(initialStates));
    }
    send(record);
  }

  /** Refuses a spec that is not valid, or too large for this deployment's topics. */
  public void check(SpecFile spec, Map<String, byte[]> initialStates) {
    TopicLimits known =
        requireNonNull(
            limits.updateAndGet(before -> before == null ? TopicLimits.of(cluster) : before));
    RecordSizeCheck.check(spec.resolveNew(warning -> {}), spec.toJson(), known.recordBytes());
    RecordSizeCheck.checkSent(spec, initialStates, known.specBytes());
  }

  public void delete(String learner) {
    send(record(topics.specs(), learner, null));
    flush();
  }

  public void send(String key, FeedbackKind kind, Event event) {
    send(record(topics.feedback(kind), key, serdes.write(topics.feedback(kind), event)));
  }

  public void send(String key, Outlook outlook) {
    send(record(topics.outlooks(), key, OutlookJson.encode(outlook)));
  }

  private static ProducerRecord<byte[], byte[]> record(
      String topic, String key, byte @Nullable [] value) {
    return new ProducerRecord<>(topic, key.getBytes(UTF_8), value);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the failure.
  private void send(ProducerRecord<byte[], byte[]> record) {
    failures.beforeSend();
    producer.send(
        record,
        (metadata, error) -> {
          if (error != null) {
            failures.add(error);
          }
        });
  }

  public void flush() {
    producer.flush();
    failures.afterFlush();
  }

  @Override
  public void close() {
    producer.close();
    failures.afterFlush();
  }
}
