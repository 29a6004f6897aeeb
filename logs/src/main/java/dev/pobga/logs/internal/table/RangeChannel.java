package dev.pobga.logs.internal.table;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A range of a file, read as if it were the whole file. */
final class RangeChannel implements SeekableByteChannel {
  private final FileChannel file;
  private final long start;
  private final long size;
  private final Closeable onClose;
  private long position;

  RangeChannel(FileChannel file, long start, long end, Closeable onClose) {
    this.file = file;
    this.start = start;
    this.size = end - start;
    this.onClose = onClose;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    if (position < 0 || position >= size) {
      return -1;
    }
    int length = (int) Math.min(into.remaining(), size - position);
    int count = file.read(into.slice(into.position(), length), start + position);
    into.position(into.position() + Math.max(count, 0));
    position += Math.max(count, 0);
    return count;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SeekableByteChannel position(long next) {
    position = next;
    return this;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public int write(ByteBuffer from) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long length) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return file.isOpen();
  }

  @Override
  public void close() throws IOException {
    onClose.close();
  }
}
