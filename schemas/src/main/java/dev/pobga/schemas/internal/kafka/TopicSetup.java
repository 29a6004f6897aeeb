package dev.pobga.schemas.internal.kafka;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Creates a deployment's missing topics, and checks those that exist. */
public final class TopicSetup {
  public static final int DEFAULT_PARTITIONS = 4;
  private static final Duration DECISIONS_KEPT = Duration.ofDays(7);
  private static final Duration JOURNAL_KEPT = Duration.ofDays(30);

  private static final Duration SHORT_RETENTION = Duration.ofMinutes(10);

  private final Cluster cluster;
  private final Topics topics;
  private final Admin admin;
  private boolean outlooksRefused;

  private TopicSetup(Cluster cluster, Admin admin) {
    this.cluster = cluster;
    this.topics = cluster.topics();
    this.admin = admin;
  }

  /**
   * Makes sure that every topic exists. Only the outlooks topic may be refused, so that a
   * deployment from before there was one runs on with the rights that it has.
   *
   * @param partitions how many a new deployment gets; an existing one keeps its count
   * @return the input topics' partition count
   */
  public static int ensure(Cluster cluster, int partitions) {
    try (Admin admin = cluster.admin()) {
      return new TopicSetup(cluster, admin).ensure(partitions);
    }
  }

  /**
   * What a service finds once its topics have been made.
   *
   * @param partitions the input topics' partition count
   * @param topics the deployment's, without outlooks if the service may not create or read them
   */
  public record Ready(int partitions, Topics topics) {}

  /** The same as {@link #ensure(Cluster, int)}, for a service, which will read the inputs. */
  public static Ready ensureForService(Cluster cluster, int partitions) {
    try (Admin admin = cluster.admin()) {
      TopicSetup setup = new TopicSetup(cluster, admin);
      int present = setup.ensure(partitions);
      return new Ready(
          present, setup.mayReadOutlooks() ? setup.topics : setup.topics.withoutOutlooks());
    }
  }

  private boolean mayReadOutlooks() {
    if (outlooksRefused) {
      return false;
    }
    DescribeTopicsOptions options = new DescribeTopicsOptions().includeAuthorizedOperations(true);
    try {
      return cluster
          .await(admin.describeTopics(List.of(topics.outlooks()), options).allTopicNames())
          .values()
          .stream()
          .map(TopicDescription::authorizedOperations)
          .allMatch(allowed -> allowed == null || allowed.contains(AclOperation.READ));
    } catch (UnknownTopicOrPartitionException e) {
      // It has just been created, and this broker has yet to hear of it.
      return true;
    }
  }

  /** The largest record that every topic takes, as far as we may ask. */
  public static int recordLimit(Cluster cluster) {
    Topics topics = cluster.topics();
    int limit = Topics.MAX_RECORD_BYTES;
    try (Admin admin = cluster.admin()) {
      List<ConfigResource> all =
          Stream.of(
                  topics.outputs(),
                  topics.changelogs(),
                  List.of(topics.rerouted(), topics.consensus()))
              .flatMap(List::stream)
              .filter(name -> !name.equals(topics.layout()))
              .map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name))
              .toList();
      for (Future<Config> described : admin.describeConfigs(all).values().values()) {
        try {
          ConfigEntry entry = cluster.await(described).get("max.message.bytes");
          limit =
              entry == null || entry.value() == null
                  ? limit
                  : Math.min(limit, Integer.parseInt(entry.value()));
        } catch (UnknownTopicOrPartitionException | AuthorizationException e) {
          // Streams has yet to make it, with our limit; or the service, which may ask, will check.
        }
      }
    }
    return limit;
  }

  /** Deletes a deployment's topics, its changelogs included. */
  public static void delete(Cluster cluster) {
    Topics topics = cluster.topics();
    try (Admin admin = cluster.admin()) {
      Set<String> names = new HashSet<>(cluster.await(admin.listTopics().names()));
      names.retainAll(
          Stream.of(topics.inputs(), topics.outputs(), topics.changelogs())
              .flatMap(List::stream)
              .toList());
      cluster.await(admin.deleteTopics(names).all());
    }
  }

  private int ensure(int wanted) {
    List<String> names =
        Stream.concat(topics.inputs().stream(), topics.outputs().stream()).toList();
    Map<String, Integer> existing = partitionCounts(names);
    int partitions = agreedCount(existing, wanted);
    List<NewTopic> missing =
        names.stream()
            .filter(name -> !existing.containsKey(name))
            .map(
                name ->
                    new NewTopic(
                            name,
                            Optional.of(name.equals(topics.layout()) ? 1 : partitions),
                            Optional.empty())
                        .configs(configOf(name)))
            .toList();
    boolean raced = false;
    for (var created : admin.createTopics(missing).values().entrySet()) {
      try {
        cluster.await(created.getValue());
      } catch (TopicExistsException e) {
        raced = true;
      } catch (AuthorizationException | PolicyViolationException e) {
        noteRefusal(created.getKey(), e);
      }
    }
    return raced ? agreedCount(partitionCounts(names), partitions) : partitions;
  }

  private Map<String, Integer> partitionCounts(List<String> names) {
    Map<String, Integer> counts = new TreeMap<>();
    List<String> asked = Stream.concat(names.stream(), topics.changelogs().stream()).toList();
    for (var described : admin.describeTopics(asked).topicNameValues().entrySet()) {
      try {
        counts.put(described.getKey(), cluster.await(described.getValue()).partitions().size());
      } catch (UnknownTopicOrPartitionException e) {
        // It is missing.
      } catch (AuthorizationException e) {
        noteRefusal(described.getKey(), e);
      }
    }
    return counts;
  }

  private void noteRefusal(String topic, KafkaException refusal) {
    if (!topic.equals(topics.outlooks())) {
      throw refusal;
    }
    outlooksRefused = true;
  }

  /** A key must land on the same partition of every input, and on the one that holds its state. */
  private int agreedCount(Map<String, Integer> existing, int otherwise) {
    Map<String, Integer> counts = new TreeMap<>(existing);
    counts.keySet().removeAll(topics.outputs());
    if (new HashSet<>(counts.values()).size() > 1) {
      throw new InvalidInputException(
          "these topics must have equal partition counts, but have %s. Raise the smaller ones with kafka-topics --alter. Learners stay on the partitions that they have, and nothing is lost."
              .formatted(counts));
    }
    return counts.values().stream().findFirst().orElse(otherwise);
  }

  private Map<String, String> configOf(String name) {
    Map<String, String> config = new HashMap<>();
    config.put("max.message.bytes", Integer.toString(Topics.MAX_RECORD_BYTES));
    if (List.of(topics.specs(), topics.decisions(), topics.status(), topics.layout())
        .contains(name)) {
      config.put("cleanup.policy", "compact");
    }
    if (name.equals(topics.decisions())) {
      config.put("min.compaction.lag.ms", Long.toString(DECISIONS_KEPT.toMillis()));
    }
    if (name.equals(topics.journal())) {
      config.put("retention.ms", Long.toString(JOURNAL_KEPT.toMillis()));
    }
    if (name.equals(topics.questions()) || name.equals(topics.answers())) {
      config.put("retention.ms", Long.toString(SHORT_RETENTION.toMillis()));
      config.put("segment.ms", Long.toString(SHORT_RETENTION.toMillis()));
    }
    if (name.equals(topics.status())) {
      // Readers scan it whole, and only closed segments are compacted.
      config.put("segment.ms", Long.toString(SHORT_RETENTION.toMillis()));
    }
    return config;
  }
}
