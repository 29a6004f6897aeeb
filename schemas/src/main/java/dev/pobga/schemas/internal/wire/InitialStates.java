package dev.pobga.schemas.internal.wire;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.state.NewerFormat;
import dev.pobga.core.internal.state.Transfer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The initial state of each of a new learner's keys. It is sent in a header of the spec's record.
 */
public final class InitialStates {
  public static final String HEADER = "pobga.initialStates";
  public static final int MAX_BYTES = 12 << 20;

  private InitialStates() {}

  public static byte[] encode(Map<String, byte[]> initialStates) {
    byte[] bytes =
        Transfer.save(
            io -> {
              io.count(initialStates.size());
              initialStates.forEach(
                  (key, initialState) -> {
                    io.text(key);
                    io.bytes(initialState);
                  });
            });
    if (bytes.length > MAX_BYTES) {
      throw new InvalidInputException(
          "the initial state from the history takes %,d bytes, and the limit is %,d. Use fewer agents or items."
              .formatted(bytes.length, MAX_BYTES));
    }
    return bytes;
  }

  /** A record without the header has no initial states. */
  public static Map<String, byte[]> decode(byte @Nullable [] bytes) {
    Map<String, byte[]> initialStates = new HashMap<>();
    if (bytes == null) {
      return initialStates;
    }
    try {
      Transfer io = Transfer.loader(bytes);
      for (int left = io.count(0); left > 0; left--) {
        initialStates.put(io.text(""), requireNonNull(io.bytes(null)));
      }
    } catch (NewerFormat e) {
      throw new InvalidInputException("in the " + HEADER + " header, " + e.getMessage(), e);
    } catch (RuntimeException e) {
      throw new InvalidInputException("the " + HEADER + " header is damaged.", e);
    }
    return initialStates;
  }
}
