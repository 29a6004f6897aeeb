package dev.pobga.logs.internal.table;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.LogErrors;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * A log's bytes, unzipped, which can be read many times. A pipe is first copied to a temporary
 * file. The length is fixed on opening, so every pass over a growing file sees the same rows.
 */
public final class LogBytes implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final String name;
  private final FileChannel channel;
  private final long size;

  private LogBytes(String name, FileChannel channel, long size) {
    this.name = name;
    this.channel = channel;
    this.size = size;
  }

  public static LogBytes of(Path file) {
    String name = file.toString();
    if (Files.isDirectory(file)) {
      throw LogErrors.in(name, "this is a directory. Name a CSV file in it.");
    }
    try {
      if (Files.isRegularFile(file)) {
        long size = Files.size(file);
        return new LogBytes(name, FileChannel.open(file), size);
      }
      try (InputStream in = Files.newInputStream(file)) {
        return of(in, name);
      }
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  public static LogBytes of(InputStream in, String name) {
    FileChannel copy = TempFile.create();
    try {
      byte[] bytes = in.readNBytes(BUFFER_BYTES);
      boolean zipped = isGzip(bytes);
      if (!zipped) {
        Encoding.refuseBinary(name, bytes);
      }
      long unbroken = 0;
      for (; bytes.length > 0; bytes = in.readNBytes(BUFFER_BYTES)) {
        // An endless line would otherwise fill the disk. A character has at most four bytes.
        unbroken = zipped || hasLineEnd(bytes) ? 0 : unbroken + bytes.length;
        if (unbroken > 4L * Dialect.MAX_ROW_CHARS) {
          throw LogErrors.in(name, Dialect.TOO_LONG);
        }
        TempFile.append(copy, ByteBuffer.wrap(bytes));
      }
      return new LogBytes(name, copy, copy.size());
    } catch (IOException e) {
      TempFile.close(copy);
      throw unreadable(name, e);
    } catch (RuntimeException e) {
      TempFile.close(copy);
      throw e;
    }
  }

  public String name() {
    return name;
  }

  /** A new stream from the first byte. */
  InputStream stream() throws IOException {
    boolean zipped = isGzip(new Bytes().readNBytes(2));
    return zipped ? new GZIPInputStream(new Bytes(), BUFFER_BYTES) : new Bytes();
  }

  static InvalidInputException unreadable(String name, IOException e) {
    String message;
    if (e instanceof NoSuchFileException) {
      message = "there is no such file. Check the path.";
    } else if (e instanceof AccessDeniedException) {
      message = "you may not read this file. Check its permissions.";
    } else if (e instanceof ZipException || e instanceof EOFException) {
      message = "the gzip data is damaged or cut short. Copy or compress the log again.";
    } else {
      message = "cannot read it (" + Text.printable(String.valueOf(e.getMessage())) + ").";
    }
    return new InvalidInputException(Text.printable(name) + ": " + message, e);
  }

  @Override
  public void close() {
    TempFile.close(channel);
  }

  private static boolean hasLineEnd(byte[] bytes) {
    for (byte b : bytes) {
      if (b == '\n' || b == '\r') {
        return true;
      }
    }
    return false;
  }

  private static boolean isGzip(byte[] head) {
    return head.length >= 2 && head[0] == 0x1f && head[1] == (byte) 0x8b;
  }

  private final class Bytes extends InputStream {
    private long position;

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (length == 0) {
        return 0;
      }
      if (position >= size) {
        return -1;
      }
      int count =
          channel.read(ByteBuffer.wrap(into, offset, Math.min(length, available())), position);
      position += Math.max(count, 0);
      return count;
    }

    /** Gzip looks for a further member only where this is positive. */
    @Override
    public int available() {
      return (int) Math.min(size - position, Integer.MAX_VALUE);
    }
  }
}
