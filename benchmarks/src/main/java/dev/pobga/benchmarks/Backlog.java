package dev.pobga.benchmarks;

import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.GroupLag;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;

/** Puts events before a running topology all at once, and times it until it has committed them. */
final class Backlog implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofMinutes(10);

  private final Cluster cluster;
  private final Traffic traffic;
  private final String topic;
  private final Admin admin;
  private final KafkaProducer<byte[], byte[]> producer;

  Backlog(Cluster cluster, Traffic traffic) {
    this.cluster = cluster;
    this.traffic = traffic;
    topic = cluster.topics().feedback(FeedbackKind.OBSERVATIONS);
    admin = cluster.admin();
    producer =
        cluster
            .withDefault("transactional.id", "backlog-" + topic)
            .withDefault("batch.size", "262144")
            .withDefault("linger.ms", "20")
            .producer();
    producer.initTransactions();
  }

  /** A transaction hides the events until all are written, so writing them is not timed. */
  double eventsASecond(int events) {
    producer.beginTransaction();
    Map<TopicPartition, Long> ends = new ConcurrentHashMap<>();
    Callback noteEnd =
        (written, error) ->
            ends.put(new TopicPartition(topic, written.partition()), written.offset() + 1);
    for (int n = 0; n < events; n++) {
      Future<?> unused = producer.send(traffic.next(topic), noteEnd);
    }
    producer.flush();
    GroupLag lag = new GroupLag(admin, cluster.topics().prefix(), cluster::await);
    long started = System.nanoTime();
    producer.commitTransaction();
    await(() -> lag.total(ends) == 0);
    double seconds = (System.nanoTime() - started) / 1e9;
    Map<TopicPartition, RecordsToDelete> handled = new HashMap<>();
    ends.forEach((partition, end) -> handled.put(partition, RecordsToDelete.beforeOffset(end)));
    cluster.await(admin.deleteRecords(handled).all());
    return events / seconds;
  }

  static void await(BooleanSupplier condition) {
    spin(
        () -> {
          LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
          return condition.getAsBoolean();
        });
  }

  /** Tries a condition that does its own waiting. */
  static void spin(BooleanSupplier condition) {
    for (long started = System.nanoTime(); !condition.getAsBoolean(); ) {
      if (System.nanoTime() - started > TIMEOUT.toNanos()) {
        throw new IllegalStateException("The benchmark is stuck.");
      }
    }
  }

  @Override
  public void close() {
    producer.close();
    admin.close();
  }
}
