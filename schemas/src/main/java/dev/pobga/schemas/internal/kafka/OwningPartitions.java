package dev.pobga.schemas.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.JsonVersion;
import dev.pobga.spec.internal.json.Json;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * How many partitions own learners. It is written down at the first start, because a key's state
 * cannot follow it if partitions are added later. Records that reach those are rerouted.
 */
public final class OwningPartitions {

  private static final byte[] KEY = "layout".getBytes(UTF_8);
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private OwningPartitions() {}

  /** The count that is written down, or else the topics' present count, which then is. */
  public static int count(Cluster cluster, int present) {
    Integer written = written(cluster);
    if (written != null && written > present) {
      throw new InvalidInputException(
          "the learners live on %d partitions, and the topics now have %d. Raise their counts, or use a new --prefix."
              .formatted(written, present));
    }
    if (written == null) {
      try (KafkaProducer<byte[], byte[]> producer = cluster.producer()) {
        byte[] value =
            Json.write(Json.object("format", JsonVersion.JSON, "partitions", present))
                .getBytes(UTF_8);
        cluster.await(
            producer.send(new ProducerRecord<>(cluster.topics().layout(), 0, KEY, value)));
      }
    }
    return written == null ? present : written;
  }

  /** The count that is written down; null before the service's first start. */
  public static @Nullable Integer written(Cluster cluster) {
    TopicPartition layout = new TopicPartition(cluster.topics().layout(), 0);
    try (KafkaConsumer<byte[], byte[]> consumer = cluster.consumer()) {
      consumer.assign(List.of(layout));
      long end = requireNonNull(consumer.endOffsets(List.of(layout)).get(layout));
      for (long started = System.nanoTime(); end > 0 && consumer.position(layout) < end; ) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          return read(record.value());
        }
        if (System.nanoTime() - started > PATIENCE.toNanos()) {
          throw new KafkaException("Kafka stopped answering while " + layout + " was being read.");
        }
      }
    }
    return null;
  }

  static int read(byte[] value) {
    return (int) JsonVersion.read("this deployment", value).whole("partitions");
  }
}
