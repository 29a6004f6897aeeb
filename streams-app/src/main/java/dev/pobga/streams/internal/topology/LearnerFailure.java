package dev.pobga.streams.internal.topology;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.state.NewerFormat;
import java.util.Arrays;
import org.apache.kafka.common.KafkaException;

/** Something unexpected that came of one learner's work, and need not stop any other. */
final class LearnerFailure extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int MAX_CHARS = 500;

  private LearnerFailure(String reason, Throwable cause) {
    super(reason, cause);
  }

  /** Wraps what was thrown, or throws it again if it concerns the whole instance. */
  static LearnerFailure of(Throwable thrown) {
    if (thrown instanceof LearnerFailure failure) {
      return failure;
    }
    if (thrown instanceof OutOfMemoryError error) {
      throw error;
    }
    if (thrown instanceof KafkaException || thrown instanceof NewerFormat) {
      throw (RuntimeException) thrown;
    }
    String reason =
        thrown instanceof InvalidInputException
            ? String.valueOf(thrown.getMessage())
            : thrown
                + Arrays.stream(thrown.getStackTrace())
                    .filter(frame -> frame.getModuleName() == null)
                    .findFirst()
                    .map(frame -> " at " + frame)
                    .orElse("");
    return new LearnerFailure(
        Text.printable(reason.substring(0, Math.min(reason.length(), MAX_CHARS))), thrown);
  }

  String reason() {
    return requireNonNull(getMessage());
  }
}
