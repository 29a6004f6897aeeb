package dev.pobga.schemas.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.avro.io.BinaryData;

/** Avro's binary encoding into a growing array, for the records that are written most. */
final class AvroOut {
  private ByteBuffer out;

  /** Starts a single-object record of this version. */
  AvroOut(AvroSchema.Version version, int expectedBytes) {
    out =
        ByteBuffer.allocate(AvroSchema.HEADER_BYTES + expectedBytes).order(ByteOrder.LITTLE_ENDIAN);
    out.put((byte) 0xc3).put((byte) 1).putLong(version.fingerprint());
  }

  /** A long, a union's branch, or a count of entries. */
  AvroOut whole(long value) {
    room(10);
    out.position(out.position() + BinaryData.encodeLong(value, out.array(), out.position()));
    return this;
  }

  AvroOut number(double value) {
    room(Double.BYTES);
    out.putDouble(value);
    return this;
  }

  AvroOut flag(boolean value) {
    room(1);
    out.put((byte) (value ? 1 : 0));
    return this;
  }

  AvroOut text(String value) {
    byte[] bytes = value.getBytes(UTF_8);
    whole(bytes.length).room(bytes.length);
    out.put(bytes);
    return this;
  }

  /** Ends a map or array, which is one block of this many entries. */
  AvroOut end(int entries) {
    return entries == 0 ? this : whole(0);
  }

  private void room(int bytes) {
    if (out.remaining() < bytes) {
      out = ByteBuffer.allocate(2 * out.capacity() + bytes).order(out.order()).put(out.flip());
    }
  }

  byte[] finish() {
    return Arrays.copyOf(out.array(), out.position());
  }
}
