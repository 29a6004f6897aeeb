package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Text;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A spec that is being guessed, with the reason for each value. Keys are dotted paths. */
public final class SpecDraft {
  private static final List<String> SECTIONS =
      List.of(
          "learner",
          "items",
          "set",
          "reward",
          "feedback",
          "reports",
          "algorithm",
          "forecast",
          "log",
          "source");

  /** The keys that a user may decline, by giving none. */
  private static final Set<String> OPTIONAL =
      Set.of(
          "log.time",
          "log.value",
          "log.period",
          "log.planned",
          "log.reported",
          "log.total",
          "log.features");

  private final Set<String> declined = new HashSet<>();
  private final Map<String, Object> values = new LinkedHashMap<>();
  private final Map<String, String> reasons = new LinkedHashMap<>();
  private final List<String> notes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<String> choices = new ArrayList<>();
  private List<String> firstRounds = List.of();

  SpecDraft(Map<String, Object> given) {
    given.forEach(
        (key, value) -> {
          if (OPTIONAL.contains(key) && (value.equals("none") || value.equals(List.of("none")))) {
            declined.add(key);
          } else {
            values.put(key, value);
          }
        });
  }

  /** Sets a key, unless the user or an earlier guess has. */
  void guess(String key, Object value, String reason) {
    if (!declined.contains(key) && values.putIfAbsent(key, value) == null) {
      reasons.put(key, reason);
    }
  }

  void replace(String key, Object value) {
    values.replace(key, value);
  }

  void remove(String key) {
    values.remove(key);
    reasons.remove(key);
  }

  boolean isGuessed(String key) {
    return reasons.containsKey(key);
  }

  boolean isDeclined(String key) {
    return declined.contains(key);
  }

  boolean has(String key) {
    return values.containsKey(key);
  }

  @Nullable Object get(String key) {
    return values.get(key);
  }

  void note(String sentence) {
    notes.add(sentence);
  }

  void summarise(String sentence) {
    notes.add(0, sentence);
  }

  void warn(String sentence) {
    warnings.add(sentence);
  }

  /** Tells of a choice among several: as a warning if it is in doubt. */
  void tell(boolean doubtful, String sentence) {
    if (doubtful) {
      warn(sentence);
    } else {
      note(sentence);
      choices.add(YamlText.oneLine(sentence));
    }
  }

  void show(List<String> rounds) {
    firstRounds = rounds;
  }

  /** The choices that the user should check. The {@link #remarks} hold these too. */
  public List<String> choices() {
    return List.copyOf(choices);
  }

  /** The lines of a table of the first rounds, as the spec reads them. */
  public List<String> firstRounds() {
    return firstRounds;
  }

  /** What needs the user's attention. The YAML holds these too. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** What the YAML's comments say, but for the warnings. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>(notes);
    reasons.forEach((key, reason) -> remarks.add(key + ": " + reason));
    return remarks.stream().map(YamlText::oneLine).toList();
  }

  public String toJson() {
    return Json.write(tree());
  }

  public String toYaml() {
    StringBuilder out = new StringBuilder();
    notes.forEach(note -> out.append(YamlText.comment("", note)));
    warnings.forEach(warning -> out.append(YamlText.comment("", "Warning: " + warning)));
    out.append('\n');
    tree()
        .forEach(
            (section, content) -> {
              if (content instanceof Map<?, ?> keys && !keys.isEmpty()) {
                out.append(section).append(":\n");
                keys.forEach(
                    (key, value) -> out.append(entry("  ", section + "." + key, key, value)));
              } else {
                out.append(entry("", section, section, content));
              }
            });
    return out.toString();
  }

  /** The log section so far, as far as opening the table needs it. */
  LogOptions options() {
    Map<String, Object> log = keysOf("log");
    // These are valid only once the feedback is known.
    log.remove("spent");
    log.remove("planned");
    log.remove("total");
    log.remove("features");
    return SpecFile.parse("the guessed spec", Json.write(Map.of("log", log))).log();
  }

  SpecFile spec() {
    return SpecFile.parse("the guessed spec", toJson());
  }

  /** The columns chosen so far, for a message. */
  String columns() {
    return GuessContext.KEYS.stream()
        .filter(key -> has("log." + key))
        .map(key -> key + " " + Text.quote(String.valueOf(get("log." + key))))
        .collect(Collectors.joining(", "));
  }

  private String entry(String indent, String path, Object key, Object value) {
    String reason = reasons.get(path);
    return (reason == null ? "" : YamlText.comment(indent, reason))
        + (indent + key + ":" + YamlText.value(indent, value) + "\n");
  }

  private Map<String, Object> tree() {
    Map<String, Object> tree = new LinkedHashMap<>();
    for (String section : SECTIONS) {
      Map<String, Object> keys = keysOf(section);
      if (has(section) || !keys.isEmpty()) {
        tree.put(section, values.getOrDefault(section, keys));
      }
    }
    return tree;
  }

  private Map<String, Object> keysOf(String section) {
    Map<String, Object> keys = new LinkedHashMap<>();
    values.forEach(
        (path, value) -> {
          if (path.startsWith(section + ".")) {
            keys.put(path.substring(section.length() + 1), value);
          }
        });
    return keys;
  }
}
