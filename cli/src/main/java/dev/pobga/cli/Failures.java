package dev.pobga.cli;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.state.NewerFormat;
import java.io.PrintWriter;
import java.util.LinkedHashSet;
import java.util.Set;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RecordTooLargeException;

/** Turns a failure into one line and an exit code. */
final class Failures {
  /** A check ran, and what it checked is wrong. */
  static final class Finding extends RuntimeException {
    private static final long serialVersionUID = 1;

    Finding(String message) {
      super(message);
    }
  }

  private Failures() {}

  static int report(Throwable error, PrintWriter err) {
    if (error instanceof InvalidInputException || error instanceof Finding) {
      err.println("error: " + error.getMessage());
      return error instanceof Finding ? 1 : 2;
    }
    Set<String> messages = new LinkedHashSet<>();
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      if (cause instanceof NewerFormat) {
        err.println("error: " + cause.getMessage());
        return 2;
      }
      if (cause instanceof RecordTooLargeException) {
        err.println(
            "error: "
                + Text.printable(String.valueOf(cause.getMessage()))
                + " Raise max.message.bytes on pobga's topics, the changelogs included.");
        return 1;
      }
      if (cause instanceof ConfigException
          || cause instanceof AuthenticationException
          || cause instanceof AuthorizationException) {
        err.println(
            "error: " + cause.getMessage() + " (check --bootstrap-servers and --command-config)");
        return 2;
      }
      String message = cause.getMessage() == null ? cause.toString() : cause.getMessage();
      messages.add(message.lines().findFirst().orElse(""));
    }
    String causes = Text.printable(String.join(": ", messages));
    if (causes.contains("Failed to create new KafkaAdminClient")) {
      // Nothing but its settings, such as a trust store, can stop a client from being made.
      err.println("error: " + causes + " (check --bootstrap-servers and --command-config)");
      return 2;
    }
    err.println("error: " + causes);
    if (!(error instanceof KafkaException) || error.getCause() != null) {
      err.println("Run with --verbose for details.");
    }
    return 1;
  }

  static int outOfMemory(PrintWriter err) {
    long megabytes = Runtime.getRuntime().maxMemory() >> 20;
    err.println(
        "error: pobga ran out of memory, with a heap of %d MB. Give it more, as in JAVA_OPTS=-Xmx%dm."
            .formatted(megabytes, Math.max(512, 2 * megabytes)));
    return 1;
  }
}
