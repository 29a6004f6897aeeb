package dev.pobga.logs.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicScan;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.OutlookJson;
import dev.pobga.schemas.internal.wire.Rejection;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Writes the learners' inputs, the rejections and the reader's own state in one transaction.
 *
 * <p>Every input goes by the rerouted topic, straight to the partition that owns its learner, as
 * only one topic can keep a learner's specs, outlooks and events in an exact order.
 */
final class SourceWriter implements LearnerInputs, AutoCloseable {
  private static final int MAX_REJECTED_KEY_BYTES = 4 << 10;

  private final String name;
  private final Topics topics;
  private final String feedback;
  private final SourceReader.Setup setup;
  private final KafkaProducer<byte[], byte[]> producer;
  private boolean inTransaction;

  /** Ends whatever an earlier reader of these sources left open, and shuts that reader out. */
  SourceWriter(SourceSpec spec, SourceReader.Setup setup) {
    this.setup = setup;
    name = spec.name();
    topics = setup.cluster().topics();
    feedback = topics.feedback(spec.example().feedback());
    producer = setup.cluster().producerAs(topics.sourceGroup(name));
    try {
      producer.initTransactions();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** The state as it was last committed. */
  SourceState load() {
    Cluster cluster = setup.cluster();
    TopicPartition partition = new TopicPartition(topics.sources(), 0);
    Map<String, byte[]> pages = new HashMap<>();
    try (Admin admin = cluster.admin();
        KafkaConsumer<byte[], byte[]> consumer = cluster.consumer()) {
      // Another spec's open transaction may hide later pages of ours, so this is the log's own end.
      long end =
          cluster
              .await(
                  admin
                      .listOffsets(Map.of(partition, OffsetSpec.latest()))
                      .partitionResult(partition))
              .offset();
      TopicScan.between(
          consumer,
          consumer.beginningOffsets(List.of(partition)),
          Map.of(partition, end),
          (key, record) -> {
            if (key.startsWith(keyOf(""))) {
              pages.compute(key.substring(keyOf("").length()), (same, old) -> record.value());
            }
          });
    }
    SourceState state = new SourceState();
    pages.forEach(state::load);
    return state;
  }

  /** No learner's name holds a line break. */
  private String keyOf(String page) {
    return name + "\n" + page;
  }

  @Override
  public void spec(String learner, @Nullable String json) {
    byte[] value = json == null ? null : json.getBytes(UTF_8);
    toLearner(topics.specs(), learner, value);
    ProducerRecord<byte[], byte[]> copy = keyed(topics.specs(), learner, value);
    copy.headers().add(Topics.COPY_HEADER, new byte[0]);
    send(copy);
  }

  @Override
  public void outlook(String learner, Outlook outlook) {
    toLearner(topics.outlooks(), learner, OutlookJson.encode(outlook));
  }

  @Override
  public void event(String learner, Event event) {
    toLearner(feedback, learner, Events.encode(event));
  }

  private void toLearner(String asIfOn, String learner, byte @Nullable [] value) {
    ProducerRecord<byte[], byte[]> record = keyed(topics.rerouted(), learner, value);
    record.headers().add(Topics.TOPIC_HEADER, asIfOn.getBytes(UTF_8));
    send(record);
  }

  private ProducerRecord<byte[], byte[]> keyed(
      String topic, String learner, byte @Nullable [] value) {
    byte[] key = learner.getBytes(UTF_8);
    return new ProducerRecord<>(topic, Topics.partitionOf(key, setup.partitions()), key, value);
  }

  @Override
  public void reject(String learner, byte[] figures, String reason) {
    reject(learner.getBytes(UTF_8), figures, new TopicPartition(topics.sources(), 0), -1, reason);
  }

  /** Says why a record of a source cannot be used. */
  void reject(ConsumerRecord<byte[], byte[]> record, String reason) {
    reject(
        record.key(),
        record.value(),
        new TopicPartition(record.topic(), record.partition()),
        record.offset(),
        reason);
  }

  private void reject(
      byte @Nullable [] wholeKey,
      byte @Nullable [] value,
      TopicPartition from,
      long offset,
      String reason) {
    byte[] key = cut(wholeKey, MAX_REJECTED_KEY_BYTES);
    Rejection rejection =
        new Rejection(
            key == null ? null : new String(key, UTF_8),
            cut(value, Math.min(Events.MAX_BYTES, setup.recordBytes() / 2)),
            from.topic(),
            from.partition(),
            offset,
            reason,
            System.currentTimeMillis());
    send(
        new ProducerRecord<>(
            topics.rejected(),
            key,
            setup.serdes().write(topics.rejected(), AvroSchema.REJECTED, rejection)));
  }

  private static byte @Nullable [] cut(byte @Nullable [] bytes, int most) {
    return bytes == null || bytes.length <= most ? bytes : Arrays.copyOf(bytes, most);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A send that fails makes the commit fail.
  private void send(ProducerRecord<byte[], byte[]> record) {
    if (!inTransaction) {
      producer.beginTransaction();
      inTransaction = true;
    }
    producer.send(record);
  }

  /** Whether anything has been written that no reader can see until the next commit. */
  boolean hasOutput() {
    return inTransaction;
  }

  void commit(SourceState state) {
    state.save(
        (page, bytes) ->
            send(new ProducerRecord<>(topics.sources(), 0, keyOf(page).getBytes(UTF_8), bytes)));
    if (inTransaction) {
      producer.commitTransaction();
      inTransaction = false;
    }
  }

  /** Whatever is not committed is dropped. */
  @Override
  public void close() {
    producer.close(Duration.ofSeconds(2));
  }
}
