package dev.pobga.streams.internal.query;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicScan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows topics' committed records on a thread of its own, from the first time it is needed. */
final class TopicFollower implements AutoCloseable {
  static final long WHOLE = Long.MAX_VALUE;

  private static final Logger LOG = LoggerFactory.getLogger(TopicFollower.class);
  private static final Duration POLL = Duration.ofMillis(200);
  private static final long RECOUNT_NANOS = Duration.ofSeconds(5).toNanos();

  private final Cluster cluster;
  private final Map<String, Long> lookBack;
  private final Consumer<ConsumerRecord<byte[], byte[]>> reader;
  private final CompletableFuture<Boolean> caughtUp = new CompletableFuture<>();
  private final Thread thread = new Thread(this::run, "pobga-topic-follower");
  private volatile boolean closed;

  /**
   * Starts nothing yet.
   *
   * @param lookBack for each topic, how many offsets before each partition's end to start
   * @param reader is given each record that has a key or a value
   */
  TopicFollower(
      Cluster cluster,
      Map<String, Long> lookBack,
      Consumer<ConsumerRecord<byte[], byte[]>> reader) {
    this.cluster = cluster.withDefault("metadata.max.age.ms", "5000");
    this.lookBack = lookBack;
    this.reader = reader;
    thread.setDaemon(true);
  }

  /** Returns once all that was there at the start has been read. */
  void awaitCaughtUp(RequestDeadline deadline) {
    if (!caughtUp.isDone()) {
      start();
      deadline.await(caughtUp, "this instance is still reading its topics.");
    }
  }

  private synchronized void start() {
    if (!closed && thread.getState() == Thread.State.NEW) {
      thread.start();
    }
  }

  private void run() {
    try (KafkaConsumer<byte[], byte[]> consumer = cluster.consumer()) {
      Map<TopicPartition, Long> ends = null;
      long counted = System.nanoTime();
      while (!closed) {
        try {
          if (ends == null) {
            ends = begin(consumer);
          }
          if (!caughtUp.isDone()) {
            ends.entrySet().removeIf(end -> consumer.position(end.getKey()) >= end.getValue());
            if (ends.isEmpty()) {
              caughtUp.complete(true);
            }
          }
          consumer.poll(POLL).forEach(this::read);
          if (System.nanoTime() - counted > RECOUNT_NANOS) {
            // A partition that has been added is read from its start.
            counted = System.nanoTime();
            consumer.assign(partitions(consumer));
          }
        } catch (KafkaException e) {
          if (!closed) {
            LOG.warn("Cannot read {} for now: {}", lookBack.keySet(), e.getMessage());
            LockSupport.parkNanos(POLL.toNanos());
          }
        }
      }
      Thread.interrupted();
    }
  }

  private Map<TopicPartition, Long> begin(KafkaConsumer<byte[], byte[]> consumer) {
    List<TopicPartition> partitions = partitions(consumer);
    Map<TopicPartition, Long> ends = new HashMap<>(consumer.endOffsets(partitions));
    consumer.assign(partitions);
    consumer
        .beginningOffsets(partitions)
        .forEach(
            (partition, first) ->
                consumer.seek(
                    partition,
                    Math.max(
                        first,
                        requireNonNull(ends.get(partition))
                            - requireNonNull(lookBack.get(partition.topic())))));
    return ends;
  }

  private List<TopicPartition> partitions(KafkaConsumer<byte[], byte[]> consumer) {
    List<TopicPartition> partitions = new ArrayList<>();
    for (String topic : lookBack.keySet()) {
      List<TopicPartition> found = TopicScan.partitions(consumer, topic);
      if (found.isEmpty()) {
        throw new KafkaException("there is no topic " + topic);
      }
      partitions.addAll(found);
    }
    return partitions;
  }

  private void read(ConsumerRecord<byte[], byte[]> record) {
    try {
      reader.accept(record);
    } catch (InvalidInputException e) {
      LOG.warn(
          "Skipped offset {} of {}-{}, which pobga did not write.",
          record.offset(),
          record.topic(),
          record.partition());
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    thread.interrupt();
  }
}
