package dev.pobga.schemas.internal.wire;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.schemas.internal.registry.Registry;
import dev.pobga.schemas.internal.registry.RegistryUnavailable;
import dev.pobga.schemas.internal.registry.SchemaId;
import dev.pobga.schemas.internal.registry.WriterSchemas;
import dev.pobga.spec.internal.json.EventFields;
import dev.pobga.spec.internal.json.Json;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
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
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final Duration PAUSE = Duration.ofMillis(20);

  private final Format format;
  private final @Nullable Registry registry;
  private final @Nullable WriterSchemas writers;

  /** For each prepared topic, the registry's id of each version, by its fingerprint. */
  private final Map<String, Map<Long, Integer>> idsByTopic = new ConcurrentHashMap<>();

  /** The same for each topic that has been sent events, and the versions that they had. */
  private final Map<String, Map<Long, Integer>> eventIdsByTopic = new ConcurrentHashMap<>();

  public RecordSerdes(Format format, @Nullable Registry registry) {
    this.format = format;
    this.registry = registry;
    writers = registry == null ? null : new WriterSchemas(registry, AvroEvents.FIRST.schema());
  }

  /**
   * Finds the ids that a topic's records will carry, so that writing them never blocks. The
   * registry must take the first version. Without a later one, only the records that need it are
   * refused.
   *
   * @throws RegistryUnavailable if that should be tried again
   */
  public void prepare(String topic, AvroSchema schema) {
    if (registry != null && format == Format.AVRO && !idsByTopic.containsKey(topic)) {
      Map<Long, Integer> ids = new HashMap<>();
      for (AvroSchema.Version version : schema.versions()) {
        try {
          ids.put(version.fingerprint(), idOf(registry, topic, version));
        } catch (InvalidInputException e) {
          if (ids.isEmpty()) {
            throw e;
          }
        }
      }
      idsByTopic.put(topic, ids);
    }
  }

  /** Throws {@link InvalidInputException} if this version has no id for a prepared topic. */
  public void checkWritable(String topic, AvroSchema.Version version) {
    Map<Long, Integer> ids = idsByTopic.get(topic);
    if (ids != null && !ids.containsKey(version.fingerprint())) {
      throw new InvalidInputException(
          "the schema registry's subject %s-value does not have %s. Register that file there, and restart the service."
              .formatted(topic, version.file()));
    }
  }

  /** Refuses a spec whose decisions could not be written to a prepared topic. */
  public void checkWritable(String topic, Spec spec) {
    checkWritable(topic, AvroDecisions.version(spec.extendsDecisions()));
  }

  /** An output for a topic that has been prepared, in the oldest version that has its fields. */
  public byte[] write(String topic, AvroSchema schema, Record record) {
    return format == Format.AVRO
        ? framed(topic, schema, schema.encode(Records.fields(record)))
        : Records.jsonBytes(record);
  }

  /** A decision, likewise. */
  public byte[] write(String topic, Decision decision) {
    return format == Format.AVRO
        ? framed(topic, AvroSchema.DECISION, AvroDecisions.encode(decision))
        : write(topic, AvroSchema.DECISION, PublishedDecision.of(decision));
  }

  /**
   * An event, for a sender. It waits a while for the registry the first time that a topic needs a
   * version, so a sender registers only the versions that it writes.
   */
  public byte[] write(String topic, Event event) {
    byte[] singleObject = Events.encode(event);
    if (registry == null || format != Format.AVRO) {
      return singleObject;
    }
    AvroSchema.Version version = AvroEvents.version(event);
    Map<Long, Integer> ids =
        eventIdsByTopic.computeIfAbsent(topic, unused -> new ConcurrentHashMap<>());
    Integer id = ids.get(version.fingerprint());
    if (id == null) {
      id = withRetries(() -> idOf(registry, topic, version));
      ids.put(version.fingerprint(), id);
    }
    return framed(id, singleObject);
  }

  /** The registry knows only a record's name, so its refusals name the first version's file. */
  private static int idOf(Registry registry, String topic, AvroSchema.Version version) {
    try {
      return registry.idOf(topic + "-value", version.schema());
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          requireNonNull(e.getMessage())
              .replace(version.schema().getName() + ".avsc", version.file()),
          e);
    }
  }

  /** A single-object record in the registry's framing, if the topic has one. */
  byte[] framed(String topic, AvroSchema schema, byte[] singleObject) {
    Map<Long, Integer> ids = idsByTopic.get(topic);
    if (ids == null) {
      return singleObject;
    }
    AvroSchema.Version version = schema.writerOf(singleObject);
    try {
      checkWritable(topic, version);
    } catch (InvalidInputException e) {
      // The input is not at fault, so it must not be rejected. This stops the service instead.
      throw new KafkaException(e.getMessage(), e);
    }
    return framed(requireNonNull(ids.get(version.fingerprint())), singleObject);
  }

  private static byte[] framed(int id, byte[] singleObject) {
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
  public Event read(String topic, byte @Nullable [] bytes, byte @Nullable [] header) {
    if (bytes == null || (header == null && !SchemaId.leads(bytes))) {
      return Events.decode(bytes);
    }
    Events.checkSize(bytes);
    SchemaId id = SchemaId.read(header == null ? bytes : header).on(topic);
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
    return writer.isExpected()
        ? EventFields.checked(AvroEvents.decode(bytes, start, AvroEvents.FIRST))
        : RecordEvents.decode(writer.schema(), bytes, start);
  }

  /** The same for a command, which may wait a while for the registry. */
  public Event readWithRetries(String topic, byte @Nullable [] bytes, byte @Nullable [] header) {
    return withRetries(() -> read(topic, bytes, header));
  }

  /** Makes a call again while the registry is away, for a while. */
  public static <T> T withRetries(Supplier<T> call) {
    long pause = PAUSE.toNanos();
    for (long started = System.nanoTime();
        ;
        pause = Math.min(2 * pause, Duration.ofSeconds(1).toNanos())) {
      try {
        return call.get();
      } catch (RegistryUnavailable e) {
        if (System.nanoTime() - started > TIMEOUT.toNanos()
            || Thread.currentThread().isInterrupted()) {
          throw new KafkaException(e.getMessage() + ".");
        }
        LockSupport.parkNanos(pause);
      }
    }
  }
}
