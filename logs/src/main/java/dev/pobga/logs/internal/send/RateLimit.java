package dev.pobga.logs.internal.send;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Keeps sending to a rate, which is measured from the first event. */
final class RateLimit {
  private static final long LONGEST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final double perSecond;
  private final Runnable check;
  private long started;
  private long events;

  /** {@code check} runs often, and throws if sending should end. */
  RateLimit(double perSecond, Runnable check) {
    this.perSecond = perSecond;
    this.check = check;
  }

  /** Returns when the next event is due. */
  void await() {
    if (events == 0) {
      started = System.nanoTime();
    }
    long due = started + (long) Math.min(1e18, events++ / perSecond * 1e9);
    check.run();
    for (long left; (left = due - System.nanoTime()) > 0; check.run()) {
      LockSupport.parkNanos(Math.min(left, LONGEST_PAUSE_NANOS));
    }
  }
}
