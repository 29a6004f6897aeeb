package dev.pobga.logs.internal.records;

import dev.pobga.logs.internal.table.JoinedTime;
import dev.pobga.spec.internal.LogOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A field that a {@code log} section names.
 *
 * @param key the key that names it, for messages
 * @param role what it is for, which is the same in every source
 */
public record LogField(String key, String role, String path, Kind kind) {
  /** What a field holds. */
  public enum Kind {
    TIME,
    NAME,
    /** A number that is summed. */
    AMOUNT,
    /** A number of an outlook. */
    KNOWN_AHEAD,
    OTHER
  }

  /** Every field that the options name, and for a wide log that names none, the spec's items. */
  public static List<LogField> of(LogOptions log, @Nullable List<String> items) {
    List<LogField> fields = new ArrayList<>();
    List<String> time =
        log.time() == null
            ? List.of()
            : List.of(log.time().split(Pattern.quote(JoinedTime.PLUS), -1));
    add(fields, "time", time, time.size() == 1 ? Kind.TIME : Kind.NAME);
    add(fields, "round", one(log.round()), Kind.NAME);
    add(fields, "learner", one(log.learner()), Kind.NAME);
    add(fields, "agent", one(log.agent()), Kind.NAME);
    add(fields, "item", one(log.item()), Kind.NAME);
    add(fields, "value", one(log.value()), Kind.AMOUNT);
    add(
        fields,
        "items",
        log.items() != null || log.item() != null || log.value() != null ? log.items() : items,
        Kind.AMOUNT);
    add(fields, "spent", log.spent(), Kind.AMOUNT);
    add(fields, "planned", log.planned(), Kind.AMOUNT);
    add(fields, "reported", one(log.reported()), Kind.OTHER);
    for (LogOptions.OutlookColumn each : log.outlook()) {
      fields.add(
          new LogField(
              each.key(),
              each.field() + " " + each.name() + " " + each.item(),
              each.column(),
              Kind.KNOWN_AHEAD));
    }
    return fields;
  }

  private static List<String> one(@Nullable String path) {
    return path == null ? List.of() : List.of(path);
  }

  private static void add(
      List<LogField> fields, String key, @Nullable List<String> paths, Kind kind) {
    for (int i = 0; paths != null && i < paths.size(); i++) {
      fields.add(new LogField("log." + key, key + " " + i, paths.get(i), kind));
    }
  }

  public static List<String> paths(List<LogField> fields) {
    return fields.stream().map(LogField::path).toList();
  }

  /** Whether a log in which no record has this field cannot be the one that was meant. */
  boolean isEssential() {
    return kind == Kind.TIME || kind == Kind.NAME || key.equals("log.value");
  }
}
