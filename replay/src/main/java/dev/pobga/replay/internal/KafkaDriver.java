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
import dev.pobga.schemas.internal.wire.Status;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.kafka.common.KafkaException;

/** Drives a new learner in a running service, through its topics. */
public final class KafkaDriver implements LearnerDriver {
  static final Duration TIMEOUT = Duration.ofMinutes(2);

  private final Playback playback;
  private final List<String> keys;
  private final Cluster cluster;
  private final Runnable whileWaiting;
  private final Sender sender;
  private final DecisionQueues decisions;
  private final LogSender wholeLog;
  private int started;

  /**
   * Applies the spec, with each key's initial state.
   *
   * @param whileWaiting runs often, and throws if the replay should end
   */
  public KafkaDriver(
      Playback playback,
      Map<String, byte[]> initialStates,
      Cluster cluster,
      Runnable whileWaiting) {
    this.playback = playback;
    this.keys = playback.spec().keys();
    this.cluster = cluster;
    this.whileWaiting = whileWaiting;
    sender = new Sender(cluster);
    List<LogSender.Target> targets =
        List.of(
            new LogSender.Target(
                () -> playback, playback.spec().items(), playback.spec().localKeys(), false, null));
    decisions = new DecisionQueues(cluster, targets, whileWaiting);
    wholeLog = new LogSender(targets, cluster, sender, whileWaiting);
    sender.queue(playback.file(), initialStates);
    sender.flush();
  }

  @Override
  public PlanInForce next(int agent) {
    PlanInForce inForce = decisions.next(keys.get(agent));
    if (inForce.block() == 1 && ++started == keys.size() && !playback.isClosedLoop()) {
      wholeLog.send(Double.POSITIVE_INFINITY, () -> {});
    }
    return inForce;
  }

  /** Feedback that needs no decision has been sent already, all at once. */
  @Override
  public void feed(int agent, Event event) {
    if (playback.isClosedLoop()) {
      sender.send(keys.get(agent), playback.spec().feedback(), event);
    }
  }

  @Override
  public List<LearnerCounts> counts(long[] used) {
    return counts(cluster, keys, used, whileWaiting);
  }

  /** Each key's counts, once it has used the given number of events. */
  static List<LearnerCounts> counts(
      Cluster cluster, List<String> keys, long[] used, Runnable whileWaiting) {
    for (long start = System.nanoTime(); System.nanoTime() - start < TIMEOUT.toNanos(); ) {
      whileWaiting.run();
      Map<String, Status> statuses = new Deployment(cluster).statuses();
      List<LearnerCounts> counts =
          keys.stream().map(statuses::get).filter(Objects::nonNull).map(Status::counts).toList();
      if (counts.size() == keys.size()
          && IntStream.range(0, used.length).allMatch(a -> counts.get(a).used() >= used[a])) {
        return counts;
      }
    }
    throw new KafkaException("the service did not use every event.");
  }

  @Override
  public void close() {
    try (sender) {
      decisions.close();
    }
  }
}
