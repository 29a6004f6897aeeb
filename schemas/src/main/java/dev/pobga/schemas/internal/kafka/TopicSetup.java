package dev.pobga.schemas.internal.kafka;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.schemas.internal.Topics;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Creates a deployment's missing topics, and checks those that exist. */
public final class TopicSetup {
  public static final int DEFAULT_PARTITIONS = 4;

  private final Cluster cluster;
  private final Topics topics;
  private final Admin admin;
  private final TopicConfigs configs;
  private final Set<String> refused = new HashSet<>();

  private TopicSetup(Cluster cluster, Admin admin) {
    this.cluster = cluster;
    this.topics = cluster.topics();
    this.admin = admin;
    configs = new TopicConfigs(cluster, admin);
  }

  /**
   * Makes sure that every topic exists. Only the optional ones may be refused, so that a deployment
   * from before they existed runs on with the rights that it has.
   *
   * @param partitions how many a new deployment gets; an existing one keeps its count
   * @return the input topics' partition count
   */
  public static int ensure(Cluster cluster, int partitions) {
    try (Admin admin = cluster.admin()) {
      TopicSetup setup = new TopicSetup(cluster, admin);
      return setup.ensure(setup.inputsAndOutputs(), partitions);
    }
  }

  /**
   * What a service finds once its topics have been made.
   *
   * @param partitions the input topics' partition count
   * @param topics the deployment's, without the optional ones that the service may not create or
   *     read
   * @param limits what they allow
   */
  public record Ready(int partitions, Topics topics, TopicLimits limits) {}

  /**
   * The same as {@link #ensure(Cluster, int)}, for a service, which will read the inputs. It also
   * makes the changelogs, since Streams would stop at a setting that the cluster refuses.
   */
  public static Ready ensureForService(Cluster cluster, int partitions) {
    ClientTopics.grow(cluster, partitions);
    try (Admin admin = cluster.admin()) {
      TopicSetup setup = new TopicSetup(cluster, admin);
      Topics topics = setup.topics;
      List<String> names =
          Stream.concat(setup.inputsAndOutputs().stream(), topics.changelogs().stream()).toList();
      int present = setup.ensure(names, partitions);
      return new Ready(
          present,
          topics.without(
              topics.optional().stream()
                  .filter(topic -> !setup.mayRead(topic))
                  .collect(Collectors.toSet())),
          TopicLimits.of(cluster, admin, names));
    }
  }

  /** Makes sure that the topic exists in which the readers of sources keep their state. */
  public static void ensureForSources(Cluster cluster) {
    try (Admin admin = cluster.admin()) {
      TopicSetup setup = new TopicSetup(cluster, admin);
      String name = setup.topics.sources();
      if (!setup.partitionCounts(List.of(name)).containsKey(name)) {
        setup.create(name, 1, admin.createTopics(List.of(setup.configs.wanted(name, 1))).all());
      }
    } catch (TopicExistsException e) {
      // Another instance was quicker.
    }
  }

  private boolean mayRead(String topic) {
    if (refused.contains(topic)) {
      return false;
    }
    DescribeTopicsOptions options = new DescribeTopicsOptions().includeAuthorizedOperations(true);
    try {
      return cluster
          .await(admin.describeTopics(List.of(topic), options).allTopicNames())
          .values()
          .stream()
          .map(TopicDescription::authorizedOperations)
          .allMatch(allowed -> allowed == null || allowed.contains(AclOperation.READ));
    } catch (UnknownTopicOrPartitionException e) {
      // It has just been created, and this broker has yet to hear of it.
      return true;
    }
  }

  /** Deletes a deployment's topics, its changelogs included. */
  public static void delete(Cluster cluster) {
    Topics topics = cluster.topics();
    try (Admin admin = cluster.admin()) {
      Set<String> names = new HashSet<>(cluster.await(admin.listTopics().names()));
      names.retainAll(names.stream().filter(topics::isOwn).toList());
      cluster.await(admin.deleteTopics(names).all());
    }
  }

  private List<String> inputsAndOutputs() {
    return Stream.concat(topics.inputs().stream(), topics.outputs().stream()).toList();
  }

  private int ensure(List<String> names, int wanted) {
    Map<String, Integer> existing = partitionCounts(names);
    int partitions = agreedCount(existing, wanted);
    Map<String, Integer> missing = new TreeMap<>();
    names.stream()
        .filter(name -> !existing.containsKey(name))
        .forEach(name -> missing.put(name, name.equals(topics.layout()) ? 1 : partitions));
    if (missing.isEmpty()) {
      return partitions;
    }
    Map<String, KafkaFuture<Void>> results =
        admin
            .createTopics(
                missing.entrySet().stream()
                    .map(each -> configs.wanted(each.getKey(), each.getValue()))
                    .toList())
            .values();
    boolean raced = false;
    for (var topic : missing.entrySet()) {
      String name = topic.getKey();
      try {
        create(name, topic.getValue(), requireNonNull(results.get(name)));
      } catch (TopicExistsException e) {
        raced = true;
      } catch (AuthorizationException | InvalidInputException e) {
        noteRefusal(name, e);
      }
    }
    // Limits are read next, and a topic that the brokers have yet to hear of would set none.
    TopicLimits.of(cluster, admin, missing.keySet());
    return raced ? agreedCount(partitionCounts(names), partitions) : partitions;
  }

  /** Waits for the topic that was asked for, and asks for less if that is refused. */
  private void create(String name, int partitions, Future<Void> asked) {
    KafkaException refusal = refusalOf(asked);
    if (refusal != null) {
      refusal = refusalOf(admin.createTopics(List.of(configs.allowed(name, partitions))).all());
    }
    if (refusal != null) {
      throw new InvalidInputException(
          "the cluster refuses to create the topic %s (%s). Give what it asks for with --partitions, or in --command-config as replication.factor or topic.SETTING. Or create the topics yourself."
              .formatted(name, Text.printable(String.valueOf(refusal.getMessage()))),
          refusal);
    }
  }

  private @Nullable KafkaException refusalOf(Future<Void> creation) {
    try {
      cluster.await(creation);
      return null;
    } catch (KafkaException e) {
      if (!TopicConfigs.isRefusal(e)) {
        throw e;
      }
      return e;
    }
  }

  private Map<String, Integer> partitionCounts(List<String> names) {
    Map<String, Integer> counts = new TreeMap<>();
    List<String> asked =
        Stream.concat(names.stream(), topics.changelogs().stream()).distinct().toList();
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

  private void noteRefusal(String topic, RuntimeException refusal) {
    if (!topics.optional().contains(topic)) {
      throw refusal;
    }
    refused.add(topic);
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
}
