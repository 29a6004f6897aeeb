package dev.pobga.logs.internal.send;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.kafka.Cluster;

/** Streams a log into the topics. Rounds of agents that another deployment runs are left to it. */
public final class LogSender {
  private final Playback playback;
  private final Cluster cluster;
  private final Sender sender;
  private final Runnable check;
  private long sent;

  /**
   * Prepares to send.
   *
   * @param check runs often, and throws if sending should end
   */
  public LogSender(Playback playback, Cluster cluster, Sender sender, Runnable check) {
    this.playback = playback;
    this.cluster = cluster;
    this.sender = sender;
    this.check = check;
  }

  /**
   * Sends every round, and returns once Kafka has them.
   *
   * @param revised whether the learner may have other items, or have had them, so that values must
   *     go by name
   * @param rate the most events a second
   */
  public void send(boolean revised, double rate) {
    RoundSender feed = new RoundSender(playback, revised);
    RateLimitedSender outlet = new RateLimitedSender(sender, check, rate);
    try (DecisionQueues offers =
        RoundSender.isPaced(playback)
            ? new DecisionQueues(cluster, playback.spec(), check)
            : null) {
      playback.deal(turn -> sent += outlet.send(feed, turn, offers) ? 1 : 0);
    }
    sender.flush();
  }

  /** How many events have been handed to Kafka. */
  public long sent() {
    return sent;
  }
}
