package dev.pobga.core.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Numbers and users' words as they appear in messages. */
public final class Text {
  private static final int MAX_QUOTED_CHARS = 80;
  private static final int MAX_LISTED = 8;

  private Text() {}

  /** A number to ten significant digits, with no trailing zeros. */
  public static String number(double value) {
    return number(value, 10);
  }

  /** A number to the given significant digits, with an exponent only at extreme sizes. */
  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    double size = Math.abs(value);
    return size >= 1e16 || size < 1e-7 ? rounded.toString() : rounded.toPlainString();
  }

  /** A user's text in quotes, cut short and safe to print. */
  public static String quote(String text) {
    String start = cut(text, MAX_QUOTED_CHARS);
    return "'" + printable(start.length() < text.length() ? start + "..." : text) + "'";
  }

  /** How many characters a text has. An emoji is one, though Java holds it as two. */
  public static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  /** The start of a text, up to so many characters, and never half of one. */
  public static String cut(String text, int most) {
    return text.length() <= most || length(text) <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(0, most));
  }

  /** The text with control characters spelled out, so that it cannot drive a terminal. */
  public static String printable(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c)) {
        out.append(String.format("\\x%02x", (int) c));
      } else {
        out.append(c);
      }
    }
    return out.toString();
  }

  /** The first few names, quoted, and a count of the rest. */
  public static String list(Collection<String> names) {
    String shown =
        names.stream().limit(MAX_LISTED).map(Text::quote).collect(Collectors.joining(", "));
    int rest = names.size() - MAX_LISTED;
    return rest > 0 ? shown + " and " + rest + " more" : shown;
  }

  /** A sentence that suggests the known name nearest to a wrong one, or lists the known ones. */
  public static String suggest(String wrong, Collection<String> known) {
    String nearest = nearest(wrong, known);
    return nearest == null ? "Known: " + list(known) + "." : "Did you mean " + quote(nearest) + "?";
  }

  /** Suggests the key nearest to a wrong one, if any is near, and lists all that are allowed. */
  public static String allowed(String wrong, Collection<String> keys) {
    String nearest = nearest(wrong, keys);
    return (nearest == null ? "" : "Did you mean " + quote(nearest) + "? ")
        + "Allowed here: "
        + String.join(", ", keys)
        + ".";
  }

  private static @Nullable String nearest(String wrong, Collection<String> known) {
    String typed = wrong.substring(0, Math.min(wrong.length(), MAX_QUOTED_CHARS));
    String nearest = null;
    int best = Math.max(2, typed.length() / 3) + 1;
    for (String name : known) {
      int distance =
          Math.abs(name.length() - typed.length()) >= best
              ? best
              : editDistance(typed.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
      if (distance < best && distance < Math.max(name.length(), typed.length())) {
        best = distance;
        nearest = name;
      }
    }
    return nearest;
  }

  private static int editDistance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
