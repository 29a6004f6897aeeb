package dev.pobga.streams.internal.query;

import io.javalin.http.HttpStatus;

/** Ends a request with a status, and a message that says what to do. */
public final class RequestFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final HttpStatus status;

  public RequestFailure(HttpStatus status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  public static RequestFailure notNow(String why) {
    return new RequestFailure(HttpStatus.SERVICE_UNAVAILABLE, why + " Try again in a few seconds.");
  }

  public HttpStatus status() {
    return status;
  }
}
