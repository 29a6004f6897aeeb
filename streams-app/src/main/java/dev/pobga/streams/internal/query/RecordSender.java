package dev.pobga.streams.internal.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.streams.internal.Settings;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Writes records to the partitions that own their keys. */
public final class RecordSender implements AutoCloseable {
  private final KafkaProducer<byte[], byte[]> producer;
  private final int owners;

  public RecordSender(Cluster cluster, Settings settings) {
    producer = cluster.withDefault("max.block.ms", "5000").producer();
    owners = settings.partitions();
  }

  public Future<RecordMetadata> send(
      String topic, String key, byte @Nullable [] value, Header... headers) {
    byte[] bytes = key.getBytes(UTF_8);
    return producer.send(
        new ProducerRecord<>(
            topic, Topics.partitionOf(bytes, owners), bytes, value, List.of(headers)));
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(2));
  }
}
