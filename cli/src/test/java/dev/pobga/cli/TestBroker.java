package dev.pobga.cli;

import dev.pobga.cli.internal.EmbeddedBroker;
import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicScan;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/**
 * One real broker for all the tests: from Testcontainers where Docker answers, or else embedded.
 */
final class TestBroker {
  private static final AtomicInteger PREFIXES = new AtomicInteger();
  private static String servers;

  private TestBroker() {}

  static synchronized String servers() {
    if (servers == null) {
      servers = DockerClientFactory.instance().isDockerAvailable() ? container() : embedded();
    }
    return servers;
  }

  /** A deployment whose topics no other test uses. */
  static Cluster newCluster() {
    return Cluster.at(servers(), "test" + PREFIXES.incrementAndGet());
  }

  /** Starts a service on the cluster. */
  static ServiceRuntime serve(Cluster cluster, int partitions) {
    return new ServiceRuntime(cluster, new ServiceRuntime.Setup(null, 0, partitions));
  }

  /** A command's arguments, with those that point it at the cluster. */
  static Object[] on(Cluster cluster, Object... args) {
    return Stream.concat(
            Arrays.stream(args),
            Stream.of(
                "--bootstrap-servers", cluster.servers(), "--prefix", cluster.topics().prefix()))
        .toArray();
  }

  /** The committed records of a topic. */
  static List<ConsumerRecord<byte[], byte[]>> records(Cluster cluster, String topic) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    TopicScan.all(cluster, topic, (key, record) -> records.add(record));
    return records;
  }

  private static String container() {
    KafkaContainer container = new KafkaContainer("apache/kafka:4.1.0");
    container.start();
    return container.getBootstrapServers();
  }

  private static String embedded() {
    try {
      return new EmbeddedBroker(Files.createTempDirectory(Path.of("target"), "broker"), 0)
          .servers();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
