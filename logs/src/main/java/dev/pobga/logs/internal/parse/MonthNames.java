package dev.pobga.logs.internal.parse;

import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The names of the months, in languages that do not contradict each other. */
final class MonthNames {
  private MonthNames() {}

  /** The month from 1, or 0 if there is none of this name. */
  static int number(String name) {
    for (Month month : Month.values()) {
      if (month.name().regionMatches(true, 0, name, 0, name.length())) {
        return month.getValue();
      }
    }
    return Foreign.NUMBERS.getOrDefault(name.toLowerCase(Locale.ROOT), 0);
  }

  /** Loaded only when a name is not English. */
  private static final class Foreign {
    static final Map<String, Integer> NUMBERS = new HashMap<>(Map.of("mrz", 3, "mär", 3));

    static {
      for (String language : List.of("de", "fr", "es", "it", "pt", "nl", "sv", "pl", "ru")) {
        for (Month month : Month.values()) {
          for (TextStyle style :
              List.of(TextStyle.FULL, TextStyle.FULL_STANDALONE, TextStyle.SHORT)) {
            String name = month.getDisplayName(style, Locale.forLanguageTag(language));
            NUMBERS.put(name.replace(".", "").toLowerCase(Locale.ROOT), month.getValue());
          }
        }
      }
    }
  }
}
