package dev.pobga.schemas.internal.wire;

import dev.pobga.core.InvalidInputException;
import dev.pobga.spec.internal.json.Fields;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Every published version of one Avro record. Each is read into the newest by Avro's resolution.
 *
 * <p>A published file never changes. To add a version, add a file such as Rejected.v2.avsc, and
 * list it here. It may only append fields that have defaults, so that earlier readers can stop
 * where their own fields end.
 */
public final class AvroSchema {
  public static final AvroSchema FEEDBACK = new AvroSchema("Feedback.avsc", "Feedback.v2.avsc");
  public static final AvroSchema DECISION = new AvroSchema("Decision.avsc", "Decision.v2.avsc");
  public static final AvroSchema REJECTED = new AvroSchema("Rejected.avsc");
  static final AvroSchema AGENT_STATE = new AvroSchema("AgentState.avsc");
  static final AvroSchema JOURNAL_ENTRY = new AvroSchema("JournalEntry.avsc");

  /** The single-object encoding's two marker bytes and the schema's fingerprint. */
  static final int HEADER_BYTES = 10;

  /** One published file. */
  public record Version(String file, Schema schema, long fingerprint) {}

  private final List<Version> versions;

  /** The files go from oldest to newest. */
  AvroSchema(String... files) {
    versions = Stream.of(files).map(AvroSchema::load).toList();
    for (int v = 1; v < files.length; v++) {
      List<Schema.Field> before = versions.get(v - 1).schema().getFields();
      List<Schema.Field> after = versions.get(v).schema().getFields();
      if (Collections.indexOfSubList(after, before) != 0
          || !after.stream().skip(before.size()).allMatch(Schema.Field::hasDefaultValue)) {
        throw new IllegalArgumentException(files[v] + " may only append fields with defaults");
      }
    }
  }

  private static Version load(String file) {
    try (InputStream in = AvroSchema.class.getResourceAsStream("/avro/" + file)) {
      Schema schema = new Schema.Parser().parse(in);
      return new Version(file, schema, SchemaNormalization.parsingFingerprint64(schema));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The newest version's schema. */
  public Schema schema() {
    return versions.get(versions.size() - 1).schema();
  }

  /** Versions count from 1. */
  public Version version(int number) {
    return versions.get(number - 1);
  }

  List<Version> versions() {
    return versions;
  }

  /** Whether the bytes start with the single-object marker. */
  public static boolean isSingleObject(byte[] bytes) {
    return bytes.length >= 2 && bytes[0] == (byte) 0xc3 && bytes[1] == 1;
  }

  /** The version that wrote a single-object record. Any other schema is refused. */
  Version writerOf(byte[] bytes) {
    for (int v = 0; v < versions.size() && bytes.length >= HEADER_BYTES; v++) {
      if (versions.get(v).fingerprint()
          == ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(2)) {
        return versions.get(v);
      }
    }
    throw new InvalidInputException(
        "the Avro fingerprint is not that of %s.avsc. Write with that schema, or send JSON."
            .formatted(schema().getName()));
  }

  /**
   * A single-object record of the oldest version that has all of these fields. A record that leaves
   * the newer fields out therefore keeps the bytes that it always had.
   */
  byte[] encode(Map<String, @Nullable Object> fields) {
    Version version =
        versions.stream()
            .filter(
                each ->
                    fields.keySet().stream().allMatch(name -> each.schema().getField(name) != null))
            .findFirst()
            .orElseThrow();
    GenericRecord record = new GenericData.Record(version.schema());
    for (Schema.Field field : version.schema().getFields()) {
      Object value =
          fields.containsKey(field.name())
              ? fields.get(field.name())
              : GenericData.get().getDefaultValue(field);
      record.put(field.pos(), toAvro(value, field.schema()));
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream(512);
    out.writeBytes(new AvroOut(version, 0).finish());
    try {
      BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(out, null);
      new GenericDatumWriter<GenericRecord>(version.schema()).write(record, encoder);
      encoder.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  /** Avro's writer wants a buffer for bytes, and a record of its own for a nested one. */
  private static @Nullable Object toAvro(@Nullable Object value, Schema schema) {
    if (!(value instanceof Map<?, ?> || value instanceof List<?>)) {
      return value instanceof byte[] raw ? ByteBuffer.wrap(raw) : value;
    }
    Schema type = schema.isUnion() ? schema.getTypes().get(1) : schema;
    if (value instanceof List<?> list) {
      return list.stream().map(part -> toAvro(part, type.getElementType())).toList();
    }
    Map<?, ?> map = (Map<?, ?>) value;
    if (type.getType() == Schema.Type.RECORD) {
      GenericRecord record = new GenericData.Record(type);
      map.forEach((name, part) -> record.put(name.toString(), part));
      return record;
    }
    Map<Object, @Nullable Object> parts = new LinkedHashMap<>();
    map.forEach((key, part) -> parts.put(key, toAvro(part, type.getValueType())));
    return parts;
  }

  /** A single-object record of any published version. */
  Fields decode(byte[] bytes) {
    return decode(bytes, HEADER_BYTES, List.of(writerOf(bytes)));
  }

  /**
   * The body of a record that pobga wrote, in any version. As versions only append fields, its
   * writer is the one whose fields end where the body does, so a registry need not be asked. A body
   * that goes on past the newest version's fields is from a later release, and the rest is ignored.
   */
  Fields decode(byte[] bytes, int start) {
    return decode(bytes, start, versions);
  }

  private Fields decode(byte[] bytes, int start, List<Version> writers) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    try {
      for (Version writer : writers) {
        BinaryDecoder in =
            DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null);
        PlainReader reader = new PlainReader(writer.schema());
        reader.setExpected(schema());
        GenericRecord record = (GenericRecord) reader.read(null, in);
        schema().getFields().forEach(field -> fields.put(field.name(), record.get(field.pos())));
        if (in.isEnd()) {
          break;
        }
      }
    } catch (IOException
        | AvroRuntimeException
        | UnsupportedOperationException
        | IndexOutOfBoundsException e) {
      throw new InvalidInputException("the Avro record is cut short or damaged.", e);
    }
    return new Fields(fields);
  }
}
