package dev.pobga.logs.internal.send;

import dev.pobga.logs.internal.playback.AgentRound;
import dev.pobga.producers.internal.kafka.Sender;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Sends rounds no faster than a rate, and counts them. */
final class RateLimitedSender {
  private static final long LONGEST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Sender sender;
  private final Runnable check;
  private final double rate;
  private long started;
  private long sent;

  /**
   * Starts the clock at the first round.
   *
   * @param check runs often, and throws if sending should end
   * @param rate the most events a second
   */
  RateLimitedSender(Sender sender, Runnable check, double rate) {
    this.sender = sender;
    this.check = check;
    this.rate = rate;
  }

  /** Sends the turn unless another deployment runs its agent, and says whether it did. */
  boolean send(RoundSender feed, AgentRound turn, @Nullable DecisionQueues offers) {
    if (!feed.isLocal(turn)) {
      return false;
    }
    if (sent == 0) {
      started = System.nanoTime();
    }
    long due = started + (long) Math.min(1e18, sent / rate * 1e9);
    check.run();
    for (long left; (left = due - System.nanoTime()) > 0; check.run()) {
      LockSupport.parkNanos(Math.min(left, LONGEST_PAUSE_NANOS));
    }
    feed.send(turn, offers, sender);
    sent++;
    return true;
  }
}
