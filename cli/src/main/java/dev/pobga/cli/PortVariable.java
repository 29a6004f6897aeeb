package dev.pobga.cli;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An environment variable that holds a port. */
final class PortVariable {
  private PortVariable() {}

  /**
   * Its port, or null if it has none. Kubernetes and Docker's links set NAME_PORT to a URL for each
   * service, as POBGA_PORT for one named pobga. That is where others reach the service, and not
   * where it should listen.
   */
  static @Nullable Integer read(String name, Map<String, String> environment) {
    String value = environment.getOrDefault(name, "").strip();
    if (value.isEmpty() || value.matches("(tcp|udp|sctp)://.*")) {
      return null;
    }
    if (!value.matches("\\d{1,5}")) {
      throw new InvalidInputException(
          "%s is %s. Give a port's number, or unset it.".formatted(name, Text.quote(value)));
    }
    return Integer.valueOf(value);
  }
}
