package dev.pobga.streams.internal.topology;

import dev.pobga.schemas.internal.Topics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * Carries a poll's events from one partition through Streams as a single record. Streams spends
 * about as long on each record's queues and metrics as a learner does on an event.
 *
 * <p>A pack has the offset and time of its first event, as Streams commits the offset of the first
 * record that it has yet to process. It exists only in the heap, so no sender can make one.
 */
public final class EventPacks {
  private static final String HEADER = "pobga.pack";

  /** Fewer events are a sign that the thread has time to spare. */
  private static final int LEAST = 16;

  private record Pack(List<ConsumerRecord<byte[], byte[]>> events) implements Header {
    @Override
    public String key() {
      return HEADER;
    }

    @Override
    public byte[] value() {
      return new byte[0];
    }
  }

  private final List<String> feedback;

  public EventPacks(Topics topics) {
    feedback = topics.feedback();
  }

  /**
   * Packs the events of each task that has nothing else in this poll. Other records must be merged
   * with the events by time, which Streams does.
   */
  public ConsumerRecords<byte[], byte[]> pack(ConsumerRecords<byte[], byte[]> polled) {
    if (polled.count() < LEAST) {
      return polled;
    }
    Set<Integer> mixed = new HashSet<>();
    for (TopicPartition partition : polled.partitions()) {
      if (!feedback.contains(partition.topic())) {
        mixed.add(partition.partition());
      }
    }
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> packed = new HashMap<>();
    for (TopicPartition partition : polled.partitions()) {
      List<ConsumerRecord<byte[], byte[]>> records = polled.records(partition);
      packed.put(
          partition,
          records.size() < LEAST || mixed.contains(partition.partition())
              ? records
              : List.of(of(records)));
    }
    return new ConsumerRecords<>(packed, polled.nextOffsets());
  }

  static ConsumerRecord<byte[], byte[]> of(List<ConsumerRecord<byte[], byte[]>> events) {
    ConsumerRecord<byte[], byte[]> first = events.get(0);
    return new ConsumerRecord<>(
        first.topic(),
        first.partition(),
        first.offset(),
        first.timestamp(),
        first.timestampType(),
        first.serializedKeySize(),
        first.serializedValueSize(),
        first.key(),
        first.value(),
        new RecordHeaders().add(new Pack(events)),
        first.leaderEpoch());
  }

  /** The events in the record that has these headers; null if it is no pack. */
  static @Nullable List<ConsumerRecord<byte[], byte[]>> eventsOf(Headers headers) {
    return headers.lastHeader(HEADER) instanceof Pack pack ? pack.events() : null;
  }
}
