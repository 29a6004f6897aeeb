package dev.pobga.streams.internal.http;

import dev.pobga.schemas.internal.wire.Records;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One request that its caller may make, and its reply.
 *
 * @param name the key that it is about; empty on a route that names none
 */
record Exchange(Context context, Caller caller, String name, Query query, byte[] body) {
  Exchange withBody(byte[] read) {
    return new Exchange(context, caller, name, query, read);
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
}
