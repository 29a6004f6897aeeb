package dev.pobga.streams.internal.http;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.streams.internal.query.RequestFailure;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One request, read within its limits, and its reply. */
record Exchange(Context context) {
  private static final int MAX_KEY_CHARS = 2 * Limits.MAX_NAME_CHARS + 1;

  /** The key in the path. */
  String name() {
    String name = context.pathParam("name");
    if (name.length() > MAX_KEY_CHARS || !name.equals(Text.printable(name))) {
      throw new InvalidInputException(
          "%s is not a learner's name, which has up to %d printable characters."
              .formatted(Text.quote(name), Limits.MAX_NAME_CHARS));
    }
    return name;
  }

  String text(String parameter) {
    return Objects.requireNonNullElse(context.queryParam(parameter), "");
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

  /** The body, which is refused as soon as it is known to be too large. */
  byte[] body(int most, String cure) {
    String encoding = context.header("Content-Encoding");
    if (encoding != null && !encoding.equalsIgnoreCase("identity")) {
      throw new RequestFailure(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE,
          "the body is compressed. Send it without a Content-Encoding.");
    }
    try {
      byte[] body =
          context.req().getContentLengthLong() > most
              ? null
              : context.req().getInputStream().readNBytes(most + 1);
      if (body == null || body.length > most) {
        throw new RequestFailure(
            HttpStatus.CONTENT_TOO_LARGE,
            "the body has more than %,d bytes. %s".formatted(most, cure));
      }
      return body;
    } catch (IOException e) {
      throw new InvalidInputException(
          "the body was cut short, and none of it was used. Send it again.", e);
    }
  }

  void reply(HttpStatus status, Map<String, @Nullable Object> json) {
    reply(status, Records.jsonBytes(json));
  }

  void reply(HttpStatus status, byte[] json) {
    context.status(status).contentType("application/json").result(json);
  }
}
