package dev.pobga.client;

import dev.pobga.spec.internal.json.Json;
import dev.pobga.spec.internal.json.OutlookFields;
import java.time.Instant;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is known about a round before it starts. Immutable: each method returns a copy, and throws
 * {@link dev.pobga.core.InvalidInputException} if it is given a number that no learner could take.
 *
 * <pre>
 * Outlook.on(sunday).withTotal(240).withMax(Map.of("airport", 0)).withFeature("holiday", 1)
 * </pre>
 */
public final class Outlook {
  private static final Outlook STANDING = new Outlook(Map.of(), Map.of());

  /** The fields of its JSON other than the features. */
  private final Map<String, Object> fields;

  private final Map<String, Object> features;

  private Outlook(Map<String, Object> fields, Map<String, Object> features) {
    this.fields = fields;
    this.features = features;
  }

  /** For the period in which this day starts, in the learner's own time zone. */
  public static Outlook on(LocalDate day) {
    return STANDING.with("time", day.toString());
  }

  /** For the period that holds this time. */
  public static Outlook at(Instant time) {
    return STANDING.with("time", time.toEpochMilli());
  }

  /** For a learner with no calendar: the round of its event with this number, from 1. */
  public static Outlook forRound(long round) {
    return STANDING.with("round", round);
  }

  /** For every round from now until the next such outlook. A round's own outlook comes first. */
  public static Outlook standing() {
    return STANDING;
  }

  /** Stretches it up to the period in which this day starts, which is included. */
  public Outlook until(LocalDate day) {
    return with("until", day.toString());
  }

  /** Stretches it up to the period that holds this time, which is included. */
  public Outlook until(Instant time) {
    return with("until", time.toEpochMilli());
  }

  /** Replaces the spec's total. */
  public Outlook withTotal(double total) {
    return with("total", total);
  }

  /** Replaces every item's floor. */
  public Outlook withMin(double min) {
    return with("min", min);
  }

  /** Replaces these items' floors. */
  public Outlook withMin(Map<String, ? extends Number> min) {
    return with("min", new LinkedHashMap<>(min));
  }

  /** Replaces every item's cap. */
  public Outlook withMax(double max) {
    return with("max", max);
  }

  /** Replaces these items' caps. A cap of 0 closes the item, whatever its floor. */
  public Outlook withMax(Map<String, ? extends Number> max) {
    return with("max", new LinkedHashMap<>(max));
  }

  /** Adds a feature that is the same for every item, such as a holiday. */
  public Outlook withFeature(String name, double value) {
    return new Outlook(fields, plus(features, name, value)).checked();
  }

  /** Adds a feature by item, such as a promotion. */
  public Outlook withFeature(String name, Map<String, ? extends Number> values) {
    return new Outlook(fields, plus(features, name, new LinkedHashMap<>(values))).checked();
  }

  private Outlook with(String field, Object value) {
    return new Outlook(plus(fields, field, value), features).checked();
  }

  private static Map<String, Object> plus(Map<String, Object> map, String key, Object value) {
    Map<String, Object> copy = new LinkedHashMap<>(map);
    copy.put(key, value);
    return copy;
  }

  private Outlook checked() {
    var unused = OutlookFields.read(json());
    return this;
  }

  Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>(fields);
    if (!features.isEmpty()) {
      json.put("features", features);
    }
    return json;
  }

  /** The outlook as one line of JSON. */
  @Override
  public String toString() {
    return Json.write(json());
  }
}
