package dev.pobga.streams.internal.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.streams.internal.Settings;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Writes records to the partitions that own their keys. */
public final class RecordSender implements AutoCloseable {
  private final Supplier<? extends Producer<byte[], byte[]>> connect;
  private final int owners;
  private @Nullable Producer<byte[], byte[]> producer;
  private boolean closed;

  public RecordSender(Cluster cluster, Settings settings) {
    this(cluster.withDefault("max.block.ms", "5000")::producer, settings.partitions());
  }

  RecordSender(Supplier<? extends Producer<byte[], byte[]>> connect, int owners) {
    this.connect = connect;
    this.owners = owners;
  }

  public Future<RecordMetadata> send(
      String topic, String key, byte @Nullable [] value, Header... headers) {
    byte[] bytes = key.getBytes(UTF_8);
    Producer<byte[], byte[]> current = producer();
    try {
      return current.send(
          new ProducerRecord<>(
              topic, Topics.partitionOf(bytes, owners), bytes, value, List.of(headers)));
    } catch (KafkaException | IllegalStateException e) {
      // A passing fault comes in the future. A producer that throws one refuses all later records.
      discard(current);
      throw new KafkaException(e.getMessage(), e);
    }
  }

  private synchronized Producer<byte[], byte[]> producer() {
    if (closed) {
      throw RequestFailure.notNow("this instance is stopping.");
    }
    if (producer == null) {
      producer = connect.get();
    }
    return producer;
  }

  private synchronized void discard(Producer<byte[], byte[]> failed) {
    if (failed.equals(producer)) {
      producer = null;
      failed.close(Duration.ZERO);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (producer != null) {
      producer.close(Duration.ofSeconds(2));
    }
  }
}
