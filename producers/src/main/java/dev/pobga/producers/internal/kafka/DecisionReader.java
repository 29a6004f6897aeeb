package dev.pobga.producers.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.OwningPartitions;
import dev.pobga.schemas.internal.kafka.TopicScan;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Follows the decisions topic. Not thread-safe. */
public final class DecisionReader implements AutoCloseable {
  private static final long FIRST_RANGE = 256;
  private static final Duration LONGEST_POLL = Duration.ofSeconds(1);
  private static final Duration TIMEOUT = Duration.ofSeconds(90);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final String topic;
  private final Predicate<String> wanted;
  private final Deque<PublishedDecision> ready = new ArrayDeque<>();

  private DecisionReader(Cluster cluster, Predicate<String> wanted, Collection<String> latestOf) {
    this.wanted = wanted;
    topic = cluster.topics().decisions();
    consumer = cluster.withDefault("metadata.max.age.ms", "5000").consumer();
    try {
      List<TopicPartition> partitions = TopicScan.partitions(consumer, topic);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      Set<String> missing = new HashSet<>(latestOf);
      latestOf.stream()
          .collect(
              Collectors.groupingBy(
                  key -> partitions.get(Topics.partitionOf(key.getBytes(UTF_8), partitions.size())),
                  Collectors.toCollection(HashSet::new)))
          .forEach(
              (partition, keys) -> {
                missing.removeAll(keys);
                findLatest(partition, keys, requireNonNull(ends.get(partition)));
                missing.addAll(keys);
              });
      if (!missing.isEmpty()
          && Objects.requireNonNullElse(OwningPartitions.written(cluster), partitions.size())
              != partitions.size()) {
        // Partitions were added since these keys last decided.
        partitions.forEach(
            partition -> findLatest(partition, missing, requireNonNull(ends.get(partition))));
      }
      consumer.assign(partitions);
      ends.forEach(consumer::seek);
    } catch (RuntimeException e) {
      consumer.close();
      throw e;
    }
  }

  /** These keys' decisions in force, and then their new ones. */
  public static DecisionReader fromLatest(Cluster cluster, Collection<String> keys) {
    return new DecisionReader(cluster, Set.copyOf(keys)::contains, keys);
  }

  /** The decisions in force of {@code keys}, and then the new ones of every wanted key. */
  public static DecisionReader fromLatest(
      Cluster cluster, Collection<String> keys, Predicate<String> wanted) {
    return new DecisionReader(cluster, wanted, keys);
  }

  /** Looks back in growing ranges of offsets, as the topic keeps a week of decisions. */
  private void findLatest(TopicPartition partition, Set<String> missing, long end) {
    long first = requireNonNull(consumer.beginningOffsets(List.of(partition)).get(partition));
    long to = end;
    for (long range = FIRST_RANGE; to > first && !missing.isEmpty(); range *= 4) {
      long from = Math.max(first, to - range);
      Map<String, ConsumerRecord<byte[], byte[]>> last = new HashMap<>();
      TopicScan.between(consumer, Map.of(partition, from), Map.of(partition, to), last::put);
      last.keySet().retainAll(missing);
      missing.removeAll(last.keySet());
      last.values().forEach(this::enqueue);
      to = from;
    }
  }

  /** The service's first start may add partitions, which are then read from their beginning. */
  private void followNewPartitions() {
    List<TopicPartition> partitions = TopicScan.partitions(consumer, topic);
    if (partitions.size() > consumer.assignment().size()) {
      consumer.assign(partitions);
    }
  }

  private void enqueue(ConsumerRecord<byte[], byte[]> record) {
    if (record.value() != null) {
      ready.add(PublishedDecision.decode(record.value()));
    }
  }

  /** By key, the last of the decisions that have been read and not yet taken. */
  public Map<String, PublishedDecision> takeLatest() {
    Map<String, PublishedDecision> latest = new HashMap<>();
    for (PublishedDecision each; (each = next(Duration.ZERO)) != null; ) {
      latest.put(each.learner(), each);
    }
    return latest;
  }

  /**
   * Takes all the decisions that lie before these offsets, and any later ones that came with them.
   */
  public List<PublishedDecision> takeUpTo(Map<TopicPartition, Long> ends, Runnable whileWaiting) {
    List<PublishedDecision> taken = new ArrayList<>();
    long started = System.nanoTime();
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      if (System.nanoTime() - started > TIMEOUT.toNanos()) {
        throw new KafkaException("the decisions topic could not be read to its end.");
      }
      whileWaiting.run();
      PublishedDecision decision = next(Duration.ofMillis(10));
      if (decision != null) {
        taken.add(decision);
      }
    }
    taken.addAll(ready);
    ready.clear();
    return taken;
  }

  /** The next decision, or null if none comes in time. */
  public @Nullable PublishedDecision next(Duration timeout) {
    long deadline = System.nanoTime() + timeout.toNanos();
    for (long left = timeout.toNanos();
        ready.isEmpty() && left > 0;
        left = deadline - System.nanoTime()) {
      followNewPartitions();
      for (ConsumerRecord<byte[], byte[]> record :
          consumer.poll(Duration.ofNanos(Math.min(left, LONGEST_POLL.toNanos())))) {
        if (record.key() != null && wanted.test(new String(record.key(), UTF_8))) {
          enqueue(record);
        }
      }
    }
    return ready.poll();
  }

  /**
   * The next decision.
   *
   * @param whileWaiting runs often, and may throw to end the wait
   */
  public PublishedDecision require(Runnable whileWaiting) {
    for (long started = System.nanoTime(); System.nanoTime() - started < TIMEOUT.toNanos(); ) {
      whileWaiting.run();
      PublishedDecision decision = next(Duration.ofMillis(100));
      if (decision != null) {
        return decision;
      }
    }
    throw new KafkaException(
        "no decision came in %d s. Check that 'pobga serve' is running, and look at 'pobga show'."
            .formatted(TIMEOUT.toSeconds()));
  }

  @Override
  public void close() {
    consumer.close();
  }
}
