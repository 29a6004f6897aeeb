package dev.pobga.schemas.internal.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pobga.core.InvalidInputException;
import dev.pobga.spec.internal.json.Json;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads the quoted strings of {@link PlainJson}. A thread keeps the names that it has read lately,
 * each with the one that followed it. Senders seldom change their order, so most names cost one
 * comparison.
 */
final class JsonStrings {
  private static final int SLOTS = 1 << 12;
  private static final int MAX_BYTES = 2 << 10;
  private static final ThreadLocal<JsonStrings> OF_THREAD =
      ThreadLocal.withInitial(JsonStrings::new);

  /** Each name as it was written, with its quotes. */
  private final byte[][] written = new byte[SLOTS][];

  private final String[] decoded = new String[SLOTS];
  private final int[] follower = new int[SLOTS];
  private int last;

  // What is known of the latest string.
  private int length;
  private int hash;
  private boolean isPlain;

  private JsonStrings() {}

  static JsonStrings ofThread() {
    return OF_THREAD.get();
  }

  /** How many bytes the latest string took, with its quotes. */
  int length() {
    return length;
  }

  /** The field name whose opening quote is here; null if there is none that can be read. */
  @Nullable String name(byte[] bytes, int start) {
    int slot = follower[last];
    if (!holds(slot, bytes, start)) {
      return unexpectedName(bytes, start);
    }
    last = slot;
    length = written[slot].length;
    return decoded[slot];
  }

  private boolean holds(int slot, byte[] bytes, int start) {
    byte[] known = written[slot];
    return known != null
        && known.length <= bytes.length - start
        && Arrays.equals(known, 0, known.length, bytes, start, start + known.length);
  }

  private @Nullable String unexpectedName(byte[] bytes, int start) {
    if (!scan(bytes, start)) {
      return null;
    }
    int slot = (hash ^ (hash >>> 12)) & (SLOTS - 1);
    if (!holds(slot, bytes, start)) {
      String name = decode(bytes, start, true);
      if (name == null) {
        return null;
      }
      written[slot] = Arrays.copyOfRange(bytes, start, start + length);
      decoded[slot] = name;
    }
    follower[last] = slot;
    last = slot;
    return decoded[slot];
  }

  /** The same for a value, which is not kept. */
  @Nullable String text(byte[] bytes, int start) {
    return scan(bytes, start) ? decode(bytes, start, false) : null;
  }

  /** Finds the closing quote; false if it is not near. */
  private boolean scan(byte[] bytes, int start) {
    length = 0;
    hash = 0;
    isPlain = true;
    int end = Math.min(bytes.length, start + MAX_BYTES);
    if (start >= end || bytes[start] != '"') {
      return false;
    }
    for (int at = start + 1; at < end; at += bytes[at] == '\\' ? 2 : 1) {
      if (bytes[at] == '"') {
        length = at + 1 - start;
        return true;
      }
      hash = 31 * hash + bytes[at];
      isPlain &= bytes[at] >= ' ' && bytes[at] != '\\';
    }
    return false;
  }

  /** Escapes and all beyond ASCII are left to the general parser, in an object of one field. */
  private @Nullable String decode(byte[] bytes, int start, boolean isName) {
    if (isPlain) {
      return new String(bytes, start + 1, length - 2, ISO_8859_1);
    }
    byte[] before = (isName ? "{" : "{\"\":").getBytes(ISO_8859_1);
    byte[] after = (isName ? ":0}" : "}").getBytes(ISO_8859_1);
    ByteBuffer object = ByteBuffer.allocate(before.length + length + after.length);
    try {
      var field =
          Json.read(object.put(before).put(bytes, start, length).put(after).array())
              .map()
              .entrySet()
              .iterator()
              .next();
      return isName ? field.getKey() : (String) field.getValue();
    } catch (InvalidInputException e) {
      return null;
    }
  }
}
