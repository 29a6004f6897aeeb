package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The contents of a file of tokens. They are found by their digests, so the time that a look-up
 * takes says nothing of a token. No message quotes the file, as any word of a wrong line may be a
 * token.
 */
record Tokens(Map<String, Caller> byDigest) {
  private static final int SHORTEST = 16;
  private static final String DIGEST = "sha256:";

  /** The token comes last, so that a line that is cut short never allows more than the whole. */
  private static final Pattern LINE =
      Pattern.compile("(\\S+)\\s+(\\S+)\\s+(\\S.*?)??\\*\\s+(\\S+)");

  static Tokens read(Path file) {
    Map<String, Caller> byDigest = new HashMap<>();
    List<String> lines = WatchedFiles.text(file).lines().map(String::strip).toList();
    for (int n = 0; n < lines.size(); n++) {
      try {
        if (!lines.get(n).isEmpty() && !lines.get(n).startsWith("#")) {
          add(lines.get(n), byDigest);
        }
      } catch (InvalidInputException e) {
        throw new InvalidInputException(
            "%s, line %d: %s".formatted(file, n + 1, e.getMessage()), e);
      }
    }
    return new Tokens(byDigest);
  }

  private static void add(String line, Map<String, Caller> byDigest) {
    Matcher words = LINE.matcher(line);
    check(
        words.matches(),
        "write NAME SCOPE PREFIX* TOKEN, as in 'tills send shop-* TOKEN'. A * alone is every"
            + " learner.");
    String name = words.group(1);
    String prefix = Objects.requireNonNullElse(words.group(3), "");
    String token = words.group(4);
    check(
        name.matches("[\\w.@-]{1,64}"), "a token's name has up to 64 letters, digits and _ . @ -.");
    Caller.Scope scope =
        Arrays.stream(Caller.Scope.values())
            .filter(each -> each.word().equals(words.group(2)))
            .findAny()
            .orElseThrow(
                () -> new InvalidInputException("the scope must be read, send or manage."));
    check(
        !prefix.contains("@") && !prefix.contains("*"),
        "give one prefix of learners' names, with no @ and no * but the last.");
    boolean isDigest = token.startsWith(DIGEST);
    check(
        !isDigest || token.matches(DIGEST + "\\p{XDigit}{64}"),
        "a digest has 64 hexadecimal digits.");
    check(
        token.matches("[!-~]+") && token.length() >= SHORTEST,
        "a token has at least "
            + SHORTEST
            + " printable ASCII characters. 'openssl rand -hex 24' makes one.");
    String digest =
        isDigest ? token.substring(DIGEST.length()).toLowerCase(Locale.ROOT) : digest(token);
    check(
        byDigest.put(digest, new Caller("token " + Text.quote(name), scope, prefix)) == null,
        "an earlier line has the same token. Give each line its own.");
  }

  private static void check(boolean valid, String cure) {
    if (!valid) {
      throw new InvalidInputException(cure);
    }
  }

  @Nullable Caller holderOf(String token) {
    return byDigest.get(digest(token));
  }

  private static String digest(String token) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
