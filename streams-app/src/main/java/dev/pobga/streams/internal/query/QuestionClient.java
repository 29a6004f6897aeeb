package dev.pobga.streams.internal.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.streams.internal.state.History;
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
  private final RecordSender sender;
  private final TopicFollower follower;
  private final Map<String, CompletableFuture<byte[]>> open = new ConcurrentHashMap<>();
  private final Cache<String, Kept> kept =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MOST_KEPT_BYTES)
          .weigher((String key, Kept decision) -> ENTRY_BYTES + decision.json().length)
          .build();

  public QuestionClient(Cluster cluster, RecordSender sender) {
    topics = cluster.topics();
    this.sender = sender;
    follower =
        new TopicFollower(
            cluster, Map.of(topics.answers(), 0L, topics.decisions(), 0L), this::read);
  }

  /** The owner's answer, in time. */
  @SuppressWarnings(
      "FutureReturnValueIgnored") // A question that is lost is one that is unanswered.
  public CompletableFuture<Answer> ask(
      String key,
      Question.Subject subject,
      History.Span span,
      String about,
      RequestDeadline deadline) {
    follower.awaitCaughtUp(deadline);
    if (subject == Question.Subject.DECISION) {
      kept.asMap().putIfAbsent(key, Kept.AWAITED);
    }
    String id = UUID.randomUUID().toString();
    CompletableFuture<byte[]> answer = new CompletableFuture<>();
    open.put(id, answer);
    CompletableFuture.delayedExecutor(FORGET_SECONDS, TimeUnit.SECONDS, Runnable::run)
        .execute(() -> open.remove(id));
    sender.send(
        topics.questions(),
        key,
        new Question(subject, span, System.currentTimeMillis(), about).toBytes(),
        new RecordHeader(Question.ID_HEADER, id.getBytes(UTF_8)));
    return answer.thenApply(bytes -> received(key, Answer.decode(bytes)));
  }

  private Answer received(String key, Answer answer) {
    if (answer.decision() != null) {
      renew(key, answer.decision());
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
      } else if (kept.asMap().containsKey(key)
          && record.headers().lastHeader(PublishedDecision.NEARER_HEADER) == null) {
        try {
          renew(key, PublishedDecision.decode(record.value()));
        } catch (RuntimeException e) {
          // What is kept may no longer be in force, so the owner is asked next time.
          forget(key);
          throw e;
        }
      }
    }
  }

  /** The key's decision in force as JSON, if it is known here. */
  public byte @Nullable [] decision(String key) {
    Kept known = kept.getIfPresent(key);
    return known == null || known.json().length == 0 ? null : known.json();
  }

  public void forget(String key) {
    kept.invalidate(key);
  }

  /** Answers and the topic overtake each other, so the later decision stands. */
  private void renew(String key, PublishedDecision decision) {
    kept.asMap()
        .computeIfPresent(
            key,
            (same, old) ->
                decision.block() > old.block() || decision.time() > old.time()
                    ? new Kept(decision.block(), decision.time(), Records.jsonBytes(decision))
                    : old);
  }

  @Override
  public void close() {
    follower.close();
  }
}
