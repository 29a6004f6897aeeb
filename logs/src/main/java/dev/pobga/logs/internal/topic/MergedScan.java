package dev.pobga.logs.internal.topic;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Reads a topic's partitions as one sequence, which is the same on every reading. A partition's
 * order stands, and between partitions the earlier timestamp goes first.
 */
final class MergedScan {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<TopicPartition, Long> ends;
  private final Map<TopicPartition, Deque<ConsumerRecord<byte[], byte[]>>> queues = new HashMap<>();

  /** The first record of each partition that has one waiting. */
  private final PriorityQueue<ConsumerRecord<byte[], byte[]>> heads =
      new PriorityQueue<>(
          Comparator.<ConsumerRecord<byte[], byte[]>>comparingLong(ConsumerRecord::timestamp)
              .thenComparingInt(ConsumerRecord::partition));

  /** The partitions that have no record among the heads, and may have more. */
  private final Set<TopicPartition> awaited;

  MergedScan(
      KafkaConsumer<byte[], byte[]> consumer,
      Map<TopicPartition, Long> starts,
      Map<TopicPartition, Long> ends) {
    this.consumer = consumer;
    this.ends = ends;
    awaited = new HashSet<>(starts.keySet());
    consumer.assign(starts.keySet());
    starts.forEach(consumer::seek);
  }

  /** The next record, or null after the last. */
  @Nullable ConsumerRecord<byte[], byte[]> next() {
    for (long started = System.nanoTime(); ; fetch()) {
      awaited.removeIf(this::settle);
      if (awaited.isEmpty()) {
        break;
      }
      if (System.nanoTime() - started > TIMEOUT.toNanos()) {
        throw new KafkaException("Kafka stopped answering while " + awaited + " was being read.");
      }
    }
    ConsumerRecord<byte[], byte[]> record = heads.poll();
    if (record != null) {
      awaited.add(new TopicPartition(record.topic(), record.partition()));
    }
    return record;
  }

  /** Whether the partition now has a record among the heads, or has ended. */
  private boolean settle(TopicPartition partition) {
    ConsumerRecord<byte[], byte[]> record = queueOf(partition).poll();
    return record != null ? heads.add(record) : consumer.position(partition) >= endOf(partition);
  }

  private void fetch() {
    consumer.pause(consumer.assignment());
    consumer.resume(awaited);
    ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
    for (TopicPartition partition : records.partitions()) {
      long end = endOf(partition);
      records.records(partition).stream()
          .filter(each -> each.offset() < end)
          .forEach(queueOf(partition)::add);
    }
  }

  private long endOf(TopicPartition partition) {
    return ends.getOrDefault(partition, 0L);
  }

  private Deque<ConsumerRecord<byte[], byte[]>> queueOf(TopicPartition partition) {
    return queues.computeIfAbsent(partition, unused -> new ArrayDeque<>());
  }
}
