package dev.pobga.logs.internal.records;

import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.logs.internal.table.LogBytes;
import java.io.IOException;
import java.io.InputStream;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/**
 * Checks the lengths that an Avro container file claims. Avro's reader allocates whatever is
 * claimed, and takes a file that is cut short for one that has ended.
 */
final class AvroBlocks {
  private static final int MAX_BYTES = 64 << 20;
  private static final int SYNC_BYTES = 16;

  private AvroBlocks() {}

  static void check(InputStream file, String name) throws IOException {
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(file, null);
    byte[] buffer = new byte[1 << 16];
    in.readFixed(buffer, 0, LogBytes.AVRO.length());
    try {
      for (long entries = in.readMapStart(); entries != 0; entries = in.mapNext()) {
        for (long k = 0; k < entries; k++) {
          pass(in, buffer, name);
          pass(in, buffer, name);
        }
      }
    } catch (UnsupportedOperationException e) {
      throw new IOException("its header claims too many entries", e);
    }
    in.readFixed(buffer, 0, SYNC_BYTES);
    while (!in.isEnd()) {
      if (in.readLong() < 0) {
        throw new IOException("a block has a negative count");
      }
      pass(in, buffer, name);
      in.readFixed(buffer, 0, SYNC_BYTES);
    }
  }

  /** Reads past a length and so many bytes. */
  private static void pass(BinaryDecoder in, byte[] buffer, String name) throws IOException {
    long length = in.readLong();
    if (length < 0) {
      throw new IOException("a length is negative");
    }
    for (long left = length; left > 0; left -= buffer.length) {
      in.readFixed(buffer, 0, (int) Math.min(left, buffer.length));
    }
    if (length > MAX_BYTES) {
      throw LogErrors.in(name, "an Avro block may have at most 64 MiB. Write smaller blocks.");
    }
  }
}
