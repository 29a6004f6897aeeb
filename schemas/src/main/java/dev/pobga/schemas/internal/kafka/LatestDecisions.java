package dev.pobga.schemas.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.schemas.internal.Topics;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * Each key's last committed decision before given offsets. It first finds their offsets, and then
 * reads them one by one, so it never holds the decisions of all the learners. Not thread-safe.
 */
public final class LatestDecisions implements AutoCloseable {
  private static final long FIRST_RANGE = 256;

  /** Decisions further apart than this are read separately, and what lies between is skipped. */
  private static final long FAR_APART = 5000;

  /** A learner that started this recently may be unknown to the caller, as its status trails. */
  private static final Duration RECENT = Duration.ofSeconds(5);

  private record Found(int partition, long offset, long time, boolean isRetired) {}

  private final Cluster cluster;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final List<TopicPartition> partitions;
  private final Runnable whileReading;

  /**
   * Connects.
   *
   * @param whileReading runs for each record, and may throw to end the reading
   */
  public LatestDecisions(Cluster cluster, Runnable whileReading) {
    this.cluster = cluster;
    this.whileReading = whileReading;
    // A fetch that waits at the log's end would hold up the one for the next range.
    consumer = cluster.withDefault("fetch.max.wait.ms", "10").consumer();
    try {
      partitions = TopicScan.partitions(consumer, cluster.topics().decisions());
      if (partitions.isEmpty()) {
        throw new KafkaException("there is no topic " + cluster.topics().decisions());
      }
    } catch (RuntimeException e) {
      consumer.close();
      throw e;
    }
  }

  /** Where each partition's retained decisions start. */
  public List<Long> starts() {
    return inOrder(consumer.beginningOffsets(partitions));
  }

  /** Where each partition's committed decisions end. */
  public List<Long> ends() {
    return inOrder(consumer.endOffsets(partitions));
  }

  private List<Long> inOrder(Map<TopicPartition, Long> offsets) {
    return partitions.stream().map(each -> requireNonNull(offsets.get(each))).toList();
  }

  /**
   * Visits the last decision of each wanted key that is not retired, by partition and offset.
   *
   * @param known the keys that are known to have one. The search goes back until it has them all
   */
  public void forEach(
      List<Long> ends,
      Collection<String> known,
      Predicate<String> wanted,
      Consumer<ConsumerRecord<byte[], byte[]>> visitor) {
    Map<Integer, NavigableSet<Long>> offsets = new TreeMap<>();
    for (Found each : find(ends, known, wanted).values()) {
      if (!each.isRetired()) {
        offsets.computeIfAbsent(each.partition(), none -> new TreeSet<>()).add(each.offset());
      }
    }
    offsets.forEach((partition, own) -> read(partitions.get(partition), own, visitor));
  }

  /** Looks back in growing ranges of offsets, as the topic keeps a week of decisions. */
  private Map<String, Found> find(
      List<Long> ends, Collection<String> known, Predicate<String> wanted) {
    List<Long> starts = starts();
    long since = System.currentTimeMillis() - RECENT.toMillis();
    Map<TopicPartition, OffsetAndTimestamp> recent =
        consumer.offsetsForTimes(
            partitions.stream().collect(Collectors.toMap(each -> each, each -> since)));
    Map<String, Found> found = new HashMap<>();
    Set<String> missing = new HashSet<>(known);
    long[] unread = ends.stream().mapToLong(Long::longValue).toArray();
    Set<Integer> searched = new HashSet<>(IntStream.range(0, unread.length).boxed().toList());
    for (long range = FIRST_RANGE; !searched.isEmpty(); range *= 4) {
      Map<TopicPartition, Long> from = new HashMap<>();
      Map<TopicPartition, Long> to = new HashMap<>();
      for (int p : searched) {
        OffsetAndTimestamp first = recent.get(partitions.get(p));
        to.put(partitions.get(p), unread[p]);
        long back = Math.min(unread[p] - range, first == null ? Long.MAX_VALUE : first.offset());
        unread[p] = Math.max(starts.get(p), back);
        from.put(partitions.get(p), unread[p]);
      }
      TopicScan.between(
          consumer,
          from,
          to,
          (key, record) -> {
            whileReading.run();
            if (wanted.test(key)) {
              found.merge(
                  key,
                  new Found(
                      record.partition(),
                      record.offset(),
                      record.timestamp(),
                      record.value() == null),
                  LatestDecisions::later);
            }
          });
      missing.removeIf(found::containsKey);
      searched = toSearch(missing, p -> unread[p] > starts.get(p));
    }
    return found;
  }

  /** A key's decisions are on two partitions only if some were added between them. */
  private static Found later(Found one, Found other) {
    boolean isLater =
        one.partition() == other.partition()
            ? other.offset() > one.offset()
            : other.time() > one.time();
    return isLater ? other : one;
  }

  private Set<Integer> toSearch(Set<String> missing, IntPredicate hasMore) {
    Set<Integer> own =
        missing.stream()
            .map(key -> Topics.partitionOf(key.getBytes(UTF_8), partitions.size()))
            .filter(hasMore::test)
            .collect(Collectors.toSet());
    if (!own.isEmpty() || missing.isEmpty()) {
      return own;
    }
    // The keys may have last decided before partitions were added.
    int owners = Objects.requireNonNullElse(OwningPartitions.written(cluster), partitions.size());
    return IntStream.range(0, owners == partitions.size() ? 0 : partitions.size())
        .filter(hasMore)
        .boxed()
        .collect(Collectors.toSet());
  }

  private void read(
      TopicPartition partition,
      NavigableSet<Long> offsets,
      Consumer<ConsumerRecord<byte[], byte[]>> visitor) {
    for (Long first = offsets.first(); first != null; ) {
      long last = first;
      Long next;
      while ((next = offsets.higher(last)) != null && next - last < FAR_APART) {
        last = next;
      }
      TopicScan.between(
          consumer,
          Map.of(partition, first),
          Map.of(partition, last + 1),
          (key, record) -> {
            whileReading.run();
            if (offsets.contains(record.offset())) {
              visitor.accept(record);
            }
          });
      first = next;
    }
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
