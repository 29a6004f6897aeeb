package dev.pobga.spec.internal;

import dev.pobga.core.InvalidInputException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the characters that a word processor, a web page or a chat adds to a pasted spec. */
final class PastedText {
  private static final String CURLY = "[\\x{2018}\\x{2019}\\x{201a}\\x{201c}\\x{201d}\\x{201e}]";
  private static final String INVISIBLE =
      "[\\x{00a0}\\x{2000}-\\x{200b}\\x{202f}\\x{2060}\\x{3000}\\x{feff}]";
  private static final String QUOTES = "curly quotes do not quote. Type straight ones.";
  private static final String SPACES = "there is a no-break or invisible space. Type a plain one.";

  private static final Pattern FENCE = Pattern.compile("(?m)^```\\w*+ *+$");
  private static final Pattern OPENING_QUOTE = Pattern.compile("^(?!\\x{2019})" + CURLY);
  private static final Pattern INVISIBLE_AT_EDGE =
      Pattern.compile("(^|:)" + INVISIBLE + "|" + INVISIBLE + "$");

  /** Marks that stop a parser, whose own message would not show them. */
  private static final List<Map.Entry<Pattern, String>> CAUSES =
      List.of(
          Map.entry(Pattern.compile("^ *+\\t"), "a tab cannot indent YAML. Use spaces."),
          Map.entry(
              Pattern.compile("^\\s*+(//|/\\*)"), "a comment starts with #. Change or remove it."),
          Map.entry(Pattern.compile("(^|[-:,\\[{]) *+" + INVISIBLE), SPACES),
          Map.entry(Pattern.compile("(^|[-:,\\[{]) *+" + CURLY), QUOTES));

  private PastedText() {}

  /** The text without Markdown's code fences, on the same lines. */
  static String unfenced(String text) {
    return FENCE.matcher(text).replaceAll("");
  }

  /** What is wrong with a value that is not in quotes, if anything. */
  static @Nullable String problemOf(String unquoted) {
    if (OPENING_QUOTE.matcher(unquoted).find()) {
      return QUOTES;
    }
    return INVISIBLE_AT_EDGE.matcher(unquoted).find() ? SPACES : null;
  }

  /** The likely cause of a syntax error on this line, which may lie a little above it. */
  static Optional<InvalidInputException> cause(String source, String text, int line) {
    List<String> lines = text.lines().limit(line).toList();
    boolean json = text.stripLeading().startsWith("{");
    for (int i = Math.max(0, line - 3); i < lines.size(); i++) {
      for (Map.Entry<Pattern, String> cause : CAUSES.subList(json ? 1 : 0, CAUSES.size())) {
        if (!lines.get(i).startsWith("#") && cause.getKey().matcher(lines.get(i)).find()) {
          return Optional.of(Node.error(source, i + 1, cause.getValue()));
        }
      }
    }
    return Optional.empty();
  }
}
