package dev.pobga.logs.internal.read;

import dev.pobga.logs.internal.table.TempFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/** A temporary file of records that each have the same number of 64-bit words. */
final class WordFile implements AutoCloseable {
  private static final int BUFFER_WORDS = 1 << 13;

  private final FileChannel channel = TempFile.create();
  private final int recordWords;
  private final int bufferRecords;
  private final long[] unwritten;
  private final ByteBuffer outgoing;
  private int filled;
  private long size;

  WordFile(int recordWords) {
    this.recordWords = recordWords;
    bufferRecords = Math.max(1, BUFFER_WORDS / recordWords);
    unwritten = new long[bufferRecords * recordWords];
    outgoing = bytesFor(unwritten);
  }

  private static ByteBuffer bytesFor(long[] words) {
    return ByteBuffer.allocate(words.length * Long.BYTES).order(ByteOrder.nativeOrder());
  }

  /** How many records there are. */
  long size() {
    return size;
  }

  void append(long[] words, int at) {
    if (filled == unwritten.length) {
      flush();
    }
    System.arraycopy(words, at, unwritten, filled, recordWords);
    filled += recordWords;
    size++;
  }

  /** Makes all the records readable. */
  void flush() {
    outgoing.clear().asLongBuffer().put(unwritten, 0, filled);
    TempFile.append(channel, outgoing.limit(filled * Long.BYTES));
    filled = 0;
  }

  /** A place before record {@code start}, from which to read up to record {@code end}. */
  Cursor read(long start, long end) {
    return new Cursor(start, end);
  }

  @Override
  public void close() {
    TempFile.close(channel);
  }

  /** A place in a range of the file. Its record lies in {@link #words}, from {@link #at}. */
  final class Cursor {
    final long end;
    final long[] words;
    int at;
    private final ByteBuffer bytes;
    private long next;
    private int limit;

    private Cursor(long start, long end) {
      this.end = end;
      next = start;
      words = new long[(int) Math.min(bufferRecords, end - start) * recordWords];
      bytes = bytesFor(words);
    }

    /** Moves to the next record, and says whether there is one. */
    boolean advance() {
      at += recordWords;
      return at < limit || refill();
    }

    private boolean refill() {
      int records = (int) Math.min(bufferRecords, end - next);
      at = 0;
      limit = records * recordWords;
      bytes.clear().limit(limit * Long.BYTES);
      try {
        while (bytes.hasRemaining()) {
          if (channel.read(bytes, next * recordWords * Long.BYTES + bytes.position()) < 0) {
            throw new EOFException();
          }
        }
      } catch (IOException e) {
        throw TempFile.failure(e);
      }
      bytes.flip().asLongBuffer().get(words, 0, limit);
      next += records;
      return records > 0;
    }
  }
}
