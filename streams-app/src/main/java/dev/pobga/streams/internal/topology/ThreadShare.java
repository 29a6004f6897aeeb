package dev.pobga.streams.internal.topology;

import java.time.Duration;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.LongSupplier;

/**
 * Shares one stream thread among its keys. It decides only when an input is used, never what comes
 * of it.
 *
 * <p>Quick steps are never held up. Slow ones may fill a slice, after which they pause, so that the
 * thread reads, answers and commits. The key that has waited longest, less an allowance for how
 * slow it is, starts the next slice.
 */
public final class ThreadShare {
  /** Holding an input costs little beside a step of this length. */
  private static final long SLOW_NANOS = Duration.ofMillis(5).toNanos();

  private static final long SLICE_NANOS = Duration.ofMillis(500).toNanos();
  private static final long PAUSE_NANOS = Duration.ofMillis(100).toNanos();

  /** A key that has not taken its turn after this long has left the thread or the heap. */
  private static final long GONE_NANOS = Duration.ofSeconds(1).toNanos();

  /** A key lets quicker ones go first for this many times the length of its own step. */
  private static final long PATIENCE = 50;

  private static final long UNKNOWN = -1;

  private final LongSupplier nanos;
  private final NavigableSet<Turn> waiting =
      new TreeSet<>(
          Comparator.<Turn>comparingLong(turn -> turn.place).thenComparing(turn -> turn.key));
  private long used;
  private long lastEnd;
  private boolean paused;

  public ThreadShare(LongSupplier nanos) {
    this.nanos = nanos;
    lastEnd = nanos.getAsLong();
  }

  /** The start of a step. */
  long start() {
    return nanos.getAsLong();
  }

  /** Counts a step against the slice, and returns its length. */
  long end(long start) {
    long end = nanos.getAsLong();
    long length = end - start;
    if (length >= SLOW_NANOS) {
      used = Math.max(0, used - (start - lastEnd)) + length;
      lastEnd = end;
      if (used >= SLICE_NANOS) {
        used = 0;
        paused = true;
      }
    }
    return length;
  }

  Turn turnOf(String key) {
    return new Turn(key);
  }

  /** One key's claim on the thread. */
  final class Turn {
    private final String key;
    private long stepNanos = UNKNOWN;
    private boolean waits;
    private long place;

    private Turn(String key) {
      this.key = key;
    }

    boolean isSlow() {
      return stepNanos >= SLOW_NANOS;
    }

    /** Whether the key may take its usual step now. If not, it is in line, and must ask again. */
    boolean mayStep() {
      return (stepNanos != UNKNOWN && !isSlow() && !waits) || mayTake(0);
    }

    /** The same for a step that may be slow whatever the last ones were. */
    boolean mayTake(long expectedNanos) {
      if (paused) {
        long now = nanos.getAsLong();
        if (!waits) {
          waits = true;
          place = now + PATIENCE * Math.max(expectedNanos, stepNanos);
        }
        waiting.add(this);
        if (now - lastEnd > PAUSE_NANOS + GONE_NANOS) {
          waiting.clear();
        } else if (now - lastEnd < PAUSE_NANOS || !waiting.first().key.equals(key)) {
          return false;
        }
        paused = false;
      }
      leave();
      return true;
    }

    void leave() {
      if (waits) {
        waiting.remove(this);
        waits = false;
      }
    }

    /**
     * Counts a step, and returns whether it was slow.
     *
     * @param decided whether it made a decision. A quick step that did not says nothing of the next
     */
    boolean took(long start, boolean decided) {
      long length = end(start);
      if (decided || length >= SLOW_NANOS) {
        stepNanos = Math.max(length, decided ? stepNanos / 2 : stepNanos);
      }
      return length >= SLOW_NANOS;
    }
  }
}
