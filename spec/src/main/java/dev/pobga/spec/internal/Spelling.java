package dev.pobga.spec.internal;

import dev.pobga.core.internal.Text;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells when two names are probably one that was typed twice. */
public final class Spelling {
  private static final Pattern IGNORED = Pattern.compile("[\\s\\p{Z}'\"\\x{2018}-\\x{201f}]|\\.$");

  /** Accents, and marks that join words. One between digits or before a number is part of it. */
  private static final Pattern JOINING =
      Pattern.compile(
          "[\\x{300}-\\x{36f}_]|(?<=[\\p{L}\\p{M}])[\\p{Pd}./]++|(?<=\\d)[\\p{Pd}./]++(?!\\d)");

  private Spelling() {}

  /** What two spellings of one name share, as "Old Town" and "old-town" do. */
  public static String key(String name) {
    String key =
        JOINING.matcher(Normalizer.normalize(loose(name), Normalizer.Form.NFD)).replaceAll("");
    // A final dash may be a grade or a blood group, as in "A-".
    return name.endsWith("-") ? key + "-" : key;
  }

  /** The name without its case, width, spacing, quotes and final stop. */
  static String loose(String name) {
    String plain = Normalizer.normalize(name, Normalizer.Form.NFKC);
    return IGNORED.matcher(plain).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** Warns of the first two names that have the same {@link #key}. */
  public static void warnOfLookalikes(List<String> names, List<String> warnings) {
    Map<String, String> first = new HashMap<>();
    for (String name : names) {
      String earlier = first.putIfAbsent(key(name), name);
      if (earlier != null) {
        warnings.add(
            "%s and %s were read as two items. If they are one, spell them alike."
                .formatted(Text.quote(earlier), Text.quote(name)));
        return;
      }
    }
  }
}
