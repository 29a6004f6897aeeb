package dev.pobga.schemas.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.schemas.internal.registry.SchemaId;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.spec.internal.json.OutlookFields;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Outlooks to and from JSON, for the topic, the journal, HTTP and files. Both directions check
 * them.
 */
public final class OutlookJson {
  private OutlookJson() {}

  /** Throws {@link InvalidInputException} if the bytes are not an outlook. */
  public static Outlook decode(byte @Nullable [] bytes) {
    if (bytes == null
        || bytes.length == 0
        || SchemaId.leads(bytes)
        || AvroSchema.isSingleObject(bytes)) {
      throw new InvalidInputException(
          "the record is empty, is Avro or has a schema id. Send an outlook as plain JSON.");
    }
    if (bytes.length > Events.MAX_BYTES) {
      throw new InvalidInputException(
          "the outlook has %,d bytes, and the limit is %,d."
              .formatted(bytes.length, Events.MAX_BYTES));
    }
    return OutlookFields.read(Json.read(bytes).map());
  }

  /** Throws {@link InvalidInputException} if no learner could take the outlook. */
  public static byte[] encode(Outlook outlook) {
    Map<String, @Nullable Object> features = new LinkedHashMap<>();
    outlook.features().forEach((name, values) -> features.put(name, plain(values)));
    Map<String, @Nullable Object> fields =
        Json.object(
            "time", outlook.time(),
            "until", outlook.until(),
            "round", outlook.round(),
            "total", outlook.total(),
            "min", plain(outlook.min()),
            "max", plain(outlook.max()),
            "features", features.isEmpty() ? null : features);
    fields.values().removeIf(Objects::isNull);
    // JSON would write a number that is not finite as null, which says nothing.
    Outlook unused = OutlookFields.read(fields);
    return Json.write(fields).getBytes(UTF_8);
  }

  private static @Nullable Object plain(@Nullable Amounts amounts) {
    if (amounts == null) {
      return null;
    }
    String[] names = amounts.names();
    double[] values = amounts.values();
    if (names == null) {
      return values.length == 1
          ? (Object) values[0]
          : Arrays.stream(values).mapToObj(value -> Double.isNaN(value) ? null : value).toList();
    }
    Map<String, Double> byName = new LinkedHashMap<>();
    for (int k = 0; k < names.length; k++) {
      byName.put(names[k], values[k]);
    }
    return byName;
  }
}
