package dev.pobga.streams.internal.topology;

import static dev.pobga.streams.internal.topology.SimulatedKafka.TOPICS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

class EventPacksTest {
  private static final String EVENTS = TOPICS.feedback().get(0);

  private static List<ConsumerRecord<byte[], byte[]>> records(TopicPartition from, int count) {
    return IntStream.range(0, count)
        .mapToObj(
            n ->
                new ConsumerRecord<>(
                    from.topic(), from.partition(), 7 + n, new byte[1], new byte[1]))
        .toList();
  }

  @Test
  void onlyManyEventsWithNothingToMergeArePacked() {
    TopicPartition alone = new TopicPartition(EVENTS, 0);
    TopicPartition mixed = new TopicPartition(EVENTS, 1);
    TopicPartition specs = new TopicPartition(TOPICS.specs(), 1);
    TopicPartition few = new TopicPartition(EVENTS, 2);
    ConsumerRecords<byte[], byte[]> polled =
        new ConsumerRecords<>(
            Map.of(
                alone, records(alone, 50),
                mixed, records(mixed, 50),
                specs, records(specs, 50),
                few, records(few, 3)),
            Map.of(alone, new OffsetAndMetadata(58)));

    ConsumerRecords<byte[], byte[]> packed = new EventPacks(TOPICS).pack(polled);

    assertThat(packed.records(alone)).extracting(ConsumerRecord::offset).containsExactly(7L);
    assertThat(EventPacks.eventsOf(packed.records(alone).get(0).headers()))
        .containsExactlyElementsOf(polled.records(alone));
    for (TopicPartition other : List.of(mixed, specs, few)) {
      assertThat(packed.records(other)).containsExactlyElementsOf(polled.records(other));
    }
    assertThat(packed.nextOffsets()).isEqualTo(polled.nextOffsets());
  }

  @Test
  void aSendersHeaderOfTheSameNameMakesNoPack() {
    assertThat(EventPacks.eventsOf(new RecordHeaders().add("pobga.pack", new byte[1]))).isNull();
  }
}
