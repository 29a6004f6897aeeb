package dev.pobga.schemas.internal.wire;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.schemas.internal.registry.Registry;
import dev.pobga.schemas.internal.registry.RegistryUnavailable;
import dev.pobga.schemas.internal.registry.SchemaId;
import dev.pobga.schemas.internal.registry.WriterSchemas;
import dev.pobga.spec.internal.json.Json;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * How one deployment's records are read and written: its output format, and its registry if any.
 */
public final class RecordSerdes {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final Duration PAUSE = Duration.ofMillis(20);

  private final Format format;
  private final @Nullable Registry registry;
  private final @Nullable WriterSchemas writers;
  private final Map<String, Integer> idsByTopic = new ConcurrentHashMap<>();

  public RecordSerdes(Format format, @Nullable Registry registry) {
    this.format = format;
    this.registry = registry;
    writers = registry == null ? null : new WriterSchemas(registry);
  }

  /**
   * Finds the id that a topic's records will carry, so that writing them never blocks.
   *
   * @throws RegistryUnavailable if that should be tried again
   */
  public void prepare(String topic, AvroSchema schema) {
    if (registry != null && format == Format.AVRO && !idsByTopic.containsKey(topic)) {
      idsByTopic.put(topic, registry.idOf(topic + "-value", schema.schema()));
    }
  }

  /** An output for a topic that has been prepared. */
  public byte[] write(String topic, AvroSchema schema, Map<String, @Nullable Object> fields) {
    return framed(topic, format.write(schema, fields));
  }

  /** A decision, likewise. */
  public byte[] write(String topic, Decision verdict) {
    return format == Format.AVRO
        ? framed(topic, AvroDecisions.encode(verdict))
        : write(topic, AvroSchema.DECISION, Decisions.fields(verdict));
  }

  /** An event, for a sender. It waits a while for the registry, the first time. */
  public byte[] write(String topic, Event event) {
    if (registry != null && !idsByTopic.containsKey(topic)) {
      patiently(
          () -> {
            prepare(topic, AvroSchema.FEEDBACK);
            return topic;
          });
    }
    return framed(topic, Events.encode(event));
  }

  private byte[] framed(String topic, byte[] singleObject) {
    Integer id = idsByTopic.get(topic);
    if (id == null) {
      return singleObject;
    }
    int length = singleObject.length - AvroSchema.HEADER_BYTES;
    return ByteBuffer.allocate(5 + length)
        .put((byte) 0)
        .putInt(id)
        .put(singleObject, AvroSchema.HEADER_BYTES, length)
        .array();
  }

  /**
   * Reads an event in any format, without blocking.
   *
   * @param header the record's {@link SchemaId#HEADER}, if it has one
   * @throws RegistryUnavailable if its schema is not known yet
   * @throws InvalidInputException if it can never be read
   */
  public Event read(byte @Nullable [] bytes, byte @Nullable [] header) {
    if (bytes == null || (header == null && !SchemaId.leads(bytes))) {
      return Events.decode(bytes);
    }
    Events.checkSize(bytes);
    SchemaId id = SchemaId.read(header == null ? bytes : header);
    if (writers == null) {
      throw new InvalidInputException(
          "the record names schema id %s, and there is no registry to ask. Give --schema-registry, or send single-object Avro or JSON."
              .formatted(id));
    }
    WriterSchemas.Writer writer = writers.get(id);
    int start = header == null ? id.length() : 0;
    if (writer.schema() == null) {
      return Events.of(Json.read(Arrays.copyOfRange(bytes, start, bytes.length)));
    }
    return writer.fingerprint() == AvroSchema.FEEDBACK.fingerprint()
        ? Events.checked(AvroEvents.decode(bytes, start))
        : RecordEvents.decode(writer.schema(), bytes, start);
  }

  /** The same for a command, which may wait a while for the registry. */
  public Event readPatiently(byte @Nullable [] bytes, byte @Nullable [] header) {
    return patiently(() -> read(bytes, header));
  }

  private static <T> T patiently(Supplier<T> call) {
    long pause = PAUSE.toNanos();
    for (long started = System.nanoTime();
        ;
        pause = Math.min(2 * pause, Duration.ofSeconds(1).toNanos())) {
      try {
        return call.get();
      } catch (RegistryUnavailable e) {
        if (System.nanoTime() - started > PATIENCE.toNanos()
            || Thread.currentThread().isInterrupted()) {
          throw new KafkaException(e.getMessage() + ".");
        }
        LockSupport.parkNanos(pause);
      }
    }
  }
}
