package dev.pobga.schemas.internal.wire;

import dev.pobga.core.InvalidInputException;
import dev.pobga.spec.internal.json.Fields;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/** The published .avsc files, and Avro's single-object encoding of their records. */
public enum AvroSchema {
  FEEDBACK("Feedback"),
  DECISION("Decision"),
  REJECTED("Rejected"),
  AGENT_STATE("AgentState"),
  JOURNAL_ENTRY("JournalEntry");

  /** Two marker bytes and the schema's fingerprint. */
  static final int HEADER_BYTES = 10;

  @SuppressWarnings("ImmutableEnumChecker") // Parsed once and never changed.
  private final Schema schema;

  private final long fingerprint;

  AvroSchema(String name) {
    try (InputStream in = AvroSchema.class.getResourceAsStream("/avro/" + name + ".avsc")) {
      schema = new Schema.Parser().parse(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    fingerprint = SchemaNormalization.parsingFingerprint64(schema);
  }

  public Schema schema() {
    return schema;
  }

  long fingerprint() {
    return fingerprint;
  }

  /** Whether the bytes start with the single-object marker. */
  static boolean isSingleObject(byte[] bytes) {
    return bytes.length >= 2 && bytes[0] == (byte) 0xc3 && bytes[1] == 1;
  }

  /** A stream that holds the header, ready for the body. */
  ByteArrayOutputStream begin() {
    ByteArrayOutputStream out = new ByteArrayOutputStream(512);
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    out.writeBytes(header.put((byte) 0xc3).put((byte) 1).putLong(fingerprint).array());
    return out;
  }

  /** Refuses a record that was written with any other schema. */
  void checkHeader(byte[] bytes) {
    if (bytes.length < HEADER_BYTES
        || ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(2) != fingerprint) {
      throw new InvalidInputException(
          "the Avro fingerprint is not that of %s.avsc. Write with that schema, or send JSON."
              .formatted(schema.getName()));
    }
  }

  byte[] encode(Map<String, @Nullable Object> fields) {
    GenericRecord record = new GenericData.Record(schema);
    fields.forEach(
        (name, value) ->
            record.put(name, value instanceof byte[] raw ? ByteBuffer.wrap(raw) : value));
    ByteArrayOutputStream out = begin();
    try {
      BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(out, null);
      new GenericDatumWriter<GenericRecord>(schema).write(record, encoder);
      encoder.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  /** A single-object record of just this schema. */
  Fields decode(byte[] bytes) {
    checkHeader(bytes);
    return decode(bytes, HEADER_BYTES);
  }

  /** A record of this schema or of a later one, which may only add fields at the end. */
  Fields decode(byte[] bytes, int start) {
    try {
      Decoder in = DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null);
      GenericRecord record = (GenericRecord) new PlainReader(schema).read(null, in);
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      schema.getFields().forEach(field -> fields.put(field.name(), record.get(field.pos())));
      return new Fields(fields);
    } catch (IOException
        | AvroRuntimeException
        | UnsupportedOperationException
        | IndexOutOfBoundsException e) {
      throw new InvalidInputException("the Avro record is cut short or damaged.", e);
    }
  }
}
