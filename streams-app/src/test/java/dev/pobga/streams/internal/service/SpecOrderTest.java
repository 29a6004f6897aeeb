package dev.pobga.streams.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.schemas.internal.Topics;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;

class SpecOrderTest {
  private static final Topics TOPICS = new Topics("pobga");
  private static final int RECORDS = 60;

  @Test
  void specsOutlooksAndEventsKeepTheirOrderHoweverTheyAreFetched() {
    for (int seed = 0; seed < 100; seed++) {
      List<ConsumerRecord<byte[], byte[]>> passed = passAll(new Random(seed));
      assertThat(passed).as("seed %d", seed).hasSize(RECORDS);
      for (int later = 0; later < RECORDS; later++) {
        for (int earlier = 0; earlier < later; earlier++) {
          if (passed.get(earlier).timestamp() > passed.get(later).timestamp()) {
            // Only events of different kinds may change places, as a learner takes one kind.
            assertThat(List.of(passed.get(earlier).topic(), passed.get(later).topic()))
                .as("seed %d", seed)
                .isSubsetOf(TOPICS.feedback());
          }
        }
      }
    }
  }

  /** Fetches a backlog in random pieces, and merges each poll's records by time as Streams does. */
  private static List<ConsumerRecord<byte[], byte[]>> passAll(Random random) {
    List<String> topics = TOPICS.userInputs();
    Map<String, Deque<ConsumerRecord<byte[], byte[]>>> unread = new HashMap<>();
    topics.forEach(topic -> unread.put(topic, new ArrayDeque<>()));
    for (int time = 1; time <= RECORDS; time++) {
      String topic = topics.get(random.nextInt(topics.size()));
      unread.get(topic).add(record(topic, time));
    }
    SpecOrder order = new SpecOrder(TOPICS);
    List<ConsumerRecord<byte[], byte[]>> passed = new ArrayList<>();
    for (int poll = 0; poll < 1000 && passed.size() < RECORDS; poll++) {
      TopicPartition partition = new TopicPartition(topics.get(random.nextInt(topics.size())), 0);
      Deque<ConsumerRecord<byte[], byte[]>> left = unread.get(partition.topic());
      // The consumer pauses a partition that has records held.
      int count = order.firstHeld().containsKey(partition) ? 0 : 1 + random.nextInt(5);
      List<ConsumerRecord<byte[], byte[]>> fetched = new ArrayList<>();
      while (fetched.size() < count && !left.isEmpty()) {
        fetched.add(left.poll());
      }
      order
          .pass(
              new ConsumerRecords<>(Map.of(partition, fetched), Map.of()),
              each -> unread.get(each.topic()).isEmpty(),
              RECORDS)
          .values()
          .stream()
          .flatMap(List::stream)
          .sorted(Comparator.comparingLong(ConsumerRecord::timestamp))
          .forEach(passed::add);
    }
    return passed;
  }

  private static ConsumerRecord<byte[], byte[]> record(String topic, long time) {
    return new ConsumerRecord<>(
        topic,
        0,
        time,
        time,
        TimestampType.CREATE_TIME,
        0,
        0,
        null,
        null,
        new RecordHeaders(),
        Optional.empty());
  }
}
