package dev.pobga.logs.internal.send;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.PlanInForce;
import dev.pobga.producers.internal.kafka.DecisionReader;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.spec.internal.json.Fields;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Several keys' decisions, taken one key at a time. */
public final class DecisionQueues implements AutoCloseable {
  private final DecisionReader reader;
  private final Map<String, Items> itemsByKey;
  private final Runnable whileWaiting;
  private final Map<String, Deque<PlanInForce>> unread = new HashMap<>();

  /**
   * Starts from the decisions in force.
   *
   * @param whileWaiting runs often, and may throw to end a wait
   */
  public DecisionQueues(Cluster cluster, Spec spec, Runnable whileWaiting) {
    this(
        cluster,
        spec.localKeys().stream().collect(Collectors.toMap(key -> key, key -> spec.items())),
        whileWaiting);
  }

  /** The same for any learners' keys, each with the items in whose order it wants its plans. */
  DecisionQueues(Cluster cluster, Map<String, Items> itemsByKey, Runnable whileWaiting) {
    this.reader = DecisionReader.fromLatest(cluster, itemsByKey.keySet());
    this.itemsByKey = new HashMap<>(itemsByKey);
    this.whileWaiting = whileWaiting;
  }

  /** Waits for the key's next decision. */
  public PlanInForce next(String key) {
    while (queueOf(key).isEmpty()) {
      Fields decision = reader.require(whileWaiting);
      Items items = itemsByKey.get(decision.text("learner"));
      if (items != null) {
        queueOf(decision.text("learner")).add(PlanInForce.of(decision, items));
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
