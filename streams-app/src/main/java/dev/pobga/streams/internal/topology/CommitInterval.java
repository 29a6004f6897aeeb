package dev.pobga.streams.internal.topology;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * When one thread's transaction should end.
 *
 * <p>A commit saves every learner that has changed, so it is asked for every 100 ms while the
 * thread keeps up, and left to Streams' longer interval while it works through a backlog.
 *
 * <p>Streams commits only between batches of records, so a burst of slow projections would outlast
 * the transaction, fail, and be tried again for ever. The rest of such a batch waits in the hold
 * queues, and a commit is asked for at once, whatever the interval.
 */
public final class CommitInterval {
  /** Streams' own interval, where this class asks for the commits. */
  public static final long LONGEST_MS = 1000;

  private static final long USUAL_MS = 100;
  private static final long MOST_NANOS = Duration.ofSeconds(2).toNanos();

  private final LongSupplier nanos;
  private final boolean asksForCommits;
  private boolean open;
  private long started;
  private boolean overdue;
  private long askedAt;

  /** When the thread was last seen working, and whether it has committed work since. */
  private long seenAt;

  private boolean hasCommitted;

  /** After a commit the thread works for as long as that took, or commits would be all it did. */
  private long worksUntil;

  private boolean awaited;
  private long behindMs;

  public CommitInterval(LongSupplier nanos, boolean asksForCommits) {
    this.nanos = nanos;
    this.asksForCommits = asksForCommits;
  }

  /** Notes that there is something to commit. */
  void working() {

    if (!open) {
      open = true;
      started = nanos.getAsLong();
    }
  }

  /** Only closing a block can be slow, so the clock is read only then. */
  void decided() {
    overdue = nanos.getAsLong() - started > MOST_NANOS;
  }

  /** Notes that a neighbour or a caller waits for this transaction, backlog or none. */
  void awaited() {
    awaited = true;
  }

  /** Notes how old the records just fetched are, or 0 if no more wait behind them. */
  public void behind(long millis) {
    behindMs = millis;
  }

  boolean isOverdue() {
    return overdue;
  }

  /**
   * Whether to ask for a commit now. Waiting adds at most half to how late decisions already are.
   */
  boolean takeCommit(long now) {
    if (hasCommitted) {
      hasCommitted = false;
      worksUntil = now + Math.min(now - seenAt, LONGEST_MS);
    }
    seenAt = now;
    long interval = awaited ? USUAL_MS : Math.max(USUAL_MS, behindMs / 2);
    boolean isDue =
        asksForCommits && open && now >= worksUntil && Math.abs(now - askedAt) >= interval;
    if (!isDue && !overdue) {
      return false;
    }
    askedAt = now;
    return true;
  }

  void transactionEnded() {
    hasCommitted |= open;
    open = false;
    overdue = false;

    awaited = false;
  }
}
