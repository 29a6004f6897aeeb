package dev.pobga.streams.internal.http;

import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.streams.internal.query.RequestFailure;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One request that its caller may make, and its reply.
 *
 * @param name the key that it is about; empty on a route that names none
 */
record Exchange(Context context, Gate gate, Caller caller, String name, Query query, byte[] body) {
  Exchange withBody(byte[] read) {
    return new Exchange(context, gate, caller, name, query, read);
  }

  /** For a reply that lasts: refuses a caller whose token no longer sees the same learners. */
  void checkCaller() {
    if (!gate.identify(context).prefix().equals(caller.prefix())) {
      throw new RequestFailure(
          HttpStatus.FORBIDDEN, "this token is now for other learners. Connect again.");
    }
  }

  void reply(HttpStatus status, Map<String, @Nullable Object> json) {
    reply(context, status, json);
  }

  void reply(HttpStatus status, byte[] json) {
    context.status(status).contentType("application/json").result(json);
  }

  static void reply(Context context, HttpStatus status, Map<String, @Nullable Object> json) {
    context.status(status).contentType("application/json").result(Records.jsonBytes(json));
  }

  /** The start of a line of the log: the time, who has made this request, and from where. */
  String whenAndWho() {
    return "%s %s from %s"
        .formatted(
            Instant.now().truncatedTo(ChronoUnit.SECONDS),
            caller.name(),
            context.req().getRemoteAddr());
  }
}
