package dev.pobga.schemas.internal.wire;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.spec.internal.json.EventFields;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads the usual JSON event straight into arrays. It gives up on anything odd, which {@link
 * JsonEvents} then reads or explains.
 */
final class PlainJson {

  /** Repeated fields are caught here, and repeated items by the learner. */
  private static final JsonFactory FACTORY =
      Json.factory().rebuild().disable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  private PlainJson() {}

  static @Nullable Event read(byte[] bytes) {
    try (JsonParser in = FACTORY.createParser(bytes)) {
      if (in.nextToken() != JsonToken.START_OBJECT) {
        return null;
      }
      @Nullable Object[] given = new Object[EventFields.NAMES.size()];
      for (String name; (name = in.nextFieldName()) != null; ) {
        int field = EventFields.NAMES.indexOf(name);
        Object value = field < 0 || given[field] != null ? null : value(name, in.nextToken(), in);
        if (value == null) {
          return null;
        }
        given[field] = value;
      }
      return in.nextToken() != null
          ? null
          : new Event(
              (Amounts) given[0],
              (Double) given[1],
              (Amounts) given[2],
              (String) given[3],
              (Long) given[4],
              (Long) given[5],
              (Long) given[6],
              (Amounts) given[7],
              (Long) given[8],
              (Long) given[9]);
    } catch (IOException e) {
      return null;
    }
  }

  private static @Nullable Object value(String field, JsonToken token, JsonParser in)
      throws IOException {
    return switch (field) {
      case "values", "spent", "planned" ->
          token.isStructStart() ? amounts(token == JsonToken.START_OBJECT, in) : null;
      case "total" -> token.isNumeric() ? number(token, in) : null;
      case "id" -> token == JsonToken.VALUE_STRING ? in.getText() : null;
      default -> token == JsonToken.VALUE_NUMBER_INT ? in.getLongValue() : null;
    };
  }

  private static @Nullable Amounts amounts(boolean named, JsonParser in) throws IOException {
    double[] values = new double[32];
    String[] names = new String[named ? values.length : 0];
    int count = 0;
    for (JsonToken token = in.nextToken(); !token.isStructEnd(); token = in.nextToken()) {
      if (count == values.length) {
        values = Arrays.copyOf(values, 2 * count);
        names = Arrays.copyOf(names, 2 * names.length);
      }
      if (named) {
        names[count] = in.currentName();
        token = in.nextToken();
      }
      if (!token.isNumeric() || count == Limits.MAX_ITEMS) {
        return null;
      }
      values[count++] = number(token, in);
    }
    return new Amounts(named ? Arrays.copyOf(names, count) : null, Arrays.copyOf(values, count));
  }

  private static double number(JsonToken token, JsonParser in) throws IOException {
    return token == JsonToken.VALUE_NUMBER_INT ? (double) in.getLongValue() : in.getDoubleValue();
  }
}
