package dev.pobga.schemas.internal.wire;

import dev.pobga.core.InvalidInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.ResolvingDecoder;
import org.jspecify.annotations.Nullable;

/** Gives Java strings and maps in their written order, and trusts no claimed size. */
public final class PlainReader extends GenericDatumReader<Object> {
  /** Entries of no bytes, such as nulls, can be claimed without end. */
  private static final int MAX_VALUES = 1_000_000;

  private static final int MAX_DEPTH = 100;

  /** Making one searches the class path, which takes far longer than reading a record. */
  private static final GenericData DATA = new GenericData().setFastReaderEnabled(false);

  private int values;
  private int depth;

  /** Without a schema, it takes a container file's. */
  public PlainReader(@Nullable Schema schema) {
    super(schema, schema, DATA);
  }

  /** Reads the value that fills the bytes from this index on; {@code what} names it in messages. */
  public @Nullable Object readWhole(byte[] bytes, int start, String what) {
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null);
    try {
      Object value = read(null, in);
      if (!in.isEnd()) {
        throw new IOException("bytes follow the record");
      }
      return value;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      // Avro overflows its stack on a schema that holds itself, before any limit here is asked.
      throw e instanceof InvalidInputException mistake
          ? mistake
          : new InvalidInputException("the Avro " + what + " is cut short or damaged.", e);
    }
  }

  @Override
  protected Object newMap(@Nullable Object old, int size) {
    return new LinkedHashMap<>();
  }

  @Override
  protected Object newArray(@Nullable Object old, int size, Schema schema) {
    return new ArrayList<>();
  }

  @Override
  protected Class<?> findStringClass(Schema schema) {
    return String.class;
  }

  @Override
  protected @Nullable Object readWithoutConversion(
      @Nullable Object old, Schema expected, ResolvingDecoder in) throws IOException {
    values = depth == 0 ? 1 : values + 1;
    if (values > MAX_VALUES
        || depth >= MAX_DEPTH
        || (expected.getType() == Schema.Type.FIXED
            && expected.getFixedSize() > Events.MAX_BYTES)) {
      throw new InvalidInputException(
          "the Avro record has more than %,d values, %d levels or %,d bytes."
              .formatted(MAX_VALUES, MAX_DEPTH, Events.MAX_BYTES));
    }
    depth++;
    try {
      return super.readWithoutConversion(old, expected, in);
    } finally {
      depth--;
    }
  }
}
