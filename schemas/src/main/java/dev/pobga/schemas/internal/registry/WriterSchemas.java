package dev.pobga.schemas.internal.registry;

import dev.pobga.core.InvalidInputException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The schemas that senders have used. It never blocks: what it lacks, it fetches in the background.
 */
public final class WriterSchemas {
  private static final int MAX_KEPT = 10_000;
  private static final int MAX_QUEUED = 1_000;
  private static final Duration RETRY = Duration.ofMillis(500);

  /** An id that is unknown now may be given out later. */
  private static final Duration REFUSAL_KEPT = Duration.ofSeconds(10);

  /**
   * A sender's schema.
   *
   * @param schema null if its records are JSON
   * @param isExpected whether it is the expected schema, logical types included
   */
  public record Writer(@Nullable Schema schema, boolean isExpected) {}

  /** A writer, or else why there is none and until when that stands. */
  private record Known(@Nullable Writer writer, boolean refused, String why, long until) {}

  private final Registry registry;
  private final Schema expected;
  private final Map<SchemaId, Known> known = new ConcurrentHashMap<>();
  private final Set<SchemaId> asked = ConcurrentHashMap.newKeySet();
  private final ThreadPoolExecutor fetcher =
      new ThreadPoolExecutor(
          2,
          2,
          10,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MAX_QUEUED),
          work -> {
            Thread thread = new Thread(work, "schema-registry");
            thread.setDaemon(true);
            return thread;
          });

  public WriterSchemas(Registry registry, Schema expected) {
    this.expected = expected;
    this.registry = registry;
    fetcher.allowCoreThreadTimeOut(true);
  }

  /**
   * The schema with this id.
   *
   * @throws RegistryUnavailable if it is not known yet
   * @throws InvalidInputException if the registry has none that can be read
   */
  public Writer get(SchemaId id) {
    Known entry = known.get(id);
    if (entry != null && entry.writer() != null) {
      return entry.writer();
    }
    boolean stale = entry == null || System.nanoTime() - entry.until() > 0;
    if (stale && asked.add(id)) {
      try {
        fetcher.execute(() -> fetch(id));
      } catch (RejectedExecutionException e) {
        asked.remove(id);
      }
    }
    if (entry != null && entry.refused() && !stale) {
      throw new InvalidInputException(entry.why());
    }
    throw new RegistryUnavailable(
        entry == null || entry.refused()
            ? "the schema registry has not answered yet"
            : entry.why());
  }

  private void fetch(SchemaId id) {
    Known entry;
    try {
      Schema schema = registry.schemaOf(id);
      boolean isExpected = schema != null && SchemaComparison.isSame(expected, schema);
      entry = new Known(new Writer(schema, isExpected), false, "", 0);
    } catch (RuntimeException | StackOverflowError e) {
      boolean refused = e instanceof InvalidInputException || e instanceof StackOverflowError;
      entry =
          new Known(
              null,
              refused,
              Objects.requireNonNullElse(e.getMessage(), "the writer's schema cannot be read."),
              System.nanoTime() + (refused ? REFUSAL_KEPT : RETRY).toNanos());
    }
    if (known.size() >= MAX_KEPT) {
      boolean unused = known.values().removeIf(each -> each.writer() == null);
    }
    if (known.size() >= MAX_KEPT) {
      known.clear();
    }
    known.put(id, entry);
    asked.remove(id);
  }
}
