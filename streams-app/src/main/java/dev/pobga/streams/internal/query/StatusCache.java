package dev.pobga.streams.internal.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.Text;
import dev.pobga.schemas.internal.JsonVersion;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.spec.internal.json.Fields;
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

  private final Topics topics;
  private final TopicFollower tail;
  private final NavigableMap<String, byte[]> statuses = new ConcurrentSkipListMap<>();
  private final Map<String, Deque<Fields>> rejections = new LinkedHashMap<>(16, 0.75f, true);

  public StatusCache(Cluster cluster) {
    topics = cluster.topics();
    tail =
        new TopicFollower(
            cluster,
            Map.of(topics.status(), TopicFollower.WHOLE, topics.rejected(), REJECTIONS_LOOKED_BACK),
            this::read);
  }

  private void read(ConsumerRecord<byte[], byte[]> record) {
    String key = record.key() == null ? "" : new String(record.key(), UTF_8);
    if (!record.topic().equals(topics.status())) {
      if (record.value() != null) {
        noteRejection(key, Format.read(AvroSchema.REJECTED, record.value()));
      }
    } else if (record.value() == null) {
      statuses.remove(key);
    } else {
      statuses.put(key, record.value());
    }
  }

  private synchronized void noteRejection(String key, Fields rejection) {
    byte[] bytes = rejection.has("bytes") ? rejection.bytes("bytes") : new byte[0];
    String reason = rejection.text("reason");
    Map<String, @Nullable Object> brief = new LinkedHashMap<>(rejection.map());
    brief.remove("bytes");
    brief.put(
        "key",
        rejection.has("key") ? key.substring(0, Math.min(key.length(), SAMPLE_BYTES * 2)) : null);
    brief.put("reason", reason.substring(0, Math.min(reason.length(), REASON_CHARS)));
    brief.put(
        "sample",
        Text.printable(new String(bytes, 0, Math.min(bytes.length, SAMPLE_BYTES), UTF_8)));
    Deque<Fields> recent = rejections.computeIfAbsent(key, none -> new ArrayDeque<>());
    recent.addFirst(new Fields(brief));
    if (recent.size() > REJECTIONS_A_KEY) {
      recent.removeLast();
    }
    if (rejections.size() > REJECTED_KEYS) {
      rejections.remove(rejections.keySet().iterator().next());
    }
  }

  /** The keys that have a status, in order. */
  public NavigableSet<String> keys() {
    tail.awaitCaughtUp(new RequestDeadline());
    return statuses.navigableKeySet();
  }

  public @Nullable Fields status(String key) {
    tail.awaitCaughtUp(new RequestDeadline());
    byte[] bytes = statuses.get(key);
    return bytes == null ? null : JsonVersion.read("the status of " + Text.quote(key), bytes);
  }

  /** The latest rejections of the wanted keys, newest first. */
  public List<Map<String, @Nullable Object>> rejections(Predicate<String> wanted) {
    tail.awaitCaughtUp(new RequestDeadline());
    synchronized (this) {
      return rejections.entrySet().stream()
          .filter(entry -> wanted.test(entry.getKey()))
          .flatMap(entry -> entry.getValue().stream())
          .sorted(Comparator.comparingLong(each -> -each.whole("time")))
          .limit(REJECTIONS_A_KEY)
          .map(Fields::map)
          .toList();
    }
  }

  @Override
  public void close() {
    tail.close();
  }
}
