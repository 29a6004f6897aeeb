package dev.pobga.core.internal.state;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The writing half of {@link Transfer}. */
final class Saver implements Transfer {
  /** The version of every stored page. Raise it when any page changes shape. */
  static final byte FORMAT = 1;

  /**
   * Buffers up to this size are kept for the thread's next page, as clearing new ones is costly.
   */
  private static final int MAX_SPARE_BYTES = 1 << 18;

  private static final ThreadLocal<@Nullable ByteBuffer> SPARE = new ThreadLocal<>();

  private ByteBuffer out;
  private final byte version;

  Saver(byte version) {
    this.version = version;
    ByteBuffer spare = SPARE.get();
    // One page may be saved in the middle of another, and must not get the same buffer.
    SPARE.set(null);
    out = spare != null ? spare.clear() : ByteBuffer.allocate(512).order(ByteOrder.LITTLE_ENDIAN);
    out.put(version);
  }

  @Override
  public int version() {
    return version;
  }

  byte[] finish() {
    SPARE.set(out.capacity() <= MAX_SPARE_BYTES ? out : null);
    return Arrays.copyOf(out.array(), out.position());
  }

  @Override
  public long whole(long value) {
    room(Long.BYTES).putLong(value);
    return value;
  }

  @Override
  public double number(double value) {
    room(Double.BYTES).putDouble(value);
    return value;
  }

  @Override
  public byte @Nullable [] bytes(byte @Nullable [] value) {
    if (value == null) {
      room(Integer.BYTES).putInt(-1);
    } else {
      room(Integer.BYTES + value.length).putInt(value.length).put(value);
    }
    return value;
  }

  @Override
  public void numbers(double[] values) {
    room(Double.BYTES * values.length).asDoubleBuffer().put(values);
    out.position(out.position() + Double.BYTES * values.length);
  }

  @Override
  public void byItem(double[] values) {
    numbers(values);
  }

  @Override
  public void byItemPair(double[] matrix, int width) {
    numbers(matrix);
  }

  @Override
  public void section(String tag, Consumer<Transfer> fields) {
    text(tag);
    int start = room(Integer.BYTES).putInt(0).position();
    fields.accept(this);
    out.putInt(start - Integer.BYTES, out.position() - start);
  }

  private ByteBuffer room(int bytes) {
    if (out.remaining() < bytes) {
      out = ByteBuffer.allocate(4 * out.capacity() + bytes).order(out.order()).put(out.flip());
    }
    return out;
  }

  @Override
  public boolean continues(boolean needed) {
    return needed;
  }
}
