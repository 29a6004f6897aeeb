package dev.pobga.streams.internal.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.streams.internal.Settings;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** How many specs and events the service has yet to handle. */
public final class Lag implements AutoCloseable {
  private static final String SILENT = "Kafka has not answered.";
  private static final long FRESH_NANOS = Duration.ofSeconds(1).toNanos();
  private static final Duration BRIEFLY = Duration.ofSeconds(2);

  private record Reading(long nanos, @Nullable Map<Integer, Long> byPartition) {}

  private final Admin admin;
  private final Topics topics;
  private final int owners;
  private @Nullable Reading last;

  public Lag(Cluster cluster, Settings settings) {
    admin = cluster.admin();
    topics = cluster.topics();
    owners = settings.partitions();
  }

  /** Over all partitions; null if Kafka does not say. */
  public @Nullable Long total() {
    Map<Integer, Long> lags = recent();
    return lags == null ? null : lags.values().stream().mapToLong(Long::longValue).sum();
  }

  /** On the partition that owns a key, which it shares with others; null if Kafka does not say. */
  public @Nullable Long before(String key) {
    Map<Integer, Long> lags = recent();
    return lags == null ? null : lags.get(Topics.partitionOf(key.getBytes(UTF_8), owners));
  }

  private synchronized @Nullable Map<Integer, Long> recent() {
    if (last == null || System.nanoTime() - last.nanos() > FRESH_NANOS) {
      Map<Integer, Long> lags;
      try {
        RequestDeadline patience = new RequestDeadline(BRIEFLY);
        List<TopicPartition> partitions =
            partitions(
                Stream.concat(Stream.of(topics.specs()), topics.feedback().stream()).toList(),
                patience);
        lags = behind(offsets(partitions, OffsetSpec.latest(), patience), patience);
      } catch (RequestFailure | KafkaException e) {
        lags = null;
      }
      last = new Reading(System.nanoTime(), lags);
    }
    return last.byPartition();
  }

  /** Returns once the service has handled every spec that Kafka now has. */
  public void awaitSpecs(RequestDeadline patience) {
    Map<TopicPartition, Long> ends =
        offsets(partitions(List.of(topics.specs()), patience), OffsetSpec.latest(), patience);
    if (!patience.until(() -> behind(ends, patience).values().stream().allMatch(lag -> lag == 0))) {
      throw RequestFailure.notNow(
          "the service has yet to read some specs, and one may be this learner's.");
    }
  }

  private Map<Integer, Long> behind(Map<TopicPartition, Long> ends, RequestDeadline patience) {
    Map<TopicPartition, Long> starts = offsets(ends.keySet(), OffsetSpec.earliest(), patience);
    Map<TopicPartition, OffsetAndMetadata> done =
        patience.await(
            admin.listConsumerGroupOffsets(topics.prefix()).partitionsToOffsetAndMetadata(),
            SILENT);
    Map<Integer, Long> lags = new HashMap<>();
    ends.forEach(
        (partition, end) -> {
          OffsetAndMetadata committed = done.get(partition);
          long reached =
              Math.max(
                  starts.getOrDefault(partition, 0L), committed == null ? 0 : committed.offset());
          lags.merge(partition.partition(), Math.max(0, end - reached), Long::sum);
        });
    return lags;
  }

  private List<TopicPartition> partitions(List<String> names, RequestDeadline patience) {
    return patience.await(admin.describeTopics(names).allTopicNames(), SILENT).values().stream()
        .flatMap(
            topic ->
                topic.partitions().stream()
                    .map(each -> new TopicPartition(topic.name(), each.partition())))
        .toList();
  }

  private Map<TopicPartition, Long> offsets(
      Collection<TopicPartition> partitions, OffsetSpec which, RequestDeadline patience) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    patience
        .await(
            admin
                .listOffsets(
                    partitions.stream().collect(Collectors.toMap(each -> each, each -> which)))
                .all(),
            SILENT)
        .forEach((partition, found) -> offsets.put(partition, found.offset()));
    return offsets;
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
