package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.streams.internal.query.RequestFailure;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds out who sent a request. */
final class Gate {
  private static final Pattern LOCAL_NAME =
      Pattern.compile("(?i)(([a-z0-9-]+\\.)*localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");

  private final Access access;
  private volatile Tokens tokens = new Tokens(Map.of());

  Gate(Access access) {
    this.access = access;
  }

  /** Puts a file's tokens in place of the earlier ones, and says so. */
  String load(Path file) {
    tokens = Tokens.read(file);
    return "Tokens in force from %s: %d.".formatted(file, tokens.byDigest().size());
  }

  /** Refuses a request that has no right to any of the deployment's data. */
  Caller identify(Context request) {
    if (access.token() == null && access.tokens() == null) {
      checkLocal(request);
      return new Caller("a caller with no token", Caller.Scope.MANAGE, "");
    }
    String[] words = Objects.requireNonNullElse(request.header("Authorization"), "").split(" +", 2);
    Caller caller =
        words.length == 2 && words[0].equalsIgnoreCase("Bearer") ? holderOf(words[1]) : null;
    if (caller == null) {
      request.header("WWW-Authenticate", "Bearer");
      throw new RequestFailure(
          HttpStatus.UNAUTHORIZED,
          "send %s, as 'Authorization: Bearer TOKEN'."
              .formatted(
                  access.tokens() == null
                      ? "the service's --token"
                      : "one of the service's tokens"));
    }
    return caller;
  }

  private @Nullable Caller holderOf(String shown) {
    String token = access.token();
    return token != null && MessageDigest.isEqual(shown.getBytes(UTF_8), token.getBytes(UTF_8))
        ? new Caller("--token", Caller.Scope.MANAGE, "")
        : tokens.holderOf(shown);
  }

  /** A page of any site can make a browser call loopback, directly or under a name of its own. */
  private void checkLocal(Context request) {
    String name = Objects.requireNonNullElse(request.header("Host"), Access.LOOPBACK);
    String origin = request.header("Origin");
    if (!LOCAL_NAME.matcher(name).matches()
        || (origin != null && !origin.equalsIgnoreCase(access.scheme() + "://" + name))) {
      throw new RequestFailure(
          HttpStatus.FORBIDDEN,
          "without a --token, only requests to localhost are served, and none from another site's"
              + " pages.");
    }
  }
}
