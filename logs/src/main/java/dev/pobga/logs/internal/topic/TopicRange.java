package dev.pobga.logs.internal.topic;

import static java.util.Objects.requireNonNull;

import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicScan;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Part of a topic. Each bound is an offset, which holds for every partition, or a time. The start
 * is included and the end is not.
 */
public record TopicRange(
    @Nullable Long fromOffset,
    @Nullable Long toOffset,
    @Nullable Instant from,
    @Nullable Instant to) {
  public static final TopicRange ALL = new TopicRange(null, null, null, null);

  /** Reads each partition from its start offset up to its end offset. */
  private interface Reading {
    void read(
        KafkaConsumer<byte[], byte[]> consumer,
        Map<TopicPartition, Long> starts,
        Map<TopicPartition, Long> ends);
  }

  /** Visits the records that have a key. */
  void scan(
      Cluster cluster, String topic, BiConsumer<String, ConsumerRecord<byte[], byte[]>> visitor) {
    read(
        cluster,
        topic,
        (consumer, starts, ends) ->
            TopicScan.between(
                consumer,
                starts,
                ends,
                (key, record) -> {
                  if (holds(record)) {
                    visitor.accept(key, record);
                  }
                }));
  }

  /** Visits every record in the order of a {@link MergedScan}, until the visitor returns false. */
  void scanMerged(
      Cluster cluster, String topic, Predicate<ConsumerRecord<byte[], byte[]>> visitor) {
    read(
        cluster,
        topic,
        (consumer, starts, ends) -> {
          MergedScan scan = new MergedScan(consumer, starts, ends);
          ConsumerRecord<byte[], byte[]> record;
          do {
            record = scan.next();
          } while (record != null && (!holds(record) || visitor.test(record)));
        });
  }

  /** Times need not rise with offsets, so each record is tested. */
  private boolean holds(ConsumerRecord<byte[], byte[]> record) {
    return (from == null || record.timestamp() >= from.toEpochMilli())
        && (to == null || record.timestamp() < to.toEpochMilli());
  }

  private void read(Cluster cluster, String topic, Reading reading) {
    try (KafkaConsumer<byte[], byte[]> consumer = cluster.consumer()) {
      List<TopicPartition> partitions = TopicScan.partitions(consumer, topic);
      Map<TopicPartition, Long> starts = new HashMap<>(consumer.beginningOffsets(partitions));
      Map<TopicPartition, Long> ends = new HashMap<>(consumer.endOffsets(partitions));
      if (from != null) {
        long time = Math.max(0, from.toEpochMilli());
        consumer
            .offsetsForTimes(
                partitions.stream().collect(Collectors.toMap(each -> each, each -> time)))
            .forEach(
                (each, found) ->
                    starts.put(each, found == null ? ends.get(each) : (Long) found.offset()));
      }
      ends.replaceAll((each, end) -> toOffset == null ? end : Math.min(end, toOffset));
      starts.replaceAll((each, start) -> fromOffset == null ? start : Math.max(start, fromOffset));
      starts
          .keySet()
          .removeIf(each -> requireNonNull(starts.get(each)) >= requireNonNull(ends.get(each)));
      ends.keySet().retainAll(starts.keySet());
      reading.read(consumer, starts, ends);
    }
  }
}
