package dev.pobga.schemas.internal.wire;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.state.Transfer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a history taught each of a new learner's keys. It rides in a header of the spec's record.
 */
public final class InitialStates {
  public static final String HEADER = "pobga.lessons";
  public static final int MAX_BYTES = 12 << 20;

  private InitialStates() {}

  public static byte[] encode(Map<String, byte[]> lessons) {
    byte[] bytes =
        Transfer.save(
            io -> {
              io.count(lessons.size());
              lessons.forEach(
                  (key, lesson) -> {
                    io.text(key);
                    io.bytes(lesson);
                  });
            });
    if (bytes.length > MAX_BYTES) {
      throw new InvalidInputException(
          "what the history taught takes %,d bytes, and the limit is %,d. Use fewer agents or items."
              .formatted(bytes.length, MAX_BYTES));
    }
    return bytes;
  }

  /** No bytes are no lessons. */
  public static Map<String, byte[]> decode(byte @Nullable [] bytes) {
    Map<String, byte[]> lessons = new HashMap<>();
    try {
      Transfer io = bytes == null ? null : Transfer.loader(bytes);
      for (int left = io == null ? 0 : io.count(0); io != null && left > 0; left--) {
        lessons.put(io.text(""), requireNonNull(io.bytes(null)));
      }
    } catch (RuntimeException e) {
      throw new InvalidInputException(
          "the " + HEADER + " header is damaged, or from a newer pobga.", e);
    }
    return lessons;
  }
}
