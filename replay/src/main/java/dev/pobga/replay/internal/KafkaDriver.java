package dev.pobga.replay.internal;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.logs.internal.playback.PlanInForce;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.send.DecisionQueues;
import dev.pobga.logs.internal.send.LogSender;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.spec.internal.json.Fields;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Drives a new learner in a running service, through its topics. */
public final class KafkaDriver implements LearnerDriver {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final Playback playback;
  private final List<String> keys;
  private final Cluster cluster;
  private final Runnable whileWaiting;
  private final Sender sender;
  private final DecisionQueues offers;
  private int started;

  /**
   * Applies the spec.
   *
   * @param whileWaiting runs often, and throws if the replay should end
   */
  public KafkaDriver(Playback playback, Cluster cluster, Runnable whileWaiting) {
    this(playback, Map.of(), cluster, whileWaiting);
  }

  /** The same, starting from what a history taught. */
  public KafkaDriver(
      Playback playback, Map<String, byte[]> lessons, Cluster cluster, Runnable whileWaiting) {
    this.playback = playback;
    this.keys = playback.spec().keys();
    this.cluster = cluster;
    this.whileWaiting = whileWaiting;
    sender = new Sender(cluster);
    offers = new DecisionQueues(cluster, playback.spec(), whileWaiting);
    sender.apply(playback.file(), lessons);
  }

  @Override
  public PlanInForce next(int agent) {
    PlanInForce offer = offers.next(keys.get(agent));
    if (offer.block() == 1 && ++started == keys.size() && !playback.isClosedLoop()) {
      new LogSender(playback, cluster, sender, whileWaiting).send(false, Double.POSITIVE_INFINITY);
    }
    return offer;
  }

  /** Feedback that needs no decision has been sent already, all at once. */
  @Override
  public void feed(int agent, Event event) {
    if (playback.isClosedLoop()) {
      sender.send(keys.get(agent), playback.spec().feedback(), event);
    }
  }

  @Override
  public List<LearnerCounts> tallies(long[] used) {
    for (long start = System.nanoTime(); System.nanoTime() - start < PATIENCE.toNanos(); ) {
      whileWaiting.run();
      Map<String, Fields> statuses = new Deployment(cluster).statuses();
      List<LearnerCounts> tallies = keys.stream().map(key -> tallyOf(statuses.get(key))).toList();
      if (statuses.keySet().containsAll(keys)
          && IntStream.range(0, used.length).allMatch(a -> tallies.get(a).used() >= used[a])) {
        return tallies;
      }
    }
    throw new KafkaException("the service did not use every event.");
  }

  private static LearnerCounts tallyOf(@Nullable Fields status) {
    return status == null
        ? LearnerCounts.NONE
        : new LearnerCounts(
            status.whole("used"),
            status.whole("repeated"),
            status.whole("clipped"),
            status.whole("oracle_calls"),
            status.whole("cut_short"),
            status.whole("messages"));
  }

  @Override
  public void close() {
    try (sender) {
      offers.close();
    }
  }
}
