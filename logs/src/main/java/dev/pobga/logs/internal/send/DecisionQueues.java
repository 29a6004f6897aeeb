package dev.pobga.logs.internal.send;

import dev.pobga.core.internal.Items;
import dev.pobga.logs.internal.playback.PlanInForce;
import dev.pobga.producers.internal.kafka.DecisionReader;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Several keys' decisions, taken one key at a time. */
public final class DecisionQueues implements AutoCloseable {
  private final DecisionReader reader;
  private final Map<String, Items> itemsByKey = new HashMap<>();
  private final Runnable whileWaiting;
  private final Map<String, Deque<PlanInForce>> unread = new HashMap<>();

  /**
   * Starts from the decisions in force.
   *
   * @param whileWaiting runs often, and may throw to end a wait
   */
  public DecisionQueues(Cluster cluster, List<LogSender.Target> targets, Runnable whileWaiting) {
    targets.forEach(target -> target.keys().forEach(key -> itemsByKey.put(key, target.items())));
    this.reader = DecisionReader.fromLatest(cluster, itemsByKey.keySet());
    this.whileWaiting = whileWaiting;
  }

  /** Waits for the key's next decision. */
  public PlanInForce next(String key) {
    while (queueOf(key).isEmpty()) {
      PublishedDecision decision = reader.require(whileWaiting);
      Items items = itemsByKey.get(decision.learner());
      if (items != null) {
        queueOf(decision.learner())
            .add(
                new PlanInForce(
                    decision.block(),
                    items.inOrder(decision.amounts()),
                    items.inOrder(decision.probe())));
      }
    }
    return queueOf(key).remove();
  }

  /** Stops keeping a key's decisions. */
  void forget(String key) {
    itemsByKey.remove(key);
    unread.remove(key);
  }

  private Deque<PlanInForce> queueOf(String key) {
    return unread.computeIfAbsent(key, k -> new ArrayDeque<>());
  }

  @Override
  public void close() {
    reader.close();
  }
}
