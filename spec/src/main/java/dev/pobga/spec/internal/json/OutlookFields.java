package dev.pobga.spec.internal.json;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Calendar;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Outlooks from the fields of their JSON. Everything that can be checked without the learner's spec
 * is checked here. An unknown field is refused, because a misspelt limit would otherwise be lost in
 * silence.
 */
public final class OutlookFields {
  private static final List<String> FIELDS =
      List.of("time", "until", "round", "total", "min", "max", "features");

  /** Only the form of a time is checked here. The learner reads it again in its own zone. */
  private static final Calendar ANY = new Calendar(ChronoUnit.DAYS, ZoneOffset.UTC, 0, null);

  private OutlookFields() {}

  /** An outlook from the fields of its JSON object. A null says nothing, wherever it stands. */
  public static Outlook read(Map<String, @Nullable Object> fields) {
    for (String name : fields.keySet()) {
      if (!FIELDS.contains(name)) {
        throw new InvalidInputException(
            "an outlook has no field %s. %s"
                .formatted(Text.quote(name), Text.allowed(name, FIELDS)));
      }
    }
    Object total = fields.get("total");
    Object min = fields.get("min");
    Object max = fields.get("max");
    return new Outlook(
        time("time", fields.get("time")),
        time("until", fields.get("until")),
        round(fields.get("round")),
        total == null ? null : number("'total'", total, false),
        min == null ? null : amounts("'min'", min, false),
        max == null ? null : amounts("'max'", max, false),
        features(fields.get("features")));
  }

  /** A time as text that a learner's calendar can read, from text or from milliseconds. */
  public static @Nullable String time(String field, @Nullable Object given) {
    if (given == null) {
      return null;
    }
    String text =
        given instanceof Double millis && Double.isFinite(millis)
            ? Long.toString(millis.longValue())
            : given.toString();
    long unused = ANY.parse(field, text);
    return text;
  }

  private static @Nullable Long round(@Nullable Object given) {
    if (given == null) {
      return null;
    }
    if (given instanceof Number number
        && number.doubleValue() == Math.rint(number.doubleValue())
        && number.longValue() >= 1) {
      return number.longValue();
    }
    throw new InvalidInputException("'round' must be a whole number from 1, without quotes.");
  }

  private static Map<String, Amounts> features(@Nullable Object given) {
    Map<String, Amounts> features = new LinkedHashMap<>();
    if (given instanceof Map<?, ?> map) {
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        String name = entry.getKey().toString();
        if (name.chars().anyMatch(Character::isISOControl)) {
          throw new InvalidInputException(
              "the name of feature %s has a control character. Remove it."
                  .formatted(Text.quote(name)));
        }
        if (entry.getValue() != null) {
          features.put(name, amounts("feature " + Text.quote(name), entry.getValue(), true));
        }
      }
    } else if (given != null) {
      throw new InvalidInputException(
          "'features' must be a map by name, as in {\"holiday\": 1, \"promotion\": {\"mall\":"
              + " 1}}.");
    }
    return features;
  }

  private static Amounts amounts(String field, Object given, boolean isFeature) {
    if (given instanceof Map<?, ?> map) {
      checkSize(field, map.size());
      Map<String, Double> byName = new LinkedHashMap<>();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        String item = entry.getKey().toString();
        if (entry.getValue() != null) {
          byName.put(item, number(field + " of " + Text.quote(item), entry.getValue(), isFeature));
        }
      }
      return Amounts.byName(byName);
    }
    if (given instanceof List<?> list) {
      checkSize(field, list.size());
      if (list.size() == 1) {
        // The learner would take it for every item's number.
        throw new InvalidInputException(
            field + " is an array of one entry. Give the number alone, or a map by item.");
      }
      return Amounts.inOrder(
          list.stream()
              .mapToDouble(entry -> entry == null ? Double.NaN : number(field, entry, isFeature))
              .toArray());
    }
    return Amounts.inOrder(new double[] {number(field, given, isFeature)});
  }

  private static void checkSize(String field, int entries) {
    if (entries > Limits.MAX_ITEMS) {
      throw new InvalidInputException(
          "%s has more than %,d entries, the most items that a learner can have."
              .formatted(field, Limits.MAX_ITEMS));
    }
  }

  private static double number(String field, Object given, boolean isFeature) {
    if (isFeature && given instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    if (!(given instanceof Number number)) {
      throw new InvalidInputException(
          "%s is %s. It must be a number%s, without quotes."
              .formatted(field, Text.quote(given.toString()), isFeature ? ", true or false" : ""));
    }
    double value = number.doubleValue();
    if (!(value >= (isFeature ? -Limits.MAX_AMOUNT : 0) && value <= Limits.MAX_AMOUNT)) {
      throw new InvalidInputException(
          "%s is %s. It must be from %s to 1e30."
              .formatted(field, Text.number(value), isFeature ? "-1e30" : "0"));
    }
    return value;
  }
}
