package dev.pobga.producers.internal.kafka;

import java.util.Objects;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * A shared producer's failures. Each thread's flush tells of any that may have been its own,
 * whichever other calls have already thrown them. Thread-safe.
 */
final class FailedSends {
  /** The value of {@link #flushed} when this thread first sent after its last flush. */
  private final ThreadLocal<@Nullable Long> since = new ThreadLocal<>();

  private @Nullable Exception last;
  private long failed;

  // How many had failed when any call last threw, and when a flush last did.
  private long thrown;
  private long flushed;

  synchronized void add(Exception error) {
    last = error;
    failed++;
  }

  synchronized void beforeSend() {
    throwSince(thrown);
    if (since.get() == null) {
      since.set(flushed);
    }
  }

  synchronized void afterFlush() {
    long known = Objects.requireNonNullElse(since.get(), flushed);
    since.remove();
    flushed = failed;
    throwSince(known);
  }

  private void throwSince(long known) {
    if (failed > known) {
      thrown = failed;
      throw new KafkaException("Kafka did not take a record", last);
    }
  }
}
