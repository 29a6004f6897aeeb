package dev.pobga.schemas.internal.registry;

import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Bearer tokens from OAuth's client credentials grant. Kafka's own retriever is not used, since it
 * needs each URL to be allowed by a system property. Thread-safe.
 */
final class OAuthTokens {
  /** A token is used for at most this share of its life. */
  private static final double USED_SHARE = 0.8;

  private final Endpoint issuer;
  private final Map<String, String> headers;
  private final String form;
  private final long bufferMs;
  private final LongSupplier clock;
  private @Nullable String token;
  private long renewAt;

  /** A token is renewed {@code bufferMs} before it expires, if it lives longer than that. */
  OAuthTokens(
      Endpoint issuer,
      String authorization,
      @Nullable String scope,
      long bufferMs,
      LongSupplier clock) {
    this.issuer = issuer;
    headers =
        Map.of(
            "Authorization",
            authorization,
            "Accept",
            "application/json",
            "Content-Type",
            "application/x-www-form-urlencoded");
    form =
        "grant_type=client_credentials" + (scope == null ? "" : "&scope=" + Endpoint.encode(scope));
    this.bufferMs = bufferMs;
    this.clock = clock;
  }

  /** A token that has not expired. Throws {@link RegistryUnavailable} if none can be had now. */
  synchronized String get() {
    long now = clock.getAsLong();
    if (token != null && now < renewAt) {
      return token;
    }
    Endpoint.Reply reply = issuer.call("", headers, form);
    Map<String, ?> body = reply.body().map();
    if (reply.status() != 200
        || !(body.get("access_token") instanceof String given)
        || !given.matches("[!-~]+")) {
      // The body is not quoted, since it may repeat the credentials.
      throw issuer.pause(
          issuer
              + " answers "
              + reply.status()
              + " and gives no token"
              + (reply.status() < 500 ? "; check the bearer.auth settings" : ""),
          null);
    }
    String seconds = String.valueOf(body.get("expires_in"));
    renewAt =
        seconds.matches("\\d{1,12}")
            ? now + usedMs(1000 * Long.parseLong(seconds))
            : Long.MAX_VALUE;
    token = given;
    return given;
  }

  private long usedMs(long lifeMs) {
    long most = (long) (USED_SHARE * lifeMs);
    return lifeMs > bufferMs ? Math.min(most, lifeMs - bufferMs) : most;
  }

  /** Drops a token that the registry has refused. */
  synchronized void forget() {
    token = null;
  }
}
