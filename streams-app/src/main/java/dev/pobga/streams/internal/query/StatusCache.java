package dev.pobga.streams.internal.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.Rejection;
import dev.pobga.schemas.internal.wire.Status;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Every key's last status, and the latest rejections, as their topics have them. */
public final class StatusCache implements AutoCloseable {
  private static final long REJECTIONS_LOOKED_BACK = 2000;
  private static final int REJECTIONS_A_KEY = 20;
  private static final int REJECTED_KEYS = 1000;
  private static final int SAMPLE_BYTES = 200;
  private static final int REASON_CHARS = 1000;

  /** A rejection cut to a size for lists, with the start of its value as text. */
  public record RejectionSummary(
      @Nullable String key,
      String topic,
      int partition,
      long offset,
      String reason,
      long time,
      String sample) {}

  private final Topics topics;
  private final TopicFollower follower;
  private final StatusTotals totals = new StatusTotals();
  private final NavigableMap<String, byte[]> statuses = new ConcurrentSkipListMap<>();

  /** Eviction must be in order of age: a cache that went by frequency could drop the newest. */
  private final Map<String, Deque<RejectionSummary>> rejections =
      new LinkedHashMap<>(16, 0.75f, true);

  public StatusCache(Cluster cluster) {
    topics = cluster.topics();
    follower =
        new TopicFollower(
            cluster,
            Map.of(topics.status(), TopicFollower.WHOLE, topics.rejected(), REJECTIONS_LOOKED_BACK),
            this::read);
  }

  private void read(ConsumerRecord<byte[], byte[]> record) {
    String key = record.key() == null ? "" : new String(record.key(), UTF_8);
    if (!record.topic().equals(topics.status())) {
      if (record.value() != null) {
        noteRejection(key, Rejection.decode(record.value()));
      }
    } else if (record.value() == null) {
      statuses.remove(key);
      totals.note(key, null);
    } else {
      statuses.put(key, record.value());
      totals.note(key, record.value());
    }
  }

  private synchronized void noteRejection(String key, Rejection rejection) {
    byte[] bytes = requireNonNullElse(rejection.bytes(), new byte[0]);
    String reason = rejection.reason();
    Deque<RejectionSummary> recent = rejections.computeIfAbsent(key, none -> new ArrayDeque<>());
    recent.addFirst(
        new RejectionSummary(
            rejection.key() == null ? null : Text.cut(key, 2 * Limits.MAX_NAME_CHARS + 1),
            rejection.topic(),
            rejection.partition(),
            rejection.offset(),
            Text.cut(reason, REASON_CHARS),
            rejection.time(),
            Text.printable(new String(bytes, 0, Math.min(bytes.length, SAMPLE_BYTES), UTF_8))));
    if (recent.size() > REJECTIONS_A_KEY) {
      recent.removeLast();
    }
    if (rejections.size() > REJECTED_KEYS) {
      rejections.remove(rejections.keySet().iterator().next());
    }
  }

  /** The totals of the statuses that have been read so far. */
  public StatusTotals totals() {
    return totals;
  }

  /** The totals of all the statuses, or a failure if they cannot be read in time. */
  public StatusTotals totals(RequestDeadline deadline) {
    follower.awaitCaughtUp(deadline);
    return totals;
  }

  /** The wanted keys that have a learner, and so a decision. */
  public List<String> deciding(Predicate<String> wanted) {
    return keys().stream()
        .filter(wanted)
        .filter(
            key -> {
              Status status = status(key);
              return status != null && status.hasLearner();
            })
        .toList();
  }

  /** The keys that have a status, in order. */
  public NavigableSet<String> keys() {
    follower.awaitCaughtUp(new RequestDeadline());
    return statuses.navigableKeySet();
  }

  /** The key's status, without its curves. */
  public @Nullable Status status(String key) {
    follower.awaitCaughtUp(new RequestDeadline());
    byte[] bytes = statuses.get(key);
    return bytes == null ? null : Status.decode(key, bytes, false);
  }

  /** The latest rejections of the wanted keys, newest first. */
  public List<RejectionSummary> rejections(Predicate<String> wanted) {
    follower.awaitCaughtUp(new RequestDeadline());
    synchronized (this) {
      return rejections.entrySet().stream()
          .filter(entry -> wanted.test(entry.getKey()))
          .flatMap(entry -> entry.getValue().stream())
          .sorted(Comparator.comparingLong(each -> -each.time()))
          .limit(REJECTIONS_A_KEY)
          .toList();
    }
  }

  @Override
  public void close() {
    follower.close();
  }
}
