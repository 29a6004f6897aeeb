package dev.pobga.schemas.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Reads bounded ranges of a topic. */
public final class TopicScan {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  private TopicScan() {}

  /** The topic's partitions in order; none if it does not exist. */
  public static List<TopicPartition> partitions(Consumer<byte[], byte[]> consumer, String topic) {
    return IntStream.range(0, consumer.partitionsFor(topic).size())
        .mapToObj(partition -> new TopicPartition(topic, partition))
        .toList();
  }

  /** Visits the keyed records from each partition's start offset up to its end offset. */
  public static void between(
      KafkaConsumer<byte[], byte[]> consumer,
      Map<TopicPartition, Long> starts,
      Map<TopicPartition, Long> ends,
      BiConsumer<String, ConsumerRecord<byte[], byte[]>> visitor) {
    if (starts.isEmpty()) {
      return;
    }
    Map<TopicPartition, Long> open = new HashMap<>(ends);
    consumer.assign(starts.keySet());
    starts.forEach(consumer::seek);
    long progressed = System.nanoTime();
    while (true) {
      open.entrySet().removeIf(end -> consumer.position(end.getKey()) >= end.getValue());
      if (open.isEmpty()) {
        return;
      }
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
        progressed = System.nanoTime();
        long end = open.getOrDefault(new TopicPartition(record.topic(), record.partition()), 0L);
        if (record.key() != null && record.offset() < end) {
          visitor.accept(new String(record.key(), UTF_8), record);
        }
      }
      if (System.nanoTime() - progressed > TIMEOUT.toNanos()) {
        throw new KafkaException(
            "Kafka stopped answering while " + open.keySet() + " was being read.");
      }
    }
  }

  /** Visits a whole topic. */
  public static void all(
      Cluster cluster, String topic, BiConsumer<String, ConsumerRecord<byte[], byte[]>> visitor) {
    try (KafkaConsumer<byte[], byte[]> consumer = cluster.consumer()) {
      List<TopicPartition> partitions = partitions(consumer, topic);
      between(
          consumer,
          consumer.beginningOffsets(partitions),
          consumer.endOffsets(partitions),
          visitor);
    }
  }

  /** A keyed record that is known to be there. */
  public static ConsumerRecord<byte[], byte[]> one(
      Cluster cluster, String topic, int partition, long offset) {
    List<ConsumerRecord<byte[], byte[]>> found = new ArrayList<>();
    TopicPartition at = new TopicPartition(topic, partition);
    try (KafkaConsumer<byte[], byte[]> consumer = cluster.consumer()) {
      between(consumer, Map.of(at, offset), Map.of(at, offset + 1), (key, each) -> found.add(each));
    }
    return found.get(0);
  }
}
