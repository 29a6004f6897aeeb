package dev.pobga.schemas.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.pobga.core.InvalidInputException;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.function.LongSupplier;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP server that answers in JSON, and that is left alone for as long as it asks. It uses
 * {@link HttpURLConnection}, because the JDK's newer client refuses a host name with an underscore.
 * Redirects are not followed. Thread-safe.
 */
final class Endpoint {
  private static final int TIMEOUT_MS = 5000;
  private static final int MAX_BODY_BYTES = 16 << 20;
  private static final long FIRST_PAUSE_MS = 1000;
  private static final long LONGEST_OWN_PAUSE_MS = 30_000;
  private static final long LONGEST_ASKED_PAUSE_MS = 300_000;

  /** An answer. Its body is empty if it is not a JSON object. */
  record Reply(int status, Fields body) {}

  private final String base;
  private final @Nullable SSLSocketFactory tls;
  private final LongSupplier clock;
  private long nextPauseMs = FIRST_PAUSE_MS;
  private long pausedUntil = Long.MIN_VALUE;
  private String whyPaused = "";

  /** The clock gives milliseconds, and only its differences matter. */
  Endpoint(URI url, @Nullable SSLSocketFactory tls, LongSupplier clock) {
    String authority = url.getRawAuthority();
    base =
        url.getScheme()
            + "://"
            + authority.substring(authority.lastIndexOf('@') + 1)
            + url.getRawPath();
    this.tls = tls;
    this.clock = clock;
  }

  static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /**
   * Posts the body, or gets if there is none.
   *
   * @throws RegistryUnavailable if there is no answer, or the server must not be asked yet
   */
  Reply call(String path, Map<String, String> headers, @Nullable String body) {
    checkNotPaused();
    try {
      HttpURLConnection connection = open(path, headers);
      try {
        return exchange(connection, body);
      } catch (IOException e) {
        connection.disconnect();
        throw e;
      }
    } catch (IOException e) {
      String why =
          e instanceof UnknownHostException
              ? "its name is unknown"
              : requireNonNullElse(e.getMessage(), e.getClass().getSimpleName());
      throw new RegistryUnavailable(base + " does not answer (" + why + ")");
    }
  }

  private HttpURLConnection open(String path, Map<String, String> headers) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) URI.create(base + path).toURL().openConnection();
    if (tls != null && connection instanceof HttpsURLConnection secure) {
      secure.setSSLSocketFactory(tls);
    }
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout(TIMEOUT_MS);
    connection.setReadTimeout(TIMEOUT_MS);
    headers.forEach(connection::setRequestProperty);
    return connection;
  }

  private Reply exchange(HttpURLConnection connection, @Nullable String body) throws IOException {
    if (body != null) {
      connection.setDoOutput(true);
      try (OutputStream out = connection.getOutputStream()) {
        out.write(body.getBytes(UTF_8));
      }
    }
    int status = connection.getResponseCode();
    byte[] bytes;
    try (InputStream in =
        status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
      bytes = in == null ? new byte[0] : read(in);
    }
    Long asked = retryAfterMs(connection);
    if (status == 429 || (status == 503 && asked != null)) {
      throw pause(base + " answers " + status + ", and is asked less often", asked);
    }
    if (status == 200 || status == 404) {
      resetPause();
    }
    try {
      return new Reply(status, Json.read(bytes));
    } catch (InvalidInputException e) {
      return new Reply(status, new Fields(Map.of()));
    }
  }

  /** The connection's own timeout does not cover a body that never ends. */
  private byte[] read(InputStream in) throws IOException {
    long started = clock.getAsLong();
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    byte[] part = new byte[8192];
    for (int length = in.read(part); length >= 0; length = in.read(part)) {
      all.write(part, 0, length);
      if (all.size() > MAX_BODY_BYTES || clock.getAsLong() - started > TIMEOUT_MS) {
        throw new IOException("its answer does not end");
      }
    }
    return all.toByteArray();
  }

  /** The header holds seconds or a date. A date is compared with the server's own clock. */
  private static @Nullable Long retryAfterMs(HttpURLConnection connection) {
    String given = requireNonNullElse(connection.getHeaderField("Retry-After"), "").strip();
    if (given.matches("\\d{1,12}")) {
      return 1000 * Long.parseLong(given);
    }
    long until = connection.getHeaderFieldDate("Retry-After", 0);
    return until == 0
        ? null
        : until - connection.getHeaderFieldDate("Date", System.currentTimeMillis());
  }

  /**
   * Makes calls fail for a while without reaching the server, and returns their failure.
   *
   * @param askedMs for how long; null for twice as long as the last time
   */
  synchronized RegistryUnavailable pause(String why, @Nullable Long askedMs) {
    long ms =
        askedMs == null
            ? nextPauseMs
            : Math.max(FIRST_PAUSE_MS, Math.min(askedMs, LONGEST_ASKED_PAUSE_MS));
    nextPauseMs = Math.min(2 * nextPauseMs, LONGEST_OWN_PAUSE_MS);
    pausedUntil = Math.max(pausedUntil, clock.getAsLong() + ms);
    whyPaused = why;
    return new RegistryUnavailable(why);
  }

  private synchronized void resetPause() {
    nextPauseMs = FIRST_PAUSE_MS;
  }

  private synchronized void checkNotPaused() {
    if (clock.getAsLong() < pausedUntil) {
      throw new RegistryUnavailable(whyPaused);
    }
  }

  /** The URL without its user and password. */
  @Override
  public String toString() {
    return base;
  }
}
