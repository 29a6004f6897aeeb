package dev.pobga.replay.internal.sweep;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.spec.internal.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The settings that a sweep tries: every combination of its keys' values. */
public final class Grid {
  public static final int MAX_POINTS = 200;

  static final String OPTION = "--sweep";

  private static final Pattern KEY = Pattern.compile("[^.]+(\\.[^.]+){0,11}");

  private final List<String> keys = new ArrayList<>();
  private List<List<Setting>> points = List.of(List.of());

  /** Reads options of the form {@code KEY=A,B,C}. The last key varies fastest. */
  public Grid(List<String> options) {
    for (String option : options) {
      String[] halves = option.split("=", 2);
      String key = halves[0].strip();
      List<String> values = halves.length < 2 ? List.of("") : split(halves[1]);
      if (!KEY.matcher(key).matches() || values.contains("")) {
        throw mistake(option, "give a key and its values, as in algorithm.block=1,10,100.");
      }
      if (keys.stream().anyMatch(other -> within(key, other) || within(other, key))) {
        throw mistake(option, "this key is already swept. Give all its values in one --sweep.");
      }
      if (Set.copyOf(values).size() < values.size()) {
        throw mistake(
            option, "a value is given twice. Commas part values, so write 1000 for 1,000.");
      }
      if ((long) points.size() * values.size() > MAX_POINTS) {
        throw mistake(
            option, "a sweep may try %d combinations. Give fewer values.".formatted(MAX_POINTS));
      }
      keys.add(key);
      points =
          points.stream()
              .flatMap(point -> values.stream().map(value -> with(point, new Setting(key, value))))
              .toList();
    }
  }

  public boolean isEmpty() {
    return keys.isEmpty();
  }

  List<String> keys() {
    return List.copyOf(keys);
  }

  List<List<Setting>> points() {
    return points;
  }

  /** Whether a key is the given one, or lies under it. */
  static boolean within(String key, String section) {
    return key.equals(section) || key.startsWith(section + ".");
  }

  /** Settings as they would be typed, safe to print. */
  public static String label(List<Setting> settings) {
    return Text.printable(
        settings.stream().map(Setting::toString).collect(Collectors.joining(", ")));
  }

  private static List<Setting> with(List<Setting> point, Setting more) {
    return Stream.concat(point.stream(), Stream.of(more)).toList();
  }

  /** Splits at commas outside brackets. */
  private static List<String> split(String text) {
    List<String> values = new ArrayList<>();
    int depth = 0;
    int from = 0;
    for (int i = 0; i <= text.length(); i++) {
      if (i == text.length() || (depth <= 0 && text.charAt(i) == ',')) {
        values.add(text.substring(from, i).strip());
        from = i + 1;
      } else {
        char c = text.charAt(i);
        depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
      }
    }
    return values;
  }

  private static InvalidInputException mistake(String option, String problem) {
    return new InvalidInputException(OPTION + " " + Text.quote(option) + ": " + problem);
  }
}
