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
 * Keeps specs and events from overtaking each other. A record is held until the other kind's topics
 * have been read up to its time on the same partition. Streams then merges what it is given by
 * time.
 */
final class SpecOrder {
  /** One partition's records that have been fetched and not yet passed on. */
  private static final class Lane {
    final List<ConsumerRecord<byte[], byte[]>> held = new ArrayList<>();

    /** The latest time fetched, and the clock's then, which no record's time is taken to pass. */
    long reached = Long.MIN_VALUE;

    long fetchedAt;

    long timeOf(ConsumerRecord<byte[], byte[]> record) {
      return Math.min(record.timestamp(), fetchedAt);
    }
  }

  private final String specs;
  private final List<String> feedback;
  private final Map<TopicPartition, Lane> lanes = new HashMap<>();

  SpecOrder(Topics topics) {
    specs = topics.specs();
    feedback = topics.feedback();
  }

  /**
   * Takes a poll's records, and gives those that may go on now.
   *
   * @param isReadOut whether a partition is known to have nothing more to fetch
   */
  Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> pass(
      ConsumerRecords<byte[], byte[]> fetched, Predicate<TopicPartition> isReadOut, long now) {
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> passed = new HashMap<>();
    for (TopicPartition partition : fetched.partitions()) {
      List<ConsumerRecord<byte[], byte[]>> records = fetched.records(partition);
      if (partition.topic().equals(specs) || feedback.contains(partition.topic())) {
        Lane lane = lane(partition);
        lane.fetchedAt = now;
        lane.held.addAll(records);
        records.forEach(record -> lane.reached = Math.max(lane.reached, lane.timeOf(record)));
      } else {
        passed.put(partition, records);
      }
    }
    for (int number :
        firstHeld().keySet().stream().mapToInt(TopicPartition::partition).distinct().toArray()) {
      TopicPartition ofSpecs = new TopicPartition(specs, number);
      List<TopicPartition> ofEvents =
          feedback.stream().map(topic -> new TopicPartition(topic, number)).toList();
      Lane lane = lane(ofSpecs);
      if (!lane.held.isEmpty()) {
        release(
            ofSpecs,
            ofEvents.stream().mapToLong(each -> readUpTo(each, isReadOut)).min().orElseThrow(),
            passed);
      }
      long until =
          lane.held.isEmpty() ? readUpTo(ofSpecs, isReadOut) : lane.timeOf(lane.held.get(0));
      ofEvents.forEach(each -> release(each, until, passed));
    }
    return passed;
  }

  private long readUpTo(TopicPartition partition, Predicate<TopicPartition> isReadOut) {
    return isReadOut.test(partition) ? Long.MAX_VALUE : lane(partition).reached;
  }

  private void release(
      TopicPartition partition,
      long until,
      Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> passed) {
    Lane lane = lane(partition);
    int count = until >= lane.reached ? lane.held.size() : 0;
    while (count < lane.held.size() && lane.timeOf(lane.held.get(count)) <= until) {
      count++;
    }
    if (count > 0) {
      passed.put(partition, new ArrayList<>(lane.held.subList(0, count)));
      lane.held.subList(0, count).clear();
    }
  }

  private Lane lane(TopicPartition partition) {
    return lanes.computeIfAbsent(partition, none -> new Lane());
  }

  /** Where each partition that has records held really stands. */
  Map<TopicPartition, OffsetAndMetadata> firstHeld() {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    lanes.forEach(
        (partition, lane) -> {
          if (!lane.held.isEmpty()) {
            offsets.put(
                partition,
                new OffsetAndMetadata(
                    lane.held.get(0).offset(), lane.held.get(0).leaderEpoch(), ""));
          }
        });
    return offsets;
  }

  void clear() {
    lanes.clear();
  }
}
