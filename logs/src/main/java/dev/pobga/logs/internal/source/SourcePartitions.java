package dev.pobga.logs.internal.source;

import static java.util.Objects.requireNonNull;

import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicScan;
import dev.pobga.spec.internal.Source;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The partitions of a spec's sources, and of the specs topic: where each is, and which to read
 * next.
 */
final class SourcePartitions implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final long ASK_EVERY_MS = 250;
  private static final long LIST_EVERY_MS = 5000;

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final SourceState state;
  private final SourceCounts counts;
  private final Consumer<String> warnings;
  private final Map<String, Source.Start> starts = new LinkedHashMap<>();

  /** The earliest round whose close needed one of the records that each partition gave last. */
  private final Map<TopicPartition, Long> reached = new HashMap<>();

  /** Where each partition ended when the brokers were last asked, if it has yet to get there. */
  private final Map<TopicPartition, Long> awaited = new HashMap<>();

  private long askedAt = Long.MIN_VALUE;
  private long readAt = Long.MIN_VALUE;
  private long listedAt = Long.MIN_VALUE;
  private @Nullable String missing;

  SourcePartitions(
      SourceSpec spec,
      Cluster cluster,
      SourceState state,
      SourceCounts counts,
      Consumer<String> warnings) {
    this.state = state;
    this.counts = counts;
    this.warnings = warnings;
    starts.put(cluster.topics().specs(), Source.Start.EARLIEST);
    spec.sources().forEach(each -> starts.putIfAbsent(each.topic(), each.start()));
    consumer = cluster.withDefault("metadata.max.age.ms", "10000").consumer();
  }

  /** A topic that does not exist, if there is one. No round closes until it does. */
  @Nullable String missingTopic() {
    return missing;
  }

  /** A time by which every record that was there has been passed on; the least long until then. */
  long readAt() {
    return readAt;
  }

  ConsumerRecords<byte[], byte[]> poll(long now) {
    if (now >= listedAt + (missing == null ? LIST_EVERY_MS : 4 * ASK_EVERY_MS)) {
      listedAt = now;
      assignNew();
    }
    if (awaited.isEmpty() && now >= askedAt + ASK_EVERY_MS && missing == null) {
      askedAt = now;
      awaited.putAll(consumer.endOffsets(consumer.assignment()));
    }
    return consumer.poll(POLL);
  }

  /** Notes that all that was polled has been handled, or put back. */
  void handled() {
    boolean awaits = !awaited.isEmpty();
    awaited.entrySet().removeIf(end -> consumer.position(end.getKey()) >= end.getValue());
    if (awaits && awaited.isEmpty() && missing == null) {
      readAt = askedAt;
    }
    Map<String, Long> lags = new HashMap<>();
    for (TopicPartition partition : consumer.assignment()) {
      state.offsets.put(nameOf(partition), consumer.position(partition));
      lags.merge(partition.topic(), consumer.currentLag(partition).orElse(0), Long::sum);
    }
    counts.byTopic().forEach((topic, own) -> own.lag().set(lags.getOrDefault(topic, 0L)));
  }

  /** Has a record, and all after it in its partition, come again. */
  void putBack(TopicPartition partition, long offset) {
    consumer.seek(partition, offset);
  }

  void reached(TopicPartition partition, long round) {
    reached.put(partition, round);
  }

  /** The round that the partition furthest behind is at; the least long if that is not known. */
  long slowest() {
    return missing != null
        ? Long.MIN_VALUE
        : awaited.keySet().stream().mapToLong(this::roundOf).min().orElse(Long.MIN_VALUE);
  }

  private long roundOf(TopicPartition partition) {
    return reached.getOrDefault(partition, Long.MIN_VALUE);
  }

  /** Reads only the partitions that are furthest behind, or else all of them. */
  void favourSlowest(boolean only) {
    if (only && (!awaited.isEmpty() || missing != null)) {
      long slowest = slowest();
      Map<Boolean, List<TopicPartition>> due =
          consumer.assignment().stream()
              .collect(
                  Collectors.partitioningBy(
                      each -> awaited.containsKey(each) && roundOf(each) <= slowest + 1));
      consumer.pause(due.get(false));
      consumer.resume(due.get(true));
    } else {
      consumer.resume(consumer.paused());
    }
  }

  private void assignNew() {
    Set<TopicPartition> all = new HashSet<>();
    missing = null;
    for (String topic : starts.keySet()) {
      List<TopicPartition> partitions = TopicScan.partitions(consumer, topic);
      all.addAll(partitions);
      if (partitions.isEmpty()) {
        missing = topic;
        // Whenever it comes, all of it is later than any start.
        state.offsets.put(nameOf(new TopicPartition(topic, 0)), 0L);
      }
    }
    Set<TopicPartition> added = new HashSet<>(all);
    added.removeAll(consumer.assignment());
    if (!all.equals(consumer.assignment())) {
      consumer.assign(all);
      awaited.clear();
      readAt = Long.MIN_VALUE;
      Map<TopicPartition, Long> firsts = consumer.beginningOffsets(added);
      Map<TopicPartition, Long> ends = consumer.endOffsets(added);
      added.forEach(
          each ->
              consumer.seek(
                  each,
                  startOf(each, requireNonNull(firsts.get(each)), requireNonNull(ends.get(each)))));
    }
  }

  private long startOf(TopicPartition partition, long first, long end) {
    Long stored = state.offsets.get(nameOf(partition));
    if (stored != null && counts.byTopic().containsKey(partition.topic())) {
      if (stored < first) {
        warnings.accept(
            "%,d offsets of %s were deleted before they were read. Keep that topic for longer."
                .formatted(first - stored, partition));
      } else if (stored > end) {
        warnings.accept(
            partition
                + " ends before the offset that it was read to, so it is read from its start, as a"
                + " new topic.");
      }
    }
    if (stored != null) {
      return stored < first || stored > end ? first : stored;
    }
    Source.Start start = requireNonNull(starts.get(partition.topic()));
    boolean isAddedPartition =
        state.offsets.containsKey(nameOf(new TopicPartition(partition.topic(), 0)));
    if (start.earliest() || isAddedPartition) {
      return first;
    }
    OffsetAndTimestamp found =
        start.time() == null
            ? null
            : consumer
                .offsetsForTimes(Map.of(partition, Math.max(0, start.time().toEpochMilli())))
                .get(partition);
    return found == null ? end : found.offset();
  }

  private static String nameOf(TopicPartition partition) {
    return partition.topic() + "/" + partition.partition();
  }

  @Override
  public void close() {
    counts.byTopic().values().forEach(own -> own.lag().set(0));
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
