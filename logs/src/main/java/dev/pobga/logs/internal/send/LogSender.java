package dev.pobga.logs.internal.send;

import dev.pobga.core.internal.Items;
import dev.pobga.logs.internal.playback.AgentRound;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.kafka.Cluster;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Streams learners' rows into the topics. As many learners as fit in memory go together, block by
 * block, so that where each block must wait for its decision they all share one wait. Rounds of
 * agents that another deployment runs are left to it.
 */
public final class LogSender {
  private static final long BATCH_BYTES = 64L << 20;

  /**
   * A learner to send to.
   *
   * @param playback gives its rounds, which need not stay in memory until they are sent
   * @param items the items of its events
   * @param keys its keys in this deployment
   * @param revised whether values must go by name
   * @param ids gives its events' ids, or is null to send them without
   */
  public record Target(
      Supplier<Playback> playback,
      Items items,
      List<String> keys,
      boolean revised,
      @Nullable LogIds ids) {}

  /**
   * Where a key goes on with a log.
   *
   * @param used how many of its rounds it has had
   * @param pending how many events its open block has
   */
  record Resumption(long used, long pending) {}

  private record Queued(int learner, RoundSender rounds, Deque<AgentRound> waiting) {}

  private final List<Target> targets;
  private final Cluster cluster;
  private final Sender sender;
  private final Runnable check;
  private final long[] sent;
  private @Nullable DecisionQueues decisions;
  private Map<String, Resumption> resumptions = Map.of();
  private RateLimit rate;
  private Runnable afterEach = () -> {};

  /**
   * Prepares to send.
   *
   * @param check runs often, and throws if sending should end
   */
  public LogSender(List<Target> targets, Cluster cluster, Sender sender, Runnable check) {

    this.targets = targets;
    this.cluster = cluster;
    this.sender = sender;
    this.check = check;
    sent = new long[targets.size()];
    rate = new RateLimit(Double.POSITIVE_INFINITY, check);
  }

  /** Sends every round at no more than {@code rate} a second, and returns once Kafka has them. */
  public void send(double rate, Runnable afterEach) {
    this.rate = new RateLimit(rate, check);
    this.afterEach = afterEach;
    boolean paced = isPaced();
    try (DecisionQueues followed = paced ? new DecisionQueues(cluster, targets, check) : null) {
      decisions = followed;
      List<Queued> batch = new ArrayList<>();
      long held = 0;
      for (int learner = 0; learner < sent.length; learner++) {
        RoundSender rounds = roundsOf(targets.get(learner));
        long bytes = bytesOf(rounds.playback().log());
        if (held + bytes > BATCH_BYTES) {
          sendTogether(batch);
          held = 0;
        }
        Queued queued = new Queued(learner, rounds, new ArrayDeque<>());
        if (bytes > BATCH_BYTES || sent.length == 1) {
          rounds.playback().forEachRound(next -> sendWhenDue(queued, next));
          forget(learner);
        } else {
          rounds
              .playback()
              .forEachRound(
                  next ->
                      queued.waiting.add(
                          new AgentRound(next.block(), next.agent(), next.round().copy())));
          batch.add(queued);
          held += bytes;
        }
      }
      sendTogether(batch);
    }
    sender.flush();
  }

  /** Whether sending waits for decisions. */
  boolean isPaced() {
    return roundsOf(targets.get(0)).isPaced();
  }

  /** Leaves out the rounds that these keys have had. */
  void resume(Map<String, Resumption> byKey) {
    resumptions = byKey;
  }

  private RoundSender roundsOf(Target target) {
    return new RoundSender(target, resumptions);
  }

  /** How many of a learner's events have been handed to Kafka. */
  long sent(int learner) {
    return sent[learner];
  }

  /** About what a learner's rounds take in memory, with its spec. */
  private static long bytesOf(Log log) {
    long items = log.items().size();
    return log.rounds() * (120 + 16 * items) + 4000 + 250 * items;
  }

  /** Empties the batch. */
  private void sendTogether(List<Queued> batch) {
    for (long block = 1; !batch.isEmpty(); block++) {
      for (Queued each : batch) {
        while (!each.waiting.isEmpty() && each.waiting.element().block() <= block) {
          sendWhenDue(each, each.waiting.remove());
        }
        if (each.waiting.isEmpty()) {
          forget(each.learner);
        }
      }
      batch.removeIf(each -> each.waiting.isEmpty());
    }
  }

  private void sendWhenDue(Queued to, AgentRound next) {
    if (!to.rounds.isLocal(next)) {
      return;
    }
    if (!to.rounds.skips(next)) {
      rate.await();
      to.rounds.send(next, decisions, sender);
      sent[to.learner]++;
    }

    afterEach.run();
  }

  private void forget(int learner) {
    if (decisions != null) {
      targets.get(learner).keys().forEach(decisions::forget);
    }
  }
}
