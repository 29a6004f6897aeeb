package dev.pobga.streams.internal.http;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where the API listens, and who may use it.
 *
 * @param host the address to listen on
 * @param port the port, or 0 for any
 * @param token a token that allows everything
 * @param tokens a file of tokens with scopes. Only loopback may do without both
 * @param tls the server's certificate, or null for plain HTTP
 */
public record Access(
    String host, int port, @Nullable String token, @Nullable Path tokens, @Nullable TlsFiles tls) {
  public static final String LOOPBACK = "127.0.0.1";
  public static final int USUAL_PORT = 8080;

  public Access(String host, int port, @Nullable String token) {
    this(host, port, token, null, null);
  }

  public Access {
    if (port < 0 || port > 65_535) {
      throw new InvalidInputException("--port must be 0 to 65535.");
    }
    if (token != null && !token.matches("[!-~]+")) {
      throw new InvalidInputException("--token must be printable ASCII, with no spaces.");
    }
    try {
      if (!InetAddress.getByName(host).isLoopbackAddress() && token == null && tokens == null) {
        throw new InvalidInputException(
            "others could reach --host %s, and change any plan. Give a --token too (or POBGA_TOKEN), or --tokens."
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

  public Access at(int other) {
    return new Access(host, other, token, tokens, tls);
  }

  String scheme() {
    return tls == null ? "http" : "https";
  }

  InvalidInputException cannotListen(Exception cause) {
    return new InvalidInputException(
        "cannot listen on %s. Give another --port or --host.".formatted(this), cause);
  }

  /** The dashboard's address. */
  public String address() {
    String name = host.matches("0\\.0\\.0\\.0|::") ? LOOPBACK : host;
    return "%s://%s:%d/".formatted(scheme(), name.contains(":") ? "[" + name + "]" : name, port);
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
