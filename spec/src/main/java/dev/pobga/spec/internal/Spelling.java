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

  private Spelling() {}

  /** The name without its case, width, spacing, quotes and final stop. */
  static String loose(String name) {
    String plain = Normalizer.normalize(name, Normalizer.Form.NFKC);
    return IGNORED.matcher(plain).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** Warns of the first two names that differ only in those. */
  public static void warnOfLookalikes(List<String> names, List<String> warnings) {
    Map<String, String> first = new HashMap<>();
    for (String name : names) {
      String earlier = first.putIfAbsent(loose(name), name);
      if (earlier != null) {
        warnings.add(
            "%s and %s were read as two items. If they are one, spell them alike."
                .formatted(Text.quote(earlier), Text.quote(name)));
        return;
      }
    }
  }
}
