package dev.pobga.logs.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

/** A temporary file that is removed when it is closed or the process ends. */
public final class TempFile {
  private TempFile() {}

  public static FileChannel create() {
    try {
      return FileChannel.open(
          Files.createTempFile("pobga-log-", ".tmp"),
          StandardOpenOption.READ,
          StandardOpenOption.WRITE,
          StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  public static void append(FileChannel file, ByteBuffer bytes) {
    try {
      while (bytes.hasRemaining()) {
        file.write(bytes);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Appends a stream. Only a failure to read it is an {@link IOException}. */
  static void append(FileChannel file, InputStream in) throws IOException {
    byte[] bytes = new byte[1 << 16];
    for (int count; (count = in.read(bytes)) >= 0; ) {
      append(file, ByteBuffer.wrap(bytes, 0, count));
    }
  }

  public static void close(FileChannel file) {
    try {
      file.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  public static UncheckedIOException failure(IOException cause) {
    return new UncheckedIOException(
        "Cannot use a temporary file in "
            + System.getProperty("java.io.tmpdir")
            + ". Free some space there, or set java.io.tmpdir to another directory.",
        cause);
  }
}
