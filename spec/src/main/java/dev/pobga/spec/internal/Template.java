package dev.pobga.spec.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.Limits;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A spec with {@code log.learner}, which stands for one learner for each value of that column. */
public final class Template {
  private static final String SEPARATOR = ".";

  /** What starts an escape. Unlike a percent sign, it stays as it is in an address. */
  private static final char ESCAPE = '~';

  private static final String ESCAPED = "~@/\\%";
  private static final Pattern ESCAPES = Pattern.compile(ESCAPE + "([0-9A-F]{2})");
  private static final int DIGEST_BYTES = 12;
  private static final int MAX_OWN_CHARS = 100;

  private final SpecFile file;
  private final String name;

  public Template(SpecFile file) {
    this.file = file;
    name = file.learner();
    if (name.length() > MAX_OWN_CHARS) {
      throw file.root()
          .get("learner")
          .error(
              "with log.learner, this starts every learner's name. Shorten it to %d characters."
                  .formatted(MAX_OWN_CHARS));
    }
  }

  public static boolean isOne(SpecFile spec) {
    return spec.root().get("log").get("learner").isGiven();
  }

  public SpecFile file() {
    return file;
  }

  public String name() {
    return name;
  }

  /** The spec of a value's learner, which is no template. */
  public SpecFile specOf(String value) {
    return file.with("learner", nameOf(value)).with("log.learner", null);
  }

  /** A valid name that no other value has. It depends on no other value, so every log agrees. */
  public String nameOf(String value) {
    StringBuilder out = new StringBuilder(name).append(SEPARATOR);
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (ESCAPED.indexOf(c) >= 0 || Character.isISOControl(c)) {
        out.append(ESCAPE).append(HexFormat.of().withUpperCase().toHexDigits((byte) c));
      } else {
        out.append(c);
      }
    }
    if (out.length() <= Limits.MAX_NAME_CHARS) {
      return out.toString();
    }
    // No escape holds two tildes in a row, so a name that was cut never equals one that was not.
    String end = "~~" + digest(value);
    int cut = Limits.MAX_NAME_CHARS - end.length();
    return out.substring(0, Character.isLowSurrogate(out.charAt(cut)) ? cut - 1 : cut) + end;
  }

  /** The value whose learner has this name; null if there is none, or the name was cut short. */
  public @Nullable String valueOf(String learner) {
    String prefix = name + SEPARATOR;
    if (!learner.startsWith(prefix) || learner.contains("~~")) {
      return null;
    }
    return ESCAPES
        .matcher(learner.substring(prefix.length()))
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    Character.toString(HexFormat.fromHexDigits(escape.group(1)))));
  }

  private static String digest(String value) {
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(value.getBytes(UTF_8));
      return HexFormat.of().formatHex(hash, 0, DIGEST_BYTES);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256.", e);
    }
  }
}
