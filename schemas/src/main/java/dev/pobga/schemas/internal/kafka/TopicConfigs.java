package dev.pobga.schemas.internal.kafka;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;

/**
 * What each of a deployment's topics is created with. A cluster does not publish its topic policy,
 * so what it allows is found by requests that only validate.
 */
final class TopicConfigs {
  static final String RECORD_BYTES = "max.message.bytes";
  static final String COMPACTION_LAG = "min.compaction.lag.ms";
  static final String RETENTION = "retention.ms";
  static final Duration DECISIONS_KEPT = Duration.ofDays(7);
  static final Duration JOURNAL_KEPT = Duration.ofDays(30);
  private static final String CLEANUP = "cleanup.policy";
  private static final String SEGMENT = "segment.ms";
  private static final String USER_PREFIX = "topic.";

  /** Less than this is not asked for, since Kafka's default is more. */
  private static final int LEAST_RECORD_BYTES = 1_000_000;

  private static final Duration DAY = Duration.ofDays(1);
  private static final List<String> SHORT =
      millis(Duration.ofMinutes(10), Duration.ofHours(1), Duration.ofHours(4), DAY);

  private final Cluster cluster;
  private final Topics topics;
  private final Admin admin;

  /** The largest size that the last topic was allowed. The next is usually allowed the same. */
  private int allowedBytes = Topics.MAX_RECORD_BYTES;

  TopicConfigs(Cluster cluster, Admin admin) {
    this.cluster = cluster;
    this.topics = cluster.topics();
    this.admin = admin;
  }

  /** Whether a cluster has refused a topic for its settings. */
  static boolean isRefusal(KafkaException error) {
    return error instanceof PolicyViolationException
        || error instanceof InvalidRequestException
        // Failures to log in or to be authorised are subclasses of this one.
        || error.getClass() == InvalidConfigurationException.class;
  }

  /** The topic with all that we would like. */
  NewTopic wanted(String name, int partitions) {
    Map<String, String> config = needed(name);
    wishes(name).forEach((key, values) -> config.putIfAbsent(key, values.get(0)));
    config.putIfAbsent(RECORD_BYTES, Integer.toString(Topics.MAX_RECORD_BYTES));
    return new NewTopic(name, Optional.of(partitions), replicas()).configs(config);
  }

  /** The topic with as much of that as the cluster allows. */
  NewTopic allowed(String name, int partitions) {
    NewTopic topic = wanted(name, partitions);
    Map<String, String> config = needed(name);
    // A policy may demand one setting and forbid another, so each wish is tried before giving up.
    wishes(name)
        .forEach(
            (key, values) -> {
              if (!config.containsKey(key)) {
                values.stream()
                    .filter(value -> allows(topic, config, key, value))
                    .findFirst()
                    .ifPresent(value -> config.put(key, value));
              }
            });
    IntPredicate takes = bytes -> allows(topic, config, RECORD_BYTES, Integer.toString(bytes));
    if (!config.containsKey(RECORD_BYTES) && takes.test(LEAST_RECORD_BYTES)) {
      if (!takes.test(allowedBytes)
          || (allowedBytes < Topics.MAX_RECORD_BYTES && takes.test(allowedBytes + 1))) {
        allowedBytes = largest(takes);
      }
      config.put(RECORD_BYTES, Integer.toString(allowedBytes));
    }
    return topic.configs(config);
  }

  private static int largest(IntPredicate takes) {
    int taken = LEAST_RECORD_BYTES;
    int refused = Topics.MAX_RECORD_BYTES + 1;
    while (refused - taken > 1) {
      int middle = (taken + refused) / 2;
      if (takes.test(middle)) {
        taken = middle;
      } else {
        refused = middle;
      }
    }
    return taken;
  }

  private boolean allows(NewTopic topic, Map<String, String> config, String key, String value) {
    Map<String, String> more = new HashMap<>(config);
    more.put(key, value);
    try {
      cluster.await(
          admin
              .createTopics(
                  List.of(topic.configs(more)), new CreateTopicsOptions().validateOnly(true))
              .all());
      return true;
    } catch (KafkaException e) {
      if (!isRefusal(e)) {
        throw e;
      }
      return false;
    }
  }

  private Optional<Short> replicas() {
    String given = cluster.settings().getOrDefault("replication.factor", "-1").strip();
    if (!given.matches("-1|[1-9]\\d{0,3}")) {
      throw new InvalidInputException(
          "replication.factor must be 1 or more, or -1 for the cluster's default.");
    }
    return Optional.of(Short.parseShort(given)).filter(count -> count > 0);
  }

  /** The user's own settings, and compaction where records would be lost without it. */
  private Map<String, String> needed(String name) {
    Map<String, String> config = new HashMap<>();
    cluster
        .settings()
        .forEach(
            (key, value) -> {
              if (key.startsWith(USER_PREFIX)) {
                config.put(key.substring(USER_PREFIX.length()), value.strip());
              }
            });
    config.remove(CLEANUP);
    if (List.of(
                topics.specs(),
                topics.decisions(),
                topics.status(),
                topics.layout(),
                topics.sources())
            .contains(name)
        || (topics.changelogs().contains(name) && !isHistory(name))) {
      config.put(CLEANUP, "compact");
    }
    return config;
  }

  private boolean isHistory(String name) {
    return name.equals(topics.changelog(Topics.HISTORY_STORE));
  }

  /** The settings that the service can do without, each with its values from best to worst. */
  private Map<String, List<String>> wishes(String name) {
    Map<String, List<String>> wishes = new LinkedHashMap<>();
    if (name.equals(topics.decisions())) {
      wishes.put(COMPACTION_LAG, millis(DECISIONS_KEPT, DAY, Duration.ofHours(1)));
    } else if (name.equals(topics.journal())) {
      wishes.put(RETENTION, millis(JOURNAL_KEPT, Duration.ofDays(14), Duration.ofDays(7)));
    } else if (name.equals(topics.questions()) || name.equals(topics.answers())) {
      wishes.put(RETENTION, SHORT);
      wishes.put(SEGMENT, SHORT);
    } else if (name.equals(topics.status()) || name.equals(topics.sources())) {
      // Readers scan it whole, and only closed segments are compacted.
      wishes.put(SEGMENT, SHORT);
    } else if (isHistory(name)) {
      // These, and the timestamps below, are what Streams would ask for.
      wishes.put(RETENTION, millis(Topics.HISTORY_KEPT.plus(DAY), Topics.HISTORY_KEPT));
      wishes.put(CLEANUP, List.of("compact,delete", "delete"));
    }
    if (topics.changelogs().contains(name)) {
      wishes.put("message.timestamp.type", List.of("CreateTime"));
    }
    return wishes;
  }

  private static List<String> millis(Duration... times) {
    return Stream.of(times).map(time -> Long.toString(time.toMillis())).toList();
  }
}
