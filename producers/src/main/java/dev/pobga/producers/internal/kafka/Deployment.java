package dev.pobga.producers.internal.kafka;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.GroupLag;
import dev.pobga.schemas.internal.kafka.TopicScan;
import dev.pobga.schemas.internal.wire.Rejection;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.spec.internal.SpecFile;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.jspecify.annotations.Nullable;

/** What a deployment's topics say about it. Reading changes nothing. */
public final class Deployment {
  private static final Duration TIMEOUT = Duration.ofSeconds(20);
  private static final Duration PAUSE = Duration.ofMillis(50);

  private final Cluster cluster;

  public Deployment(Cluster cluster) {
    this.cluster = cluster;
  }

  /**
   * Whether anything has run under this prefix. Fails with a clear message if no broker answers.
   */
  public boolean exists() {
    return cluster.topicNames().contains(cluster.topics().decisions());
  }

  public void checkExists() {
    if (!exists()) {
      throw new InvalidInputException(
          "%s has no topic %s. Start the service with 'pobga serve', or check --prefix."
              .formatted(cluster.servers(), cluster.topics().decisions()));
    }
  }

  /**
   * The learners that exist.
   *
   * @param specs the last valid spec sent for each that has not been retired
   * @param specUnknown those that run with a spec that cannot be read here: compaction has left
   *     only a later one that was refused, it needs a plug-in that only the service has, or an
   *     earlier release took it and it is over today's limits
   */
  public record Running(Map<String, SpecFile> specs, Set<String> specUnknown) {
    /**
     * Settles by their statuses what runs for keys whose last spec cannot be read.
     *
     * @param readable each key's last spec that can be read
     */
    static Running of(
        Map<String, SpecFile> readable, Set<String> unread, Map<String, Status> statuses) {
      Map<String, SpecFile> specs = new TreeMap<>(readable);
      Set<String> unknown = new TreeSet<>();
      for (String key : unread) {
        Status status = statuses.get(key);
        // A service that has rejected nothing of a key has not kept an earlier spec for it.
        if (status != null
            && !status.state().equals(Status.WAITING)
            && (status.rejected() == 0 || !specs.containsKey(key))) {
          specs.remove(key);
          unknown.add(key);
        }
      }
      return new Running(specs, unknown);
    }

    public boolean has(String learner) {
      return specs.containsKey(learner) || specUnknown.contains(learner);
    }
  }

  /** The last valid spec sent for each learner that has not been retired. */
  public Map<String, SpecFile> specs() {
    return running().specs();
  }

  public Running running() {
    record Sent(long time, String key, byte @Nullable [] value) {}
    List<Sent> records = new ArrayList<>();
    // Clients that hash differently put one key on several partitions, so those are merged by time.
    // Within a partition the order stands, whatever the senders' clocks said.
    Map<Integer, Long> clocks = new HashMap<>();
    TopicScan.all(
        cluster,
        cluster.topics().specs(),
        (key, record) ->
            records.add(
                new Sent(
                    clocks.merge(record.partition(), record.timestamp(), Math::max),
                    key,
                    record.value())));
    records.sort(Comparator.comparingLong(Sent::time));
    Map<String, SpecFile> specs = new TreeMap<>();
    Set<String> unknown = new TreeSet<>();
    for (Sent record : records) {
      unknown.add(record.key());
      if (record.value() == null) {
        specs.remove(record.key());
        unknown.remove(record.key());
        continue;
      }
      try {
        SpecFile spec = SpecFile.parse("the running spec", record.value());
        if (spec.resolveQuickly(warning -> {}).learner().equals(record.key())) {
          specs.put(record.key(), spec);
          unknown.remove(record.key());
        }
      } catch (InvalidInputException e) {
        // Whether the service runs a learner for it is for the status to say.
      }
    }
    return unknown.isEmpty() ? new Running(specs, unknown) : Running.of(specs, unknown, statuses());
  }

  /** Each key's status, in order of name. */
  public Map<String, Status> statuses() {
    Map<String, byte[]> last = new HashMap<>();
    TopicScan.all(
        cluster,
        cluster.topics().status(),
        (key, record) -> last.compute(key, (k, old) -> record.value()));
    Map<String, Status> statuses = new TreeMap<>();
    last.forEach((key, value) -> statuses.put(key, Status.decode(key, value, true)));
    return statuses;
  }

  /** Where each partition of a topic now ends. */
  public Map<TopicPartition, Long> ends(String topic) {
    try (KafkaConsumer<byte[], byte[]> consumer = cluster.consumer()) {
      return consumer.endOffsets(TopicScan.partitions(consumer, topic));
    }
  }

  /** Why these keys' records were rejected, from earlier {@link #ends} of that topic on. */
  public List<String> rejectionsSince(Map<TopicPartition, Long> starts, Set<String> keys) {
    List<String> reasons = new ArrayList<>();
    try (KafkaConsumer<byte[], byte[]> consumer = cluster.consumer()) {
      TopicScan.between(
          consumer,
          starts,
          consumer.endOffsets(starts.keySet()),
          (key, record) -> {
            if (keys.contains(key)) {
              reasons.add(Rejection.decode(record.value()).reason().intern());
            }
          });
    }
    return reasons;
  }

  /**
   * Waits until the service has handled all that is now on a topic.
   *
   * @return false if it is not running, makes no progress, or may not be asked
   */
  public boolean awaitHandled(String topic, Runnable whileWaiting) {
    String group = cluster.topics().prefix();
    try (Admin admin = cluster.admin()) {
      GroupLag groupLag = new GroupLag(admin, group, cluster::await);
      Map<TopicPartition, Long> ends = groupLag.ends(List.of(topic), IsolationLevel.READ_COMMITTED);
      if (cluster.await(admin.describeConsumerGroups(List.of(group)).all()).values().stream()
          .allMatch(described -> described.members().isEmpty())) {
        return false;
      }
      long least = Long.MAX_VALUE;
      for (long progressed = System.nanoTime();
          System.nanoTime() - progressed < TIMEOUT.toNanos(); ) {
        long lag = groupLag.total(ends);
        if (lag == 0) {
          return true;
        }
        if (lag < least) {
          least = lag;
          progressed = System.nanoTime();
        }
        whileWaiting.run();
        LockSupport.parkNanos(PAUSE.toNanos());
      }
      return false;
    } catch (GroupIdNotFoundException | AuthorizationException e) {
      return false;
    }
  }
}
