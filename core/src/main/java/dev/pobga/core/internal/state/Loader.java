package dev.pobga.core.internal.state;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The reading half of {@link Transfer}. */
final class Loader implements Transfer {
  private final ByteBuffer in;
  private final int @Nullable [] savedPositions;
  private final int savedItems;
  private final int version;

  /** Refuses bytes of a version after {@code newest}, whose fields it cannot know. */
  Loader(byte[] bytes, int newest, int @Nullable [] savedPositions, int savedItems) {
    this.in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    this.savedPositions = savedPositions;
    this.savedItems = savedItems;
    version = need(1).get();
    if (version < 1 || version > newest) {
      throw new NewerFormat("stored state", version, newest);
    }
  }

  @Override
  public int version() {
    return version;
  }

  @Override
  public long whole(long value) {
    return need(Long.BYTES).getLong();
  }

  @Override
  public double number(double value) {
    return need(Double.BYTES).getDouble();
  }

  @Override
  public byte @Nullable [] bytes(byte @Nullable [] value) {
    int length = need(Integer.BYTES).getInt();
    if (length < 0) {
      return null;
    }
    int start = need(length).position();
    in.position(start + length);
    return Arrays.copyOfRange(in.array(), start, start + length);
  }

  @Override
  public void numbers(double[] values) {
    need((long) Double.BYTES * values.length).asDoubleBuffer().get(values);
    in.position(in.position() + Double.BYTES * values.length);
  }

  @Override
  public void byItem(double[] values) {
    if (savedPositions == null) {
      numbers(values);
      return;
    }
    int width = values.length / savedPositions.length;
    double[] saved = new double[width * savedItems];
    numbers(saved);
    for (int i = 0; i < savedPositions.length; i++) {
      if (savedPositions[i] >= 0) {
        System.arraycopy(saved, width * savedPositions[i], values, width * i, width);
      }
    }
  }

  @Override
  public void byItemPair(double[] matrix, int width) {
    if (savedPositions == null) {
      numbers(matrix);
      return;
    }
    int size = width * savedPositions.length;
    double[][] saved = new double[width * savedItems][size];
    Arrays.stream(saved).forEach(this::byItem);
    for (int row = 0; row < size; row++) {
      int item = savedPositions[row / width];
      if (item >= 0) {
        System.arraycopy(saved[item * width + row % width], 0, matrix, row * size, size);
      }
    }
  }

  @Override
  public void section(String tag, Consumer<Transfer> fields) {
    String savedTag = text(tag);
    int length = need(Integer.BYTES).getInt();
    int end = need(length).position() + length;
    if (savedTag.equals(tag)) {
      int outerEnd = in.limit();
      in.limit(end);
      fields.accept(this);
      in.limit(outerEnd);
    }
    in.position(end);
  }

  @Override
  public boolean continues(boolean needed) {
    return in.hasRemaining();
  }

  @Override
  public int length(int value, long bytesEach) {
    long length = whole(value);
    if (length < 0 || length > in.remaining() / bytesEach) {
      throw new DamagedState(null);
    }
    return (int) length;
  }

  /** The buffer, if it has so many bytes left. */
  private ByteBuffer need(long bytes) {
    if (bytes < 0 || bytes > in.remaining()) {
      throw new DamagedState(null);
    }
    return in;
  }
}
