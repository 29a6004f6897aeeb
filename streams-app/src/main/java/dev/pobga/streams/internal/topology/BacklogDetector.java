package dev.pobga.streams.internal.topology;

/**
 * Notices when an instance is behind: a task has just started, none has run for a while, or events
 * are read long after they were sent. The consumer fetches nothing new until it has handed over
 * what it holds, so neighbours' states may then be waiting unread, and it is no time to stop
 * waiting for them. All of an instance's tasks share one.
 */
final class BacklogDetector {
  private static final long STALL_MS = 1000;
  private static final long CATCH_UP_MS = 1500;

  /** An instance that is always behind must not hold its agents for ever. */
  private static final long LONGEST_MS = 60_000;

  private long lastRun;
  private long firstStall;
  private long lastStall;

  /** Notes that a task is being run, on something that has been due since the given time. */
  synchronized void running(long now, long due) {
    if (now - Math.min(lastRun, due) > STALL_MS) {
      // A new run of stalls starts only after the instance has run steadily since the last.
      firstStall = lastStall == 0 || lastRun - lastStall > CATCH_UP_MS ? now : firstStall;
      lastStall = now;
    }
    lastRun = now;
  }

  /** When the instance can be taken to have read what was sent to it meanwhile. */
  synchronized long caughtUpAt() {
    return Math.min(lastStall + CATCH_UP_MS, firstStall + LONGEST_MS);
  }
}
