package dev.pobga.schemas.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.Limits;
import java.util.Arrays;

/** The item names that a thread has read lately, so that a map's names are seldom made anew. */
final class NameCache {
  private static final int SLOTS = 1 << 12;
  private static final ThreadLocal<NameCache> OF_THREAD = ThreadLocal.withInitial(NameCache::new);

  private final byte[][] encoded = new byte[SLOTS][];
  private final String[] decoded = new String[SLOTS];

  private NameCache() {}

  static NameCache ofThread() {
    return OF_THREAD.get();
  }

  String read(byte[] bytes, int start, int end) {
    int hash = 0;
    for (int at = start; at < end; at++) {
      hash = 31 * hash + bytes[at];
    }
    int slot = (hash ^ (hash >>> 12)) & (SLOTS - 1);
    byte[] known = encoded[slot];
    if (known != null && Arrays.equals(known, 0, known.length, bytes, start, end)) {
      return decoded[slot];
    }
    String name = new String(bytes, start, end - start, UTF_8);
    if (end - start <= Limits.MAX_NAME_CHARS) {
      encoded[slot] = Arrays.copyOfRange(bytes, start, end);
      decoded[slot] = name;
    }
    return name;
  }
}
