package dev.pobga.schemas.internal.wire;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.spec.internal.json.Fields;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/**
 * Events written with any Avro schema that has some of Feedback.v2.avsc's fields. Fields go by
 * name, so a writer may add, leave out, reorder or narrow them.
 */
public final class RecordEvents {
  private static final Set<String> TIMES = Set.of("time", "reported");

  private RecordEvents() {}

  static Event decode(Schema writer, byte[] bytes, int start) {
    Object value = new PlainReader(writer).readWhole(bytes, start, "event");
    if (value instanceof GenericRecord record) {
      return of(record);
    }
    throw new InvalidInputException(
        "the writer's schema is not a record. Write with Feedback.avsc.");
  }

  public static Event of(GenericRecord record) {
    Map<String, @Nullable Object> fields = new HashMap<>();
    for (Schema.Field field : record.getSchema().getFields()) {
      Object value = record.get(field.pos());
      fields.put(
          field.name(),
          TIMES.contains(field.name()) ? millis(value, field.schema()) : plain(value));
    }
    return Events.of(new Fields(fields));
  }

  private static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof Integer number) {
      return number.longValue();
    }
    return value instanceof CharSequence text ? text.toString() : value;
  }

  private static @Nullable Object millis(@Nullable Object value, Schema schema) {
    if (!(value instanceof Number number)) {
      return plain(value);
    }
    String unit =
        (schema.isUnion() ? schema.getTypes() : List.of(schema))
            .stream()
                .map(Schema::getLogicalType)
                .filter(Objects::nonNull)
                .map(LogicalType::getName)
                .findFirst()
                .orElse("");
    long time = number.longValue();
    if (unit.equals("date")) {
      return Duration.ofDays(time).toMillis();
    }
    return time / (unit.endsWith("micros") ? 1000 : unit.endsWith("nanos") ? 1_000_000 : 1);
  }
}
