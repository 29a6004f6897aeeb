package dev.pobga.schemas.internal.kafka;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.PolicyViolationException;

/**
 * Topics that a client made before the service's first start. They have the default partition
 * count, as a client cannot know what the service will be asked for.
 */
public final class ClientTopics {
  private static final Duration TIMEOUT = Duration.ofSeconds(15);
  private static final Duration PAUSE = Duration.ofMillis(50);

  private ClientTopics() {}

  /**
   * Raises them to this count if no service has run. What they hold is then rerouted by its key.
   */
  public static void grow(Cluster cluster, int partitions) {
    if (partitions <= TopicSetup.DEFAULT_PARTITIONS) {
      return;
    }
    Topics topics = cluster.topics();
    try (Admin admin = cluster.admin()) {
      Set<String> names = new HashSet<>(cluster.await(admin.listTopics().names()));
      if (!names.contains(topics.layout()) || OwningPartitions.written(cluster) != null) {
        return;
      }
      names.removeIf(name -> !topics.inputs().contains(name) && !topics.outputs().contains(name));
      Map<String, NewPartitions> raised = new HashMap<>();
      small(cluster, admin, names)
          .forEach(name -> raised.put(name, NewPartitions.increaseTo(partitions)));
      for (Future<Void> call : admin.createPartitions(raised).values().values()) {
        try {
          cluster.await(call);
        } catch (InvalidPartitionsException e) {
          // Another instance that is starting has raised it.
        } catch (AuthorizationException | PolicyViolationException e) {
          throw new InvalidInputException(
              "the topics were made with %d partitions, and the service may not raise them to %d. Raise them with kafka-topics --alter, or leave out --partitions."
                  .formatted(TopicSetup.DEFAULT_PARTITIONS, partitions),
              e);
        }
      }
      long started = System.nanoTime();
      while (!small(cluster, admin, names).isEmpty()
          && System.nanoTime() - started < TIMEOUT.toNanos()) {
        LockSupport.parkNanos(PAUSE.toNanos());
      }
    }
  }

  private static List<String> small(Cluster cluster, Admin admin, Set<String> names) {
    return cluster.await(admin.describeTopics(names).allTopicNames()).values().stream()
        .filter(topic -> topic.partitions().size() == TopicSetup.DEFAULT_PARTITIONS)
        .map(TopicDescription::name)
        .toList();
  }
}
