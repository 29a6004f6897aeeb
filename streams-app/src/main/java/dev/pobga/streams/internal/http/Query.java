package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A request's parameters. One that would have no effect is refused, as it would mislead. */
record Query(Map<String, String> values) {
  /** What scripts add to get past caches. It has no meaning on any route. */
  private static final String IGNORED = "_";

  static Query parse(@Nullable String raw, List<String> known) {
    Map<String, String> values = new HashMap<>();
    for (String pair : Objects.requireNonNullElse(raw, "").split("&", -1)) {
      String[] parts = pair.split("=", 2);
      String name = decode(parts[0]);
      if (pair.isEmpty() || name.equals(IGNORED)) {
        continue;
      }
      if (!known.contains(name)) {
        throw new InvalidInputException(
            "this route has no parameter %s. %s"
                .formatted(
                    Text.quote(name),
                    known.isEmpty() ? "It takes none." : Text.suggest(name, known)));
      }
      String value = parts.length == 1 ? "" : decode(parts[1]);
      if (!value.equals(values.computeIfAbsent(name, first -> value))) {
        throw new InvalidInputException(name + " is given twice. Give it once.");
      }
    }
    return new Query(values);
  }

  private static String decode(String encoded) {
    try {
      return URLDecoder.decode(encoded, UTF_8);
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(
          Text.quote(encoded) + " is not percent-encoded. Write % as %25.", e);
    }
  }

  boolean has(String parameter) {
    return values.containsKey(parameter);
  }

  String text(String parameter) {
    return values.getOrDefault(parameter, "");
  }

  String choice(String parameter, List<String> allowed, String otherwise) {
    String given = text(parameter);
    if (!given.isEmpty() && !allowed.contains(given)) {
      throw new InvalidInputException(
          "%s is %s. Give one of %s."
              .formatted(parameter, Text.quote(given), String.join(", ", allowed)));
    }
    return given.isEmpty() ? otherwise : given;
  }

  boolean flag(String parameter, boolean otherwise) {
    return choice(parameter, List.of("true", "false"), Boolean.toString(otherwise)).equals("true");
  }

  long whole(String parameter, long least, long most, long otherwise) {
    String given = text(parameter);
    if (given.isEmpty()) {
      return otherwise;
    }
    if (given.matches("\\d{1,18}")
        && Long.parseLong(given) >= least
        && Long.parseLong(given) <= most) {
      return Long.parseLong(given);
    }
    throw new InvalidInputException(
        "%s is %s. Give a whole number from %d%s."
            .formatted(
                parameter, Text.quote(given), least, most == Long.MAX_VALUE ? "" : " to " + most));
  }
}
