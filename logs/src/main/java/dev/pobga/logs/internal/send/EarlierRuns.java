package dev.pobga.logs.internal.send;

import static java.util.Objects.requireNonNull;

import dev.pobga.producers.internal.kafka.DecisionReader;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Status;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** What running learners have already used of a log, as their statuses say. */
final class EarlierRuns {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final Duration PAUSE = Duration.ofMillis(200);

  private final Cluster cluster;
  private final Deployment deployment;
  private final Runnable whileWaiting;
  private @Nullable Map<String, Status> statuses;

  EarlierRuns(Cluster cluster, Runnable whileWaiting) {
    this.cluster = cluster;
    this.whileWaiting = whileWaiting;
    deployment = new Deployment(cluster);
  }

  /** The key's status, which may trail a little. */
  synchronized @Nullable Status statusOf(String key) {
    if (statuses == null) {
      statuses = deployment.statuses();
    }
    return statuses.get(key);
  }

  /** The statuses of those of these keys that have one. */
  Map<String, Status> statusesOf(List<String> keys) {
    Map<String, Status> found = new HashMap<>();
    keys.forEach(key -> found.compute(key, (same, none) -> statusOf(key)));
    return found;
  }

  /**
   * Where each key goes on with its log, for a sender that waits for decisions: repeats would bring
   * none. A status is recent enough once it has the key's latest block.
   */
  Map<String, LogSender.Resumption> resumptions(Map<String, LogIds> logsByKey, String topic) {
    if (logsByKey.isEmpty()) {
      return Map.of();
    }
    deployment.awaitHandled(cluster.topics().specs(), whileWaiting);
    deployment.awaitHandled(topic, whileWaiting);
    for (long started = System.nanoTime(); ; LockSupport.parkNanos(PAUSE.toNanos())) {
      whileWaiting.run();
      Map<String, Status> now = deployment.statuses();
      Map<String, PublishedDecision> decisions;
      try (DecisionReader reader = DecisionReader.fromLatest(cluster, logsByKey.keySet())) {
        decisions = reader.takeLatest();
      }
      Map<String, LogSender.Resumption> found = new HashMap<>();
      decisions.forEach(
          (key, decision) -> {
            Status status = now.get(key);
            if (status != null && Objects.equals(status.block(), decision.block())) {
              found.put(
                  key,
                  new LogSender.Resumption(
                      requireNonNull(logsByKey.get(key)).lastUsed(status),
                      Math.max(0, status.used() - decision.events())));
            }
          });
      // A learner that others keep busy may never agree. Its ids still keep repeats out.
      if (found.size() == decisions.size() || System.nanoTime() - started > TIMEOUT.toNanos()) {
        return found;
      }
    }
  }
}
