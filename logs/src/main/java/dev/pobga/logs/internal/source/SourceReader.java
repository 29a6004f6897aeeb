package dev.pobga.logs.internal.source;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicSetup;
import dev.pobga.schemas.internal.wire.RecordSerdes;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs one spec's sources on a thread of its own. One instance reads all their partitions, since a
 * round is over only when each of them has passed it. The others stand by.
 */
public final class SourceReader implements AutoCloseable {
  private static final long RETRY_MS = 2000;
  private static final long CLOSE_WITHIN_MS = 6000;
  private static final Duration STANDBY_POLL = Duration.ofMillis(200);

  /** About what one item's sums of one round take in the heap. */
  private static final int BYTES_A_SUM = 200;

  /**
   * What the reader needs to know of the service.
   *
   * @param partitions how many partitions own learners
   * @param serdes how rejections are written
   * @param recordBytes the largest record that the topics take
   * @param mostHeld how many items' sums may wait in memory for their rounds to close
   */
  public record Setup(
      Cluster cluster, int partitions, RecordSerdes serdes, int recordBytes, long mostHeld) {
    /** How many sums each of so many readers may hold, in a quarter of the heap between them. */
    public static long mostHeld(int readers) {
      return Runtime.getRuntime().maxMemory() / 4 / BYTES_A_SUM / readers;
    }
  }

  private final SourceSpec spec;
  private final Setup setup;
  private final Consumer<String> reports;
  private final SourceCounts counts;
  private final Thread thread;
  private volatile boolean closed;
  private @Nullable String problem;

  /**
   * Starts reading, or standing by.
   *
   * @param reports is told what an operator should know, on the reader's thread
   */
  public SourceReader(SourceSpec spec, Setup setup, Consumer<String> reports) {
    this.spec = spec;
    this.setup = setup;
    this.reports = text -> reports.accept("source of " + Text.printable(spec.name()) + ": " + text);
    counts = new SourceCounts(spec);
    TopicSetup.ensureForSources(setup.cluster());
    thread = new Thread(this::run, "pobga-source");
    thread.setDaemon(true);
    thread.start();
  }

  public SourceCounts counts() {
    return counts;
  }

  private void run() {
    try {
      while (!closed) {
        try (SourceGroup group = new SourceGroup(spec, setup.cluster())) {
          while (!closed) {
            takeTurn(group);
          }
        } catch (RuntimeException e) {
          if (!closed) {
            note(messageOf(e));
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(RETRY_MS));
          }
        }
      }
    } finally {
      counts.setRunning(false);
    }
  }

  private void takeTurn(SourceGroup group) {
    if (!group.leads(STANDBY_POLL, System.currentTimeMillis())) {
      String other = group.differing();
      if (other != null) {
        note(
            "the instance at %s was given another version of %s. Give every instance the same file"
                .formatted(other, spec.file().source()));
      } else if (group.standsBy()) {
        note(null);
      }
      return;
    }
    try (SourceRun run = new SourceRun(spec, setup, counts, reports)) {
      while (!closed && group.leads(Duration.ZERO, System.currentTimeMillis())) {
        run.work();
        note(run.problem(System.currentTimeMillis()));
      }
      run.commit();
    }
  }

  /** Reports each new reason for not running, and the end of them. */
  private void note(@Nullable String found) {
    counts.setRunning(found == null);
    if (!Objects.equals(found, problem)) {
      problem = found;
      reports.accept(
          found == null
              ? "running again."
              : "not running, as "
                  + Text.printable(found).replaceFirst("\\.$", "")
                  + ". It loses nothing by waiting.");
    }
  }

  private static String messageOf(Throwable error) {
    Throwable cause = error.getCause();
    if (error instanceof InvalidInputException || cause == null) {
      return Objects.requireNonNullElse(error.getMessage(), error.toString());
    }
    return messageOf(cause);
  }

  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(thread);
    try {
      thread.join(CLOSE_WITHIN_MS);
      thread.interrupt();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
