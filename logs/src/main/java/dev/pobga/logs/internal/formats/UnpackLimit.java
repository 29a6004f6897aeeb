package dev.pobga.logs.internal.formats;

import dev.pobga.logs.internal.parse.LogErrors;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;

/** Counts what a compressed file unpacks to, and refuses one that grows as no log does. */
public final class UnpackLimit {
  private static final long ALWAYS_ALLOWED_BYTES = 256L << 20;
  private static final int MAX_RATIO = 200;

  private final String file;
  private final long maxBytes;
  private long bytes;

  /** Takes the size on disk of the file, or of the outermost archive that it lies in. */
  public UnpackLimit(String file, long packedBytes) {
    this.file = file;
    maxBytes = Math.max(ALWAYS_ALLOWED_BYTES, MAX_RATIO * packedBytes);
  }

  /** Refuses the file if so many more bytes would be too many. */
  public void expect(long more) {
    if (more > maxBytes - bytes) {
      throw LogErrors.in(
          file,
          String.format(
              Locale.ROOT,
              "it unpacks to more than %d MiB and to more than %d times its size, which is the"
                  + " limit. If it is a real log, unpack it yourself or export it as CSV.",
              ALWAYS_ALLOWED_BYTES >> 20,
              MAX_RATIO));
    }
  }

  public void add(long more) {
    expect(more);
    bytes += more;
  }

  /** The stream, whose bytes are added as they are read. */
  public InputStream counting(InputStream in) {
    return new InputStream() {
      @Override
      public int read() throws IOException {
        int value = in.read();
        add(value < 0 ? 0 : 1);
        return value;
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = in.read(into, offset, length);
        add(Math.max(count, 0));
        return count;
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
  }
}
