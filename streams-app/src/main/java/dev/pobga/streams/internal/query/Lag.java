package dev.pobga.streams.internal.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.GroupLag;
import dev.pobga.streams.internal.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** How many specs, outlooks and events the service has yet to handle, unread or held. */
public final class Lag implements AutoCloseable {

  private static final long FRESH_NANOS = Duration.ofSeconds(1).toNanos();
  private static final Duration SHORT_WAIT = Duration.ofSeconds(2);

  private record Reading(long nanos, @Nullable Map<Integer, Long> byPartition) {}

  private final Admin admin;
  private final Topics topics;
  private final int owners;
  private final StatusTotals statuses;
  private @Nullable Reading last;

  public Lag(Cluster cluster, Settings settings, StatusTotals statuses) {
    this.statuses = statuses;
    admin = cluster.admin();
    topics = settings.topics();
    owners = settings.partitions();
  }

  /** Over all partitions; null if Kafka does not say. */
  public @Nullable Long total() {
    Map<Integer, Long> lags = recent();
    return lags == null
        ? null
        : lags.values().stream().mapToLong(Long::longValue).sum() + statuses.held();
  }

  /**
   * What a key holds, and what is unread on the partition that it shares with others; null if Kafka
   * does not say.
   */
  public @Nullable Long before(String key) {
    Map<Integer, Long> lags = recent();
    Long unread = lags == null ? null : lags.get(Topics.partitionOf(key.getBytes(UTF_8), owners));
    return unread == null ? null : unread + statuses.heldFor(key);
  }

  private synchronized @Nullable Map<Integer, Long> recent() {
    if (last == null || System.nanoTime() - last.nanos() > FRESH_NANOS) {
      Map<Integer, Long> lags;
      try {
        GroupLag lag = within(new RequestDeadline(SHORT_WAIT));
        lags =
            lag.byPartition(
                lag.ends(
                    Stream.concat(topics.userInputs().stream(), Stream.of(topics.rerouted()))
                        .toList(),
                    IsolationLevel.READ_UNCOMMITTED));
      } catch (RequestFailure | KafkaException e) {
        lags = null;
      }
      last = new Reading(System.nanoTime(), lags);
    }
    return last.byPartition();
  }

  /** Returns once the service has handled every spec that Kafka now has. */
  public void awaitSpecs(RequestDeadline deadline) {
    GroupLag lag = within(deadline);
    Map<TopicPartition, Long> ends =
        lag.ends(List.of(topics.specs()), IsolationLevel.READ_UNCOMMITTED);
    if (!deadline.until(() -> lag.total(ends) == 0)) {
      throw RequestFailure.notNow(
          "the service has yet to read some specs, and one may be this learner's.");
    }
  }

  /** A topic's id, which differs once it has been made again. */
  public Uuid topicId(String topic) {
    return requireNonNull(
            new RequestDeadline()
                .awaitKafka(admin.describeTopics(List.of(topic)).allTopicNames())
                .get(topic))
        .topicId();
  }

  private GroupLag within(RequestDeadline deadline) {
    return new GroupLag(admin, topics.prefix(), deadline::awaitKafka);
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
