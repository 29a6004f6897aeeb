package dev.pobga.streams.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.state.Pages;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * One key's part of the state store. Everything that can change a plan is here, kept by count
 * rather than by time, so a quiet learner never expires.
 *
 * <p>A store key is: the format, the key's length, the key, a kind of entry, and a number.
 */
public final class KeyStateStore implements Pages {
  /** The kinds of entry beside the learner's pages, whose kinds count up from zero. */
  public static final byte SPEC = -1;

  public static final byte PROCESSOR = -2;
  static final byte HELD = -3;
  public static final byte DECISION = -4;
  public static final byte OUTLOOK_COUNT = -5;
  public static final byte SILENCE = -32;
  static final byte CHECKPOINTS = -16;
  static final byte UNDO_LIST = -17;
  static final byte UNDO_COPY = -18;
  public static final byte IMPORT = -19;

  private static final byte FORMAT = 1;

  private final BufferedStore store;
  private final byte[] prefix;

  public KeyStateStore(BufferedStore store, String key) {
    this.store = store;
    byte[] name = key.getBytes(UTF_8);
    prefix =
        ByteBuffer.allocate(3 + name.length)
            .put(FORMAT)
            .putShort((short) name.length)
            .put(name)
            .array();
  }

  public byte @Nullable [] get(byte kind, long number) {
    return store.get(address(kind, number));
  }

  /** Puts an entry where there is none. */
  void add(byte kind, long number, byte[] value) {
    store.add(address(kind, number), value);
  }

  /** Null removes the entry. */
  public void put(byte kind, long number, byte @Nullable [] value) {
    store.put(address(kind, number), value);
  }

  @Override
  public byte @Nullable [] read(Kind kind, long number) {
    return get(kind.code(), number);
  }

  @Override
  public void write(Kind kind, long number, byte[] bytes) {
    put(kind.code(), number, bytes);
  }

  @Override
  public void remove(Kind kind, long number) {
    put(kind.code(), number, null);
  }

  /** Is given a page by its kind's code and its number. */
  public interface PageVisitor {
    void visit(byte kind, long number, byte[] bytes);
  }

  public void forEachPage(PageVisitor visitor) {
    store.forEach(
        address((byte) 0, 0),
        address(Byte.MAX_VALUE, 0),
        (address, page) ->
            visitor.visit(
                address[prefix.length], ByteBuffer.wrap(address).getLong(prefix.length + 1), page));
  }

  /** A copy of the learner's pages. */
  public Pages.InMemory pages() {
    Pages.InMemory copy = new Pages.InMemory();
    forEachPage((kind, number, bytes) -> copy.write(Kind.of(kind), number, bytes));
    return copy;
  }

  /** Removes the learner's pages. */
  public void clearPages() {
    List<Bytes> addresses = new ArrayList<>();
    forEachPage((kind, number, bytes) -> addresses.add(address(kind, number)));
    addresses.forEach(address -> store.put(address, null));
  }

  private Bytes address(byte kind, long number) {
    return Bytes.wrap(
        ByteBuffer.allocate(prefix.length + 9).put(prefix).put(kind).putLong(number).array());
  }
}
