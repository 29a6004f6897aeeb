package dev.pobga.streams.internal.query;

import static java.util.Objects.requireNonNull;

import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicScan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows topics' committed records on a thread of its own, from the first time it is needed. */
final class TopicFollower implements AutoCloseable {
  static final long WHOLE = Long.MAX_VALUE;

  /** Is given each record. If it throws, that record alone is skipped. */
  interface Reader {
    void accept(ConsumerRecord<byte[], byte[]> record);
  }

  private static final Logger LOG = LoggerFactory.getLogger(TopicFollower.class);
  private static final Duration POLL = Duration.ofMillis(200);
  private static final long RECOUNT_NANOS = Duration.ofSeconds(5).toNanos();

  private final Supplier<? extends Consumer<byte[], byte[]>> connect;
  private final Map<String, Long> lookBack;
  private final Reader reader;
  private final CompletableFuture<Boolean> caughtUp = new CompletableFuture<>();
  private final Thread thread = new Thread(this::run, "pobga-topic-follower");
  private volatile boolean closed;

  /**
   * Starts nothing yet.
   *
   * @param lookBack for each topic, how many offsets before each partition's end to start
   * @param reader is given each record that has a key or a value
   */
  TopicFollower(Cluster cluster, Map<String, Long> lookBack, Reader reader) {
    this(cluster.withDefault("metadata.max.age.ms", "5000")::consumer, lookBack, reader);
  }

  TopicFollower(
      Supplier<? extends Consumer<byte[], byte[]>> connect,
      Map<String, Long> lookBack,
      Reader reader) {
    this.connect = connect;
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

  /**
   * Nothing but closing ends this. Even making a consumer fails while no broker's name resolves.
   */
  private void run() {
    while (!closed) {
      try (Consumer<byte[], byte[]> consumer = connect.get()) {
        follow(consumer);
        Thread.interrupted();
      } catch (RuntimeException e) {
        pause(e);
      }
    }
  }

  private void follow(Consumer<byte[], byte[]> consumer) {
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
        ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
        records.forEach(this::read);
        if (records.isEmpty() && !ends.isEmpty()) {
          // A broker may come back with a shorter log, whose old end would never be reached.
          Map<TopicPartition, Long> now = consumer.endOffsets(ends.keySet());
          ends.replaceAll((partition, end) -> Math.min(end, now.getOrDefault(partition, end)));
        }
        if (System.nanoTime() - counted > RECOUNT_NANOS) {
          // A partition that has been added is read from its start.
          counted = System.nanoTime();
          consumer.assign(partitions(consumer));
        }
      } catch (RuntimeException e) {
        pause(e);
      }
    }
  }

  private void pause(RuntimeException cause) {
    if (!closed) {
      LOG.warn("Cannot read {} for now: {}", lookBack.keySet(), cause.getMessage());
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  private Map<TopicPartition, Long> begin(Consumer<byte[], byte[]> consumer) {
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

  private List<TopicPartition> partitions(Consumer<byte[], byte[]> consumer) {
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
    } catch (RuntimeException e) {
      LOG.warn(
          "Skipped offset {} of {}-{}, which this version of pobga cannot read.",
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
