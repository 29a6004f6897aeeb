package dev.pobga.streams.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.schemas.internal.kafka.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;

/**
 * Copies the states meant for one peer from our outbound topic to its consensus topic, at least
 * once. It runs beside the topology, because Streams reaches only one cluster and stops at a
 * refused write. While the peer is down or refuses us, its messages wait here and nothing else
 * does.
 */
public final class Relay implements AutoCloseable {
  /** The header that names an outbound record's peer. */
  public static final String PEER_HEADER = "pobga.peer";

  private static final long RETRY_MS = 1000;

  private final Cluster home;
  private final String name;
  private final Cluster peer;
  private final Consumer<String> reports;
  private final Thread thread;
  private volatile boolean closed;
  private boolean failing;

  /**
   * Starts relaying.
   *
   * @param reports is told when the peer is lost and when it is reached again
   */
  public Relay(Cluster home, String name, Cluster peer, Consumer<String> reports) {
    this.home = home;
    this.name = name;
    this.peer = peer;
    this.reports = reports;
    thread = new Thread(this::run, "relay-" + name);
    thread.setDaemon(true);
    thread.start();
  }

  private void run() {
    while (!closed) {
      try {
        relay();
      } catch (RuntimeException e) {
        if (!failing && !closed) {
          failing = true;
          reports.accept(
              "peer %s (%s) cannot be reached, and its messages wait: %s"
                  .formatted(name, peer, rootMessage(e)));
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(RETRY_MS));
      }
    }
  }

  private static String rootMessage(Throwable error) {
    return error.getCause() == null
        ? String.valueOf(error.getMessage())
        : rootMessage(error.getCause());
  }

  private void relay() {
    String topic = peer.topics().consensus();
    // Producing to a missing topic could create it with the wrong partition count.
    try (Admin admin = peer.admin()) {
      peer.await(admin.describeTopics(List.of(topic)).allTopicNames());
    }
    KafkaProducer<byte[], byte[]> producer =
        peer.withDefault("max.block.ms", "5000")
            .withDefault("request.timeout.ms", "5000")
            .withDefault("delivery.timeout.ms", "10000")
            .producer();
    try (KafkaConsumer<byte[], byte[]> consumer =
        home.consumerIn(home.topics().prefix() + "-relay-" + name)) {
      consumer.subscribe(List.of(home.topics().outbound()));
      while (!closed) {
        copy(consumer, producer, topic);
      }
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  private void copy(
      KafkaConsumer<byte[], byte[]> consumer,
      KafkaProducer<byte[], byte[]> producer,
      String topic) {
    List<Future<?>> sends = new ArrayList<>();
    var records = consumer.poll(Duration.ofMillis(100));
    for (ConsumerRecord<byte[], byte[]> record : records) {
      Header recipient = record.headers().lastHeader(PEER_HEADER);
      if (recipient != null && Arrays.equals(recipient.value(), name.getBytes(UTF_8))) {
        Future<?> send = producer.send(new ProducerRecord<>(topic, record.key(), record.value()));
        sends.add(send);
        // A send that fails at once has already waited for metadata, and so would every other.
        if (send.isDone()) {
          peer.await(send);
        }
      }
    }
    sends.forEach(peer::await);
    if (!records.isEmpty()) {
      consumer.commitSync();
    }
    if (failing && !sends.isEmpty()) {
      failing = false;
      reports.accept("peer " + name + " is reached again.");
    }
  }

  /** Stops within a moment. What was not committed is sent again at the next start. */
  @Override
  public void close() {
    closed = true;
    try {
      thread.join(RETRY_MS);
      thread.interrupt();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
