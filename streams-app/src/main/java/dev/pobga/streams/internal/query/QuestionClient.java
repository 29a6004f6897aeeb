package dev.pobga.streams.internal.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.JsonVersion;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.state.History;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * Asks keys' owners. A decision that has been asked for once is kept, and renewed from the
 * decisions topic, so asking again costs no round trip and works while its owner is away.
 */
public final class QuestionClient implements AutoCloseable {
  public static final String UNANSWERED =
      "the learner's owner has not answered. It may be starting, or taking over from another"
          + " instance.";

  private static final long MOST_KEPT_BYTES = 32L << 20;
  private static final int ENTRY_BYTES = 600;
  private static final long FORGET_SECONDS = 10;

  /** A decision as JSON. Without any, its key is watched while the first answer is awaited. */
  private record Kept(long block, long time, byte[] json) {
    static final Kept AWAITED = new Kept(0, 0, new byte[0]);
  }

  private final Topics topics;
  private final RecordSender post;
  private final TopicFollower tail;
  private final Map<String, CompletableFuture<byte[]>> open = new ConcurrentHashMap<>();
  private final Map<String, Kept> kept = new LinkedHashMap<>(16, 0.75f, true);
  private long keptBytes;

  public QuestionClient(Cluster cluster, RecordSender post) {
    topics = cluster.topics();
    this.post = post;
    tail =
        new TopicFollower(
            cluster, Map.of(topics.answers(), 0L, topics.decisions(), 0L), this::read);
  }

  /** The owner's answer, in time. */
  @SuppressWarnings(
      "FutureReturnValueIgnored") // A question that is lost is one that is unanswered.
  public CompletableFuture<Fields> ask(
      String key, Question.Subject subject, History.Span span, RequestDeadline patience) {
    tail.awaitCaughtUp(patience);
    if (subject == Question.Subject.DECISION) {
      watch(key);
    }
    String id = UUID.randomUUID().toString();
    CompletableFuture<byte[]> answer = new CompletableFuture<>();
    open.put(id, answer);
    CompletableFuture.delayedExecutor(FORGET_SECONDS, TimeUnit.SECONDS, Runnable::run)
        .execute(() -> open.remove(id));
    post.send(
        topics.questions(),
        key,
        new Question(subject, span, System.currentTimeMillis()).toBytes(),
        new RecordHeader(Question.ID_HEADER, id.getBytes(UTF_8)));
    return answer.thenApply(
        bytes -> heard(key, JsonVersion.read("the answer of the learner's owner", bytes)));
  }

  private Fields heard(String key, Fields answer) {
    if (answer.has("too_large")) {
      throw new InvalidInputException(
          "the answer has %,d bytes, more than the topics' max.message.bytes allows. Ask for fewer blocks, or raise that."
              .formatted(answer.whole("too_large")));
    }
    if (answer.has("decision")) {
      renew(key, answer.object("decision"));
    }
    return answer;
  }

  private void read(ConsumerRecord<byte[], byte[]> record) {
    if (record.topic().equals(topics.answers())) {
      Header id = record.headers().lastHeader(Question.ID_HEADER);
      CompletableFuture<byte[]> asker =
          id == null || id.value() == null ? null : open.remove(new String(id.value(), UTF_8));
      if (asker != null) {
        asker.complete(record.value());
      }
    } else if (record.key() != null) {
      String key = new String(record.key(), UTF_8);
      if (record.value() == null) {
        forget(key);
      } else if (isWatched(key)) {
        renew(key, Format.read(AvroSchema.DECISION, record.value()));
      }
    }
  }

  /** The key's decision in force as JSON, if it is known here. */
  public synchronized byte @Nullable [] decision(String key) {
    Kept known = kept.get(key);
    return known == null || known.json().length == 0 ? null : known.json();
  }

  public synchronized void forget(String key) {
    count(kept.remove(key), -1);
  }

  private synchronized boolean isWatched(String key) {
    return kept.containsKey(key);
  }

  private synchronized void watch(String key) {
    if (!kept.containsKey(key)) {
      keep(key, Kept.AWAITED);
    }
  }

  /** Answers and the topic overtake each other, so the later decision stands. */
  private synchronized void renew(String key, Fields decision) {
    Kept old = kept.get(key);
    long block = decision.whole("block");
    long time = decision.whole("time");
    if (old != null && (block > old.block() || time > old.time())) {
      keep(key, new Kept(block, time, Json.write(decision.map()).getBytes(UTF_8)));
    }
  }

  private void keep(String key, Kept decision) {
    count(kept.put(key, decision), -1);
    count(decision, 1);
    while (keptBytes > MOST_KEPT_BYTES) {
      forget(kept.keySet().iterator().next());
    }
  }

  private void count(@Nullable Kept decision, int sign) {
    keptBytes += decision == null ? 0 : (long) sign * (ENTRY_BYTES + decision.json().length);
  }

  @Override
  public void close() {
    tail.close();
  }
}
