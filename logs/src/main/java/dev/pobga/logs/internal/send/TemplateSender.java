package dev.pobga.logs.internal.send;

import dev.pobga.core.internal.Items;
import dev.pobga.logs.internal.playback.AgentRound;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.kafka.Cluster;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Streams many learners' rows into the topics. As many learners as fit in memory go together, block
 * by block, so that where each block must wait for its decision they all share one wait.
 */
public final class TemplateSender {
  private static final long BATCH_BYTES = 64L << 20;

  /**
   * A learner to send to.
   *
   * @param items the items of its events
   * @param keys its keys in this deployment
   * @param revised whether values must go by name
   */
  public record Target(Items items, List<String> keys, boolean revised) {}

  private record Queued(int learner, RoundSender feed, Deque<AgentRound> turns) {}

  private final TemplatePlayback fleet;
  private final List<Target> targets;
  private final Cluster cluster;
  private final Sender sender;
  private final Runnable check;
  private final long[] sent;

  /**
   * Prepares to send.
   *
   * @param targets one for each of the fleet's learners
   * @param check runs often, and throws if sending should end
   */
  public TemplateSender(
      TemplatePlayback fleet,
      List<Target> targets,
      Cluster cluster,
      Sender sender,
      Runnable check) {
    this.fleet = fleet;
    this.targets = targets;
    this.cluster = cluster;
    this.sender = sender;
    this.check = check;
    sent = new long[targets.size()];
  }

  /** Sends every round at no more than {@code rate} a second, and returns once Kafka has them. */
  public void send(double rate) {
    RateLimitedSender outlet = new RateLimitedSender(sender, check, rate);
    try (DecisionQueues offers = RoundSender.isPaced(feed(0).playback()) ? offers() : null) {
      List<Queued> batch = new ArrayList<>();
      long held = 0;
      for (int learner = 0; learner < sent.length; learner++) {
        RoundSender feed = feed(learner);
        long bytes = bytesOf(feed.playback().log());
        if (held + bytes > BATCH_BYTES) {
          sendTogether(batch, outlet, offers);
          held = 0;
        }
        int number = learner;
        if (bytes > BATCH_BYTES) {
          feed.playback().deal(turn -> sent[number] += outlet.send(feed, turn, offers) ? 1 : 0);
          forget(learner, offers);
        } else {
          Deque<AgentRound> turns = new ArrayDeque<>();
          feed.playback()
              .deal(
                  turn ->
                      turns.add(new AgentRound(turn.block(), turn.agent(), turn.round().copy())));
          batch.add(new Queued(learner, feed, turns));
          held += bytes;
        }
      }
      sendTogether(batch, outlet, offers);
    }
    sender.flush();
  }

  /** How many of a learner's events have been handed to Kafka. */
  public long sent(int learner) {
    return sent[learner];
  }

  private RoundSender feed(int learner) {
    Target target = targets.get(learner);
    return new RoundSender(
        fleet.play(learner, target.items().names(), warning -> {}).asRecorded(), target.revised());
  }

  private DecisionQueues offers() {
    Map<String, Items> itemsByKey = new HashMap<>();
    targets.forEach(target -> target.keys().forEach(key -> itemsByKey.put(key, target.items())));
    return new DecisionQueues(cluster, itemsByKey, check);
  }

  /** About what a learner's rounds take in memory, with its spec. */
  private static long bytesOf(Log log) {
    long items = log.items().size();
    return log.rounds() * (120 + 16 * items) + 4000 + 250 * items;
  }

  /** Empties the batch. */
  private void sendTogether(
      List<Queued> batch, RateLimitedSender outlet, @Nullable DecisionQueues offers) {
    for (long block = 1; !batch.isEmpty(); block++) {
      for (Queued each : batch) {
        Deque<AgentRound> turns = each.turns();
        while (!turns.isEmpty() && turns.element().block() <= block) {
          sent[each.learner()] += outlet.send(each.feed(), turns.remove(), offers) ? 1 : 0;
        }
        if (turns.isEmpty()) {
          forget(each.learner(), offers);
        }
      }
      batch.removeIf(each -> each.turns().isEmpty());
    }
  }

  private void forget(int learner, @Nullable DecisionQueues offers) {
    if (offers != null) {
      targets.get(learner).keys().forEach(offers::forget);
    }
  }
}
