package dev.pobga.producers.internal.kafka;

import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicScan;
import dev.pobga.schemas.internal.wire.Status;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;

/**
 * Waits for learners to use what the service has read for them. A slow learner's records wait for
 * its turn in its own queue, which the group's offsets do not show and its status does.
 */
public final class HeldRecords {
  private static final Duration TIMEOUT = Duration.ofSeconds(20);
  private static final Duration PAUSE = Duration.ofMillis(25);

  /** A record's status follows it within this, and a millisecond for each learner before it. */
  private static final Duration STATUS_DELAY = Duration.ofSeconds(1);

  private final Cluster cluster;

  /** Where the status topic ended before anything was sent. */
  private final Map<TopicPartition, Long> starts;

  /** Make this before sending, as only later statuses can tell of what is sent. */
  public HeldRecords(Cluster cluster) {
    this.cluster = cluster;
    Map<TopicPartition, Long> ends;
    try {
      ends = new Deployment(cluster).ends(cluster.topics().status());
    } catch (AuthorizationException e) {
      ends = Map.of();
    }
    starts = ends;
  }

  /**
   * Waits for specs that the service has read.
   *
   * @return a sentence on those that still wait, if any do
   */
  public Optional<String> awaitSpecs(Set<String> keys, Runnable whileWaiting) {
    Map<String, Long> least = new HashMap<>();
    keys.forEach(key -> least.put(key, 0L));
    return await(new KeyProgress(least), Duration.ZERO, whileWaiting);
  }

  /**
   * The same for events and outlooks.
   *
   * @param sent how many went to each key
   * @param before the statuses from before they were sent
   */
  public Optional<String> awaitEvents(
      Map<String, Long> sent, Map<String, Status> before, Runnable whileWaiting) {
    Map<String, Long> least = new HashMap<>(sent);
    before.forEach(
        (key, status) ->
            least.computeIfPresent(key, (same, count) -> count + KeyProgress.received(status)));
    return await(new KeyProgress(least), STATUS_DELAY.plusMillis(sent.size()), whileWaiting);
  }

  private Optional<String> await(KeyProgress keys, Duration trailing, Runnable whileWaiting) {
    if (keys.isEmpty()) {
      return Optional.empty();
    }
    try (KafkaConsumer<byte[], byte[]> consumer = cluster.consumer()) {
      Map<TopicPartition, Long> from =
          new HashMap<>(
              consumer.beginningOffsets(TopicScan.partitions(consumer, cluster.topics().status())));
      from.putAll(starts);
      long started = System.nanoTime();
      long progressed = started;
      for (boolean isLater = false; ; isLater = true) {
        Map<TopicPartition, Long> ends = consumer.endOffsets(from.keySet());
        Map<String, byte[]> latest = new HashMap<>();
        TopicScan.between(consumer, from, ends, (key, record) -> latest.put(key, record.value()));
        from = ends;
        for (Map.Entry<String, byte[]> each : latest.entrySet()) {
          String key = each.getKey();
          if (keys.follows(key)
              && keys.note(
                  key,
                  each.getValue() == null ? null : Status.decode(key, each.getValue(), false),
                  isLater)) {
            progressed = System.nanoTime();
          }
        }
        long now = System.nanoTime();
        if (keys.isOver(now - started >= trailing.toNanos())
            || now - progressed > TIMEOUT.toNanos()) {
          return keys.unfinished();
        }
        whileWaiting.run();
        LockSupport.parkNanos(PAUSE.toNanos());
      }
    } catch (AuthorizationException e) {
      // A sender may have no right to read statuses.
      return Optional.empty();
    }
  }
}
