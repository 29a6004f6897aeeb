package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.state.NewerFormat;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.LatestDecisions;
import dev.pobga.schemas.internal.kafka.TopicScan;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.query.RequestFailure;
import io.javalin.http.HttpStatus;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One subscriber's decisions. It has a consumer of its own, which reads only as fast as the
 * subscriber does, so a slow one costs no memory and holds up nobody else.
 */
final class DecisionStream {
  private static final Logger LOG = LoggerFactory.getLogger(DecisionStream.class);
  private static final Duration POLL = Duration.ofMillis(500);

  private final Cluster cluster;
  private final Predicate<String> wanted;
  private final Runnable checkCaller;
  private final EventWriter out;
  private StreamPosition position;

  /**
   * Sends nothing yet.
   *
   * @param checkCaller throws a {@link RequestFailure} once the subscriber has lost its rights
   */
  DecisionStream(
      Cluster cluster,
      Predicate<String> wanted,
      Runnable checkCaller,
      EventWriter out,
      StreamPosition position) {
    this.cluster = cluster;
    this.wanted = wanted;
    this.checkCaller = checkCaller;
    this.out = out;
    this.position = position;
  }

  /** Returns once the subscriber has gone or lost its rights, or this instance cannot go on. */
  void run(Collection<String> known) {
    try {
      try {
        out.comment("connected", null);
        sendCurrent(known);
        out.comment("new decisions follow", position.id());
        follow();
      } catch (RequestFailure e) {
        out.comment("ended: " + e.getMessage(), null);
      } catch (KafkaException e) {
        Thread.interrupted();
        LOG.debug("A stream of decisions ended.", e);
      } catch (InvalidInputException | NewerFormat e) {
        // To pass over the record would lose a decision that a later pobga can read.
        out.comment("ended: this instance cannot read the next decision.", null);
        LOG.warn("A stream ended at a decision that cannot be read: {}", e.getMessage());
      }
    } catch (UncheckedIOException e) {
      LOG.debug("A subscriber has gone.", e);
    }
  }

  private void sendCurrent(Collection<String> known) {
    StreamPosition.Sent before = position.current();
    if (before == null) {
      return;
    }
    try (LatestDecisions latest = new LatestDecisions(cluster, this::keepAlive)) {
      latest.forEach(
          position.offsets(),
          known,
          wanted,
          record -> {
            StreamPosition.Sent place =
                new StreamPosition.Sent(record.partition(), record.offset());
            if (before.isBefore(place)) {
              send(record, position.with(place));
            }
          });
    }
    position = position.with(null);
  }

  private void follow() {
    KafkaConsumer<byte[], byte[]> consumer = cluster.consumer();
    try {
      while (true) {
        assignAll(consumer);
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
          if (record.offset() < position.offsetOf(record.partition())) {
            throw new RequestFailure(HttpStatus.GONE, "Kafka has lost the end of the topic.");
          }
          StreamPosition next = position.movedTo(record.partition(), record.offset() + 1);
          if (record.key() != null && wanted.test(new String(record.key(), UTF_8))) {
            send(record, next);
          }
          position = next;
        }
        out.flush();
        checkCaller.run();
        keepAlive();
      }
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  /** Partitions may be added at any time. */
  private void assignAll(KafkaConsumer<byte[], byte[]> consumer) {
    List<TopicPartition> partitions = TopicScan.partitions(consumer, cluster.topics().decisions());
    if (partitions.size() > consumer.assignment().size()) {
      consumer.assign(partitions);
      partitions.forEach(each -> consumer.seek(each, position.offsetOf(each.partition())));
    }
  }

  private void send(ConsumerRecord<byte[], byte[]> record, StreamPosition next) {
    checkCaller.run();
    if (record.value() == null) {
      out.event(
          next.id(),
          "retired",
          Json.write(Json.object("learner", new String(record.key(), UTF_8))));
    } else {
      out.event(next.id(), "decision", Records.json(PublishedDecision.decode(record.value())));
    }
    position = next;
  }

  private void keepAlive() {
    if (out.needsHeartbeat()) {
      checkCaller.run();
      out.comment("heartbeat", position.current() == null ? position.id() : null);
    }
  }
}
