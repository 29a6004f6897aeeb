package dev.pobga.spec.internal;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A source's test of which records count. Values are compared as text, except that a number or a
 * boolean equals any other spelling of itself. A code such as {@code 007} is no number.
 */
public final class Where {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(0|[1-9]\\d{0,60})(\\.\\d{1,60})?([eE][-+]?\\d{1,2})?");

  private final List<String> paths;
  private final List<Set<String>> allowed;

  /** Takes the values that each field may have. Empty text stands for a null or missing field. */
  public Where(Map<String, List<String>> where) {
    paths = List.copyOf(where.keySet());
    allowed =
        where.values().stream()
            .map(values -> values.stream().map(Where::canonical).collect(Collectors.toSet()))
            .toList();
  }

  /** The fields that are tested, in the order in which {@link #accepts} takes their values. */
  public List<String> paths() {
    return paths;
  }

  /** Whether a record counts, whose values of {@link #paths} start at this index. */
  public boolean accepts(@Nullable String[] values, int from) {
    for (int i = 0; i < allowed.size(); i++) {
      String value = Objects.requireNonNullElse(values[from + i], "");
      if (!allowed.get(i).contains(value) && !allowed.get(i).contains(canonical(value))) {
        return false;
      }
    }
    return true;
  }

  private static String canonical(String value) {
    String text = value.strip();
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return text.toLowerCase(Locale.ROOT);
    }
    return !text.isEmpty() && text.charAt(0) <= '9' && NUMBER.matcher(text).matches()
        ? new BigDecimal(text).stripTrailingZeros().toPlainString()
        : text;
  }
}
