package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.streams.internal.query.RequestFailure;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where the API listens, and who may use it.
 *
 * @param host the address to listen on
 * @param port the port, or 0 for any
 * @param token what callers must show, which only loopback may do without
 */
public record Access(String host, int port, @Nullable String token) {
  public static final String LOOPBACK = "127.0.0.1";
  private static final int USUAL_PORT = 8080;

  private static final Pattern LOCAL_NAME =
      Pattern.compile("(?i)(([a-z0-9-]+\\.)*localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");

  public Access {
    if (port < 0 || port > 65_535) {
      throw new InvalidInputException("--port must be 0 to 65535.");
    }
    if (token != null && !token.matches("[!-~]+")) {
      throw new InvalidInputException("--token must be printable ASCII, with no spaces.");
    }
    try {
      if (!InetAddress.getByName(host).isLoopbackAddress() && token == null) {
        throw new InvalidInputException(
            "others could reach --host %s, and change any plan. Give a --token too (or POBGA_TOKEN)."
                .formatted(Text.quote(host)));
      }
    } catch (UnknownHostException e) {
      throw new InvalidInputException(
          "--host %s is not an address of this machine.".formatted(Text.quote(host)), e);
    }
  }

  /** With a port that is free now: the one that is wanted, or else the usual one, or else any. */
  public static Access onFreePort(String host, @Nullable Integer wanted, @Nullable String token) {
    Access access = new Access(host, wanted == null ? USUAL_PORT : wanted, token);
    try (ServerSocket socket = new ServerSocket(access.port(), 1, InetAddress.getByName(host))) {
      return access.at(socket.getLocalPort());
    } catch (IOException e) {
      if (wanted == null) {
        return onFreePort(host, 0, token);
      }
      throw access.cannotListen(e);
    }
  }

  Access at(int other) {
    return new Access(host, other, token);
  }

  InvalidInputException cannotListen(Exception cause) {
    return new InvalidInputException(
        "cannot listen on %s. Give another --port or --host.".formatted(this), cause);
  }

  /** The dashboard's address. */
  public String address() {
    String name = host.matches("0\\.0\\.0\\.0|::") ? LOOPBACK : host;
    return "http://%s:%d/".formatted(name.contains(":") ? "[" + name + "]" : name, port);
  }

  /** Refuses a request that has no right to the deployment's data. */
  void check(Context request) {
    if (token != null) {
      String shown =
          Objects.requireNonNullElse(request.header("Authorization"), "")
              .replaceFirst("(?i)^bearer +", "Bearer ");
      if (!MessageDigest.isEqual(shown.getBytes(UTF_8), ("Bearer " + token).getBytes(UTF_8))) {
        request.header("WWW-Authenticate", "Bearer");
        throw new RequestFailure(
            HttpStatus.UNAUTHORIZED,
            "send the service's --token, as 'Authorization: Bearer TOKEN'.");
      }
      return;
    }
    // A page of any site can make a browser call loopback, directly or under a name of its own.
    String name = Objects.requireNonNullElse(request.header("Host"), LOOPBACK);
    String origin = request.header("Origin");
    if (!LOCAL_NAME.matcher(name).matches()
        || (origin != null && !origin.equalsIgnoreCase("http://" + name))) {
      throw new RequestFailure(
          HttpStatus.FORBIDDEN,
          "without a --token, only requests to localhost are served, and none from another site's"
              + " pages.");
    }
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
