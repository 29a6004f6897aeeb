package dev.pobga.streams.internal.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;

/** Nothing that happens while a broker is away may outlast its return. */
class OutageTest {
  private static final TopicPartition PARTITION = new TopicPartition("status", 0);

  private final MockConsumer<byte[], byte[]> consumer = new MockConsumer<>("earliest");

  private TopicFollower follower(long end, Runnable onConnecting, TopicFollower.Reader reader) {
    consumer.updatePartitions("status", List.of(new PartitionInfo("status", 0, null, null, null)));
    consumer.updateBeginningOffsets(Map.of(PARTITION, 0L));
    consumer.updateEndOffsets(Map.of(PARTITION, end));
    return new TopicFollower(
        () -> {
          onConnecting.run();
          return consumer;
        },
        Map.of("status", TopicFollower.WHOLE),
        reader);
  }

  private void arrive(int count) {
    consumer.schedulePollTask(
        () -> {
          for (int n = 0; n < count; n++) {
            consumer.addRecord(new ConsumerRecord<>("status", 0, n, new byte[0], new byte[0]));
          }
        });
  }

  @Test
  void aFollowerOutlivesAFailureToConnectAndARecordThatItCannotRead() {
    AtomicInteger tries = new AtomicInteger();
    List<Long> read = new CopyOnWriteArrayList<>();
    arrive(2);
    try (TopicFollower follower =
        follower(
            2,
            () -> {
              if (tries.incrementAndGet() == 1) {
                throw new KafkaException("No resolvable bootstrap urls");
              }
            },
            record -> {
              if (record.offset() == 0) {
                throw new IllegalStateException("a newer format");
              }
              read.add(record.offset());
            })) {
      follower.awaitCaughtUp(new RequestDeadline(Duration.ofSeconds(30)));
      assertThat(read).containsExactly(1L);
    }
  }

  @Test
  void aFollowerCatchesUpWithALogThatCameBackShorter() {
    List<Long> read = new CopyOnWriteArrayList<>();
    arrive(1);
    consumer.schedulePollTask(() -> consumer.updateEndOffsets(Map.of(PARTITION, 1L)));
    try (TopicFollower follower = follower(9, () -> {}, record -> read.add(record.offset()))) {
      follower.awaitCaughtUp(new RequestDeadline(Duration.ofSeconds(30)));
      assertThat(read).containsExactly(0L);
    }
  }

  @Test
  @SuppressWarnings("FutureReturnValueIgnored") // The first send gives none.
  void aProducerThatHasFailedForGoodIsReplaced() {
    MockProducer<byte[], byte[]> failed = producer();
    failed.sendException = new KafkaException("we are in an error state");
    Iterator<MockProducer<byte[], byte[]>> producers = List.of(failed, producer()).iterator();
    try (RecordSender sender = new RecordSender(producers::next, 1)) {
      assertThatThrownBy(() -> sender.send("specs", "ads", null))
          .hasMessageContaining("error state");
      assertThat(sender.send("specs", "ads", null)).isDone();
      assertThat(failed.closed()).isTrue();
    }
  }

  private static MockProducer<byte[], byte[]> producer() {
    return new MockProducer<>(true, null, new ByteArraySerializer(), new ByteArraySerializer());
  }
}
