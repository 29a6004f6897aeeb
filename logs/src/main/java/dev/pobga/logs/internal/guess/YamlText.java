package dev.pobga.logs.internal.guess;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes users' words into YAML, so that they stay text. */
final class YamlText {
  private static final int WIDTH = 100;
  private static final Pattern PLAIN =
      Pattern.compile("(?!(?i:y|n|yes|no|on|off|true|false|null)$)\\p{L}[\\p{L}\\d_ .-]*(?<! )");

  /** What YAML takes for a line break or refuses, and what a reader could not see. */
  private static final Pattern INVISIBLE = Pattern.compile("[\\p{C}\\p{Z}&&[^ ]]");

  private YamlText() {}

  /** A value as it follows its key's colon. */
  static String value(String indent, Object value) {
    if (!(value instanceof List<?> list)) {
      return " " + scalar(value);
    }
    List<String> each = list.stream().map(YamlText::scalar).toList();
    String line = " [" + String.join(", ", each) + "]";
    String dash = "\n" + indent + "  - ";
    return line.length() < WIDTH - 10 ? line : dash + String.join(dash, each);
  }

  /** Comment lines that hold the text. */
  static String comment(String indent, String text) {
    StringBuilder out = new StringBuilder(indent + "#");
    int lineStart = 0;
    for (String word : oneLine(text).split(" ", -1)) {
      if (out.length() - lineStart + word.length() >= WIDTH) {
        lineStart = out.append('\n').length();
        out.append(indent).append('#');
      }
      out.append(' ').append(word);
    }
    return out.append('\n').toString();
  }

  static String oneLine(String text) {
    return INVISIBLE.matcher(text).replaceAll(" ");
  }

  private static String scalar(Object value) {
    if (!(value instanceof String text) || PLAIN.matcher(text).matches()) {
      return value.toString();
    }
    String escaped = text.replace("\\", "\\\\").replace("\"", "\\\"");
    return '"' + INVISIBLE.matcher(escaped).replaceAll(c -> escape(c.group().codePointAt(0))) + '"';
  }

  private static String escape(int c) {
    return Matcher.quoteReplacement(c > 0xffff ? "\\U%08x".formatted(c) : "\\u%04x".formatted(c));
  }
}
