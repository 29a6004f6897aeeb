package dev.pobga.schemas.internal.fields;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.registry.SchemaId;
import dev.pobga.schemas.internal.registry.WriterSchemas;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.PlainReader;
import java.util.IdentityHashMap;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Finds a tree's paths in a key or a value, which may be in a schema registry's framing. */
final class FramedFields {
  private static final int MAX_READERS = 100;

  private final PathTree tree;
  private final JsonFields json;
  private final @Nullable WriterSchemas writers;
  private final @Nullable String topic;
  private final IdentityHashMap<Schema, PlainReader> readers = new IdentityHashMap<>();

  FramedFields(PathTree tree, @Nullable WriterSchemas writers, @Nullable String topic) {
    this.tree = tree;
    this.writers = writers;
    this.topic = topic;
    json = new JsonFields(tree);
  }

  /** Reads bytes whose schema id, if they have one, is their prefix or is in this header. */
  Found read(byte[] bytes, @Nullable Header header) {
    if (bytes.length > Events.MAX_BYTES) {
      throw new InvalidInputException(
          "the record has %,d bytes, and the limit is %,d."
              .formatted(bytes.length, Events.MAX_BYTES));
    }
    byte[] named = header == null ? null : header.value();
    if (named == null && !SchemaId.leads(bytes)) {
      if (AvroSchema.isSingleObject(bytes)) {
        throw new InvalidInputException(
            "the record is single-object Avro, whose schema cannot be looked up. Write it as JSON,"
                + " or through a schema registry.");
      }
      return json.read(bytes, 0);
    }
    SchemaId id = SchemaId.read(named == null ? bytes : named);
    if (writers == null) {
      throw new InvalidInputException(
          "the record names schema id %s, and there is no registry to ask. Give --schema-registry."
              .formatted(id));
    }
    Schema schema = writers.get(topic == null ? id : id.on(topic)).schema();
    int start = named == null ? id.length() : 0;
    if (schema == null) {
      return json.read(bytes, start);
    }
    if (readers.size() >= MAX_READERS) {
      readers.clear();
    }
    Object value =
        readers.computeIfAbsent(schema, PlainReader::new).readWhole(bytes, start, "record");
    return AvroFields.read(tree, schema, value);
  }
}
