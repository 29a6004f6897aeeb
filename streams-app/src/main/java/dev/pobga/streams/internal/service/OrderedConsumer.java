package dev.pobga.streams.internal.service;

import dev.pobga.schemas.internal.Topics;
import dev.pobga.streams.internal.topology.CommitInterval;
import dev.pobga.streams.internal.topology.EventPacks;
import dev.pobga.streams.internal.topology.ReadProgress;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Streams' consumer, with {@link SpecOrder} applied to each poll. Streams can keep that order
 * itself ({@code max.task.idle.ms=0}), but checks it for every record and formats a log line for
 * every idle topic as it does, which took nearly half of a stream thread's time.
 */
final class OrderedConsumer extends KafkaConsumer<byte[], byte[]> implements ReadProgress.Source {
  /** Well within a transaction's timeout, as one may be open. */
  private static final Duration ASK_WITHIN = Duration.ofSeconds(2);

  private final Topics topics;
  private final Supplier<ReadProgress> progress;
  private final SpecOrder order;
  private final EventPacks packs;
  private final Supplier<CommitInterval> commitIntervals;
  private final Set<TopicPartition> pausedByStreams = new HashSet<>();

  /** Partitions with records held, which are paused so that those stay few. */
  private Map<TopicPartition, OffsetAndMetadata> holding = Map.of();

  /** Where partitions with records held will stand once they are passed on. */
  private final Map<TopicPartition, OffsetAndMetadata> fetchedTo = new HashMap<>();

  private OrderedConsumer(
      Map<String, Object> config,
      Topics topics,
      Supplier<CommitInterval> commitIntervals,
      Supplier<ReadProgress> progress) {
    super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    order = new SpecOrder(topics);
    packs = new EventPacks(topics);
    this.topics = topics;
    this.progress = progress;
    this.commitIntervals = commitIntervals;
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    ConsumerRecords<byte[], byte[]> passed = inOrder(super.poll(timeout));
    progress.get().polled(this, passed);
    return packs.pack(passed);
  }

  @Override
  public @Nullable Map<TopicPartition, Long> ends(int partition) {
    List<TopicPartition> inputs =
        Stream.concat(topics.userInputs().stream(), Stream.of(topics.rerouted()))
            .map(topic -> new TopicPartition(topic, partition))
            .toList();
    try {
      return endOffsets(inputs, ASK_WITHIN);
    } catch (TimeoutException e) {
      return null;
    }
  }

  @Override
  public long passedUpTo(TopicPartition partition) {
    OffsetAndMetadata first = holding.get(partition);
    try {
      if (!assignment().contains(partition)) {
        return -1;
      }
      return first == null ? position(partition, Duration.ZERO) : first.offset();
    } catch (TimeoutException | InvalidOffsetException e) {
      // The partition has just been assigned, and its position is not known yet.
      return -1;
    }
  }

  private ConsumerRecords<byte[], byte[]> inOrder(ConsumerRecords<byte[], byte[]> fetched) {
    commitIntervals.get().behind(behindMs(fetched));
    if (fetched.isEmpty() && holding.isEmpty()) {
      return fetched;
    }
    Set<TopicPartition> assigned = assignment();
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> passed =
        order.pass(
            fetched,
            partition -> !assigned.contains(partition) || currentLag(partition).orElse(1) <= 0,
            System.currentTimeMillis());
    hold(order.firstHeld());
    fetchedTo.putAll(fetched.nextOffsets());
    Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>(fetchedTo);
    next.putAll(holding);
    fetchedTo.keySet().retainAll(holding.keySet());
    return new ConsumerRecords<>(passed, next);
  }

  private long behindMs(ConsumerRecords<byte[], byte[]> fetched) {
    long behind = 0;
    for (TopicPartition partition : fetched.partitions()) {
      if (currentLag(partition).orElse(0) > 0) {
        behind =
            Math.max(
                behind, System.currentTimeMillis() - fetched.records(partition).get(0).timestamp());
      }
    }
    return behind;
  }

  private void hold(Map<TopicPartition, OffsetAndMetadata> held) {
    Set<TopicPartition> freed = new HashSet<>(holding.keySet());
    holding = held;
    freed.removeAll(pausedByStreams);
    freed.removeAll(held.keySet());
    freed.retainAll(assignment());
    super.resume(freed);
    super.pause(held.keySet());
  }

  /**
   * Puts held records back to be fetched again, before anything else moves or gives up a partition.
   */
  private void rewind() {
    holding.forEach(
        (partition, first) -> {
          if (assignment().contains(partition)) {
            super.seek(partition, first.offset());
          }
        });
    order.clear();
    fetchedTo.clear();
    hold(Map.of());
  }

  @Override
  public long position(TopicPartition partition) {
    OffsetAndMetadata first = holding.get(partition);
    return first == null ? super.position(partition) : first.offset();
  }

  @Override
  public void pause(Collection<TopicPartition> partitions) {
    super.pause(partitions);
    pausedByStreams.addAll(partitions);
  }

  @Override
  public void resume(Collection<TopicPartition> partitions) {
    super.resume(partitions.stream().filter(each -> !holding.containsKey(each)).toList());
    partitions.forEach(pausedByStreams::remove);
  }

  @Override
  public void seek(TopicPartition partition, long offset) {
    rewind();
    super.seek(partition, offset);
  }

  @Override
  public void seek(TopicPartition partition, OffsetAndMetadata offset) {
    rewind();
    super.seek(partition, offset);
  }

  @Override
  public void seekToBeginning(Collection<TopicPartition> partitions) {
    rewind();
    super.seekToBeginning(partitions);
    partitions.forEach(progress.get()::reset);
  }

  @Override
  public void seekToEnd(Collection<TopicPartition> partitions) {
    rewind();
    super.seekToEnd(partitions);
  }

  @Override
  public void unsubscribe() {
    rewind();
    super.unsubscribe();
  }

  @Override
  public void subscribe(Collection<String> topics, ConsumerRebalanceListener listener) {
    super.subscribe(
        topics,
        new ConsumerRebalanceListener() {
          @Override
          public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            rewind();
            listener.onPartitionsAssigned(partitions);
          }

          @Override
          public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            rewind();
            listener.onPartitionsRevoked(partitions);
          }

          @Override
          public void onPartitionsLost(Collection<TopicPartition> partitions) {
            rewind();
            listener.onPartitionsLost(partitions);
          }
        });
  }

  /** Gives Streams this consumer for its inputs, and plain clients for the rest. */
  record Clients(
      Topics topics, Supplier<CommitInterval> commitIntervals, Supplier<ReadProgress> progress)
      implements KafkaClientSupplier {
    @Override
    public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
      return new OrderedConsumer(config, topics, commitIntervals, progress);
    }

    @Override
    public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
      return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Override
    public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
      return getRestoreConsumer(config);
    }

    @Override
    public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
      return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    @Override
    public Admin getAdmin(Map<String, Object> config) {
      return Admin.create(config);
    }
  }
}
