package dev.pobga.schemas.internal.kafka;

import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.registry.Registry;
import dev.pobga.schemas.internal.registry.RegistrySettings;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.RecordSerdes;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * A deployment's place on a Kafka cluster.
 *
 * @param settings the user's client and Streams properties, with {@code bootstrap.servers}
 * @param topics its topics
 */
public record Cluster(Map<String, String> settings, Topics topics) {
  private static final int ANSWER_MS = 15_000;

  public static Cluster at(String bootstrapServers, String prefix) {
    return new Cluster(Map.of("bootstrap.servers", bootstrapServers), new Topics(prefix));
  }

  public String servers() {
    return settings.getOrDefault("bootstrap.servers", "");
  }

  /** This cluster with a setting added, unless the user has set it. */
  public Cluster withDefault(String key, String value) {
    Map<String, String> more = new HashMap<>(settings);
    more.putIfAbsent(key, value);
    return new Cluster(more, topics);
  }

  /** Our defaults, overridden by the user's settings. */
  public Map<String, Object> over(Map<String, ?> defaults) {
    Map<String, Object> config = new HashMap<>(defaults);
    config.putAll(settings);
    config.keySet().removeIf(RegistrySettings::owns);
    return config;
  }

  /** How records are read and written here, with the registry if the settings name one. */
  public RecordSerdes serdes(Format format) {
    return new RecordSerdes(format, Registry.of(settings));
  }

  public Admin admin() {
    return Admin.create(
        over(Map.of("default.api.timeout.ms", ANSWER_MS, "request.timeout.ms", ANSWER_MS)));
  }

  /** Every topic that the cluster has, under any prefix. */
  public Set<String> topicNames() {
    try (Admin admin = admin()) {
      return await(admin.listTopics().names());
    }
  }

  public KafkaProducer<byte[], byte[]> producer() {
    Map<String, Object> config =
        over(Map.of("max.request.size", Topics.MAX_RECORD_BYTES, "linger.ms", 2));
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** A producer that writes in transactions, and shuts out any earlier one with this id. */
  public KafkaProducer<byte[], byte[]> producerAs(String transactionalId) {
    Map<String, Object> config =
        over(
            Map.of(
                "max.request.size",
                Topics.MAX_RECORD_BYTES,
                "linger.ms",
                5,
                "batch.size",
                256 << 10,
                "transaction.timeout.ms",
                30_000));
    config.put("transactional.id", transactionalId);
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** A consumer that joins no group and sees only what is committed. */
  public KafkaConsumer<byte[], byte[]> consumer() {
    Map<String, Object> config = over(Map.of("max.poll.records", 5000));
    config.remove("group.id");
    config.remove("group.instance.id");
    return consumer(config);
  }

  /** The same in a group, whose offsets its user commits. */
  public KafkaConsumer<byte[], byte[]> consumerIn(String group) {
    Map<String, Object> config = over(Map.of("session.timeout.ms", 10_000));
    config.put("group.id", group);
    return consumer(config);
  }

  private static KafkaConsumer<byte[], byte[]> consumer(Map<String, Object> config) {
    config.putIfAbsent("default.api.timeout.ms", ANSWER_MS);
    config.putIfAbsent("fetch.max.wait.ms", 100);
    // Only Streams' own consumer knows this protocol.
    if ("streams".equalsIgnoreCase(String.valueOf(config.get("group.protocol")).strip())) {
      config.remove("group.protocol");
    }
    config.put("enable.auto.commit", false);
    config.put("allow.auto.create.topics", false);
    config.put("auto.offset.reset", "earliest");
    config.put("isolation.level", "read_committed");
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** Waits for an admin call, and throws its failure as the Kafka exception that it is. */
  public <T> T await(Future<T> call) {
    try {
      return call.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof org.apache.kafka.common.errors.TimeoutException) {
        throw new BrokerUnavailable(servers());
      }
      throw e.getCause() instanceof KafkaException kafka ? kafka : new KafkaException(e.getCause());
    } catch (InterruptedException e) {
      throw new org.apache.kafka.common.errors.InterruptException(e);
    }
  }

  /** The servers and prefix only: the other settings may hold secrets. */
  @Override
  public String toString() {
    return topics.prefix() + " at " + servers();
  }
}
