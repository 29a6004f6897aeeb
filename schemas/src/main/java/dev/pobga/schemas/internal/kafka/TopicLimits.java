package dev.pobga.schemas.internal.kafka;

import dev.pobga.schemas.internal.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/**
 * What a deployment's topics really allow, whoever created them.
 *
 * @param recordBytes the largest record that the service can write to every topic of its own
 * @param specBytes the largest spec, with its initial state, that can be sent and passed on
 * @param shortfalls where the topics give less than pobga asks for, and what follows from it
 */
public record TopicLimits(int recordBytes, int specBytes, List<String> shortfalls) {
  private static final Duration SPREAD_WITHIN = Duration.ofSeconds(15);
  private static final Duration PAUSE = Duration.ofMillis(20);

  /** The limits of the topics that exist, as far as we may ask. */
  public static TopicLimits of(Cluster cluster) {
    try (Admin admin = cluster.admin()) {
      return of(cluster, admin, Set.of());
    }
  }

  /** The same once the brokers have heard of these topics, which may have just been created. */
  static TopicLimits of(Cluster cluster, Admin admin, Collection<String> awaited) {
    Topics topics = cluster.topics();
    List<String> names =
        Stream.of(
                topics.outputs(),
                topics.changelogs(),
                List.of(topics.rerouted(), topics.consensus(), topics.specs()))
            .flatMap(List::stream)
            .filter(name -> !name.equals(topics.layout()))
            .toList();
    Map<String, Config> configs = describe(cluster, admin, names, awaited);
    int recordBytes = Topics.MAX_RECORD_BYTES;
    for (String name : names) {
      if (!name.equals(topics.specs())) {
        recordBytes = (int) atMost(recordBytes, configs.get(name), TopicConfigs.RECORD_BYTES);
      }
    }
    for (String key : List.of("max.request.size", "producer.max.request.size")) {
      recordBytes = (int) atMost(recordBytes, cluster.settings().get(key));
    }
    List<String> shortfalls = new ArrayList<>();
    if (recordBytes < Topics.MAX_RECORD_BYTES) {
      shortfalls.add(
          "records can have at most %,d bytes here, so specs that need more are refused"
              .formatted(recordBytes));
    }
    long lag = TopicConfigs.DECISIONS_KEPT.toMillis();
    if (atMost(lag, configs.get(topics.decisions()), TopicConfigs.COMPACTION_LAG) < lag) {
      shortfalls.add(
          "%s has a %s of under %d days, so a reader that falls behind may find only each learner's last decision"
              .formatted(
                  topics.decisions(),
                  TopicConfigs.COMPACTION_LAG,
                  TopicConfigs.DECISIONS_KEPT.toDays()));
    }
    long kept = TopicConfigs.JOURNAL_KEPT.toMillis();
    if (atMost(kept, configs.get(topics.journal()), TopicConfigs.RETENTION) < kept) {
      shortfalls.add(
          "%s has a %s of under %d days, so audits reach back less far"
              .formatted(
                  topics.journal(), TopicConfigs.RETENTION, TopicConfigs.JOURNAL_KEPT.toDays()));
    }
    return new TopicLimits(
        recordBytes,
        (int) atMost(recordBytes, configs.get(topics.specs()), TopicConfigs.RECORD_BYTES),
        shortfalls);
  }

  private static Map<String, Config> describe(
      Cluster cluster, Admin admin, List<String> names, Collection<String> awaited) {
    List<ConfigResource> asked =
        names.stream().map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name)).toList();
    Map<String, Config> configs = new HashMap<>();
    for (long started = System.nanoTime(); ; LockSupport.parkNanos(PAUSE.toNanos())) {
      boolean whole = true;
      for (var described : admin.describeConfigs(asked).values().entrySet()) {
        String name = described.getKey().name();
        try {
          configs.put(name, cluster.await(described.getValue()));
        } catch (UnknownTopicOrPartitionException e) {
          whole &= configs.containsKey(name) || !awaited.contains(name);
          if (!whole && System.nanoTime() - started > SPREAD_WITHIN.toNanos()) {
            throw new KafkaException(
                "the topic " + name + " was created, but the brokers do not know it.", e);
          }
        } catch (AuthorizationException e) {
          // The service, which may ask, will check.
        }
      }
      if (whole) {
        return configs;
      }
    }
  }

  private static long atMost(long most, @Nullable Config config, String key) {
    ConfigEntry entry = config == null ? null : config.get(key);
    return atMost(most, entry == null ? null : entry.value());
  }

  /** A setting that is missing or negative sets no limit. */
  private static long atMost(long most, @Nullable String setting) {
    return setting != null && setting.strip().matches("\\d{1,18}")
        ? Math.min(most, Long.parseLong(setting.strip()))
        : most;
  }
}
