package dev.pobga.schemas.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.JsonVersion;
import dev.pobga.schemas.internal.wire.Records;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * How many partitions own learners. It is written down at the first start, because a key's state
 * cannot follow it if partitions are added later. Records that reach those are rerouted.
 */
public final class OwningPartitions {

  private static final byte[] KEY = "layout".getBytes(UTF_8);

  private record Layout(int format, int partitions) {}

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
        byte[] value = Records.jsonBytes(new Layout(JsonVersion.JSON, present));
        cluster.await(
            producer.send(new ProducerRecord<>(cluster.topics().layout(), 0, KEY, value)));
      }
    }
    return written == null ? present : written;
  }

  /** The count that is written down; null before the service's first start. */
  public static @Nullable Integer written(Cluster cluster) {
    List<byte[]> values = new ArrayList<>();
    TopicScan.all(cluster, cluster.topics().layout(), (key, record) -> values.add(record.value()));
    return values.isEmpty()
        ? null
        : Records.from(JsonVersion.read("this deployment", values.get(0)), Layout.class)
            .partitions();
  }
}
