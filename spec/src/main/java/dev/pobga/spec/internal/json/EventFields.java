package dev.pobga.spec.internal.json;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.SeenIds;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An event from the fields of its JSON object. Unknown fields are ignored, so that senders can add
 * their own.
 */
public final class EventFields {
  public static final List<String> NAMES =
      List.of(
          "values",
          "total",
          "spent",
          "id",
          "block",
          "time",
          "revision",
          "planned",
          "reported",
          "keep_ids");

  private EventFields() {}

  /** Throws {@link InvalidInputException} if the fields are not an event's. */
  public static Event read(Map<String, @Nullable Object> fields) {
    Event event =
        new Event(
            amounts("values", fields.get("values")),
            total(fields.get("total")),
            amounts("spent", fields.get("spent")),
            id(fields.get("id")),
            whole("block", fields.get("block")),
            time("time", fields.get("time")),
            whole("revision", fields.get("revision")),
            amounts("planned", fields.get("planned")),
            time("reported", fields.get("reported")),
            whole("keep_ids", fields.get("keep_ids")));
    if (event.isClock()) {
      checkMeantAsClock(fields);
    }
    return checked(event);
  }

  /** An event whose 'values' is misspelt must not move a learner's clock. */
  private static void checkMeantAsClock(Map<String, @Nullable Object> fields) {
    fields.forEach(
        (name, value) -> {
          if (value != null && !NAMES.contains(name)) {
            throw new InvalidInputException(
                "the event has neither 'values' nor 'total', but has %s. Give one of them, or only 'time' to move the learner's clock. %s"
                    .formatted(Text.quote(name), Text.allowed(name, NAMES)));
          }
        });
  }

  private static @Nullable Amounts amounts(String field, @Nullable Object given) {
    if (given == null) {
      return null;
    }
    String[] names = null;
    Collection<?> entries;
    if (given instanceof Map<?, ?> map) {
      // A null is an item that is not reported.
      map.values().removeIf(Objects::isNull);
      names = map.keySet().stream().map(String::valueOf).toArray(String[]::new);
      entries = map.values();
    } else if (given instanceof List<?> list) {
      entries = list;
    } else {
      throw new InvalidInputException(
          "'" + field + "' must be a map by item name, or an array in the spec's order.");
    }
    if (entries.size() > Limits.MAX_ITEMS) {
      throw tooManyEntries(field);
    }
    double[] values = new double[entries.size()];
    int k = 0;
    for (Object entry : entries) {
      if (!(entry instanceof Number number)) {
        String where = names == null ? "at position " + (k + 1) : "for " + Text.quote(names[k]);
        throw new InvalidInputException(
            "'%s' gives %s %s. It must be a number, without quotes."
                .formatted(field, Text.quote(String.valueOf(entry)), where));
      }
      values[k++] = number.doubleValue();
    }
    return new Amounts(names, values);
  }

  private static @Nullable Double total(@Nullable Object given) {
    if (given != null && !(given instanceof Number)) {
      throw new InvalidInputException("'total' must be a number, without quotes.");
    }
    return given == null ? null : ((Number) given).doubleValue();
  }

  private static @Nullable String id(@Nullable Object given) {
    if (given == null || given instanceof String || given instanceof Long) {
      return given == null ? null : given.toString();
    }
    throw new InvalidInputException("'id' must be text or a whole number that fits in 64 bits.");
  }

  private static @Nullable Long whole(String field, @Nullable Object given) {
    if (given == null) {
      return null;
    }
    if (given instanceof Number number && number.doubleValue() == Math.rint(number.doubleValue())) {
      return number.longValue();
    }
    throw new InvalidInputException("'" + field + "' must be a whole number, without quotes.");
  }

  private static @Nullable Long time(String field, @Nullable Object given) {
    if (!(given instanceof String text)) {
      return given instanceof Double millis ? (Long) millis.longValue() : whole(field, given);
    }
    try {
      return OffsetDateTime.parse(text.replace(' ', 'T')).toInstant().toEpochMilli();
    } catch (DateTimeException | ArithmeticException e) {
      throw new InvalidInputException(
          "'%s' is %s. Give milliseconds since 1970, or ISO 8601 with a zone, as in 2026-03-01T09:30:00Z."
              .formatted(field, Text.quote(text)),
          e);
    }
  }

  /** Refuses an event, in any format, whose id or memory of ids is past its limit. */
  public static Event checked(Event event) {
    if (event.id() != null && Text.length(event.id()) > Limits.MAX_NAME_CHARS) {
      throw new InvalidInputException(
          "'id' may have at most " + Limits.MAX_NAME_CHARS + " characters.");
    }
    if (event.keepIds() != null && (event.keepIds() < 0 || event.keepIds() > SeenIds.MOST)) {
      throw new InvalidInputException("'keep_ids' must be from 0 to %,d.".formatted(SeenIds.MOST));
    }
    return event;
  }

  public static InvalidInputException tooManyEntries(String field) {
    return new InvalidInputException(
        "'%s' has more than %,d entries, the most items that a learner can have."
            .formatted(field, Limits.MAX_ITEMS));
  }
}
