package dev.pobga.streams.internal.service;

import dev.pobga.schemas.internal.Topics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Keeps specs, outlooks and events from overtaking each other. A record is held until the other
 * kinds' topics have been read up to its time on the same partition. Streams then merges what it is
 * given by time.
 */
final class SpecOrder {
  /** One partition's records that have been fetched and not yet passed on. */
  private static final class PartitionBuffer {
    final List<ConsumerRecord<byte[], byte[]>> held = new ArrayList<>();

    /** The latest time fetched, and the clock's then, which no record's time is taken to pass. */
    long reached = Long.MIN_VALUE;

    long fetchedAt;

    long timeOf(ConsumerRecord<byte[], byte[]> record) {
      return Math.min(record.timestamp(), fetchedAt);
    }
  }

  private final List<String> inputs;
  private final List<String> feedback;
  private final List<String> specsAndOutlooks;
  private final Map<TopicPartition, PartitionBuffer> buffers = new HashMap<>();

  SpecOrder(Topics topics) {
    inputs = topics.userInputs();
    feedback = topics.feedback();
    specsAndOutlooks = inputs.stream().filter(topic -> !feedback.contains(topic)).toList();
  }

  /**
   * Takes a poll's records, and gives those that may go on now.
   *
   * @param isFullyRead whether a partition is known to have nothing more to fetch
   */
  Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> pass(
      ConsumerRecords<byte[], byte[]> fetched, Predicate<TopicPartition> isFullyRead, long now) {
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> passed = new HashMap<>();
    for (TopicPartition partition : fetched.partitions()) {
      List<ConsumerRecord<byte[], byte[]>> records = fetched.records(partition);
      if (inputs.contains(partition.topic())) {
        PartitionBuffer buffer = buffer(partition);
        buffer.fetchedAt = now;
        buffer.held.addAll(records);
        records.forEach(record -> buffer.reached = Math.max(buffer.reached, buffer.timeOf(record)));
      } else {
        passed.put(partition, records);
      }
    }
    for (int number :
        firstHeld().keySet().stream().mapToInt(TopicPartition::partition).distinct().toArray()) {
      long eventsUntil = Long.MAX_VALUE;
      for (String topic : specsAndOutlooks) {
        TopicPartition partition = new TopicPartition(topic, number);
        PartitionBuffer buffer = buffer(partition);
        if (!buffer.held.isEmpty()) {
          release(partition, othersReadUpTo(partition, isFullyRead), passed);
        }
        eventsUntil =
            Math.min(
                eventsUntil,
                buffer.held.isEmpty()
                    ? readUpTo(partition, isFullyRead)
                    : buffer.timeOf(buffer.held.get(0)));
      }
      for (String topic : feedback) {
        release(new TopicPartition(topic, number), eventsUntil, passed);
      }
    }
    return passed;
  }

  private long othersReadUpTo(TopicPartition partition, Predicate<TopicPartition> isFullyRead) {
    return inputs.stream()
        .filter(topic -> !topic.equals(partition.topic()))
        .mapToLong(topic -> readUpTo(new TopicPartition(topic, partition.partition()), isFullyRead))
        .min()
        .orElseThrow();
  }

  private long readUpTo(TopicPartition partition, Predicate<TopicPartition> isFullyRead) {
    return isFullyRead.test(partition) ? Long.MAX_VALUE : buffer(partition).reached;
  }

  private void release(
      TopicPartition partition,
      long until,
      Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> passed) {
    PartitionBuffer buffer = buffer(partition);
    int count = until >= buffer.reached ? buffer.held.size() : 0;
    while (count < buffer.held.size() && buffer.timeOf(buffer.held.get(count)) <= until) {
      count++;
    }
    if (count > 0) {
      passed.put(partition, new ArrayList<>(buffer.held.subList(0, count)));
      buffer.held.subList(0, count).clear();
    }
  }

  private PartitionBuffer buffer(TopicPartition partition) {
    return buffers.computeIfAbsent(partition, none -> new PartitionBuffer());
  }

  /** Where each partition that has records held really stands. */
  Map<TopicPartition, OffsetAndMetadata> firstHeld() {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    buffers.forEach(
        (partition, buffer) -> {
          if (!buffer.held.isEmpty()) {
            offsets.put(
                partition,
                new OffsetAndMetadata(
                    buffer.held.get(0).offset(), buffer.held.get(0).leaderEpoch(), ""));
          }
        });
    return offsets;
  }

  void clear() {
    buffers.clear();
  }
}
