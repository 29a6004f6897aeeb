package dev.pobga.schemas.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.pobga.core.InvalidInputException;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/**
 * Java records to and from fields and JSON. A field has its component's name in snake case, and
 * fields that a record lacks are ignored. In JSON, null stands for a number that is not finite.
 */
public final class Records {
  private static final ObjectMapper MAPPER =
      new ObjectMapper(
              Json.factory()
                  .rebuild()
                  .addDecorator((factory, out) -> new FiniteWriter(out))
                  .build())
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .registerModule(
              new SimpleModule()
                  .addDeserializer(Double.class, new NullAsNaN())
                  .addDeserializer(double.class, new NullAsNaN())
                  .addSerializer(GenericRecord.class, new AvroRecordAsObject()));

  private Records() {}

  /** Throws {@link InvalidInputException} if the fields do not fit the record. */
  public static <T extends Record> T from(Fields fields, Class<T> type) {
    try {
      return MAPPER.convertValue(fields.map(), type);
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(
          "the record lacks a field that pobga writes, or has one of another type.", e);
    }
  }

  public static Map<String, @Nullable Object> fields(Record record) {
    return MAPPER.convertValue(record, new TypeReference<>() {});
  }

  /** What {@link Json#write} gives, for a value that may be or hold records. */
  public static String json(Object value) {
    try {
      return MAPPER.writeValueAsString(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static byte[] jsonBytes(Object value) {
    return json(value).getBytes(UTF_8);
  }

  private static final class FiniteWriter extends JsonGeneratorDelegate {
    FiniteWriter(JsonGenerator out) {
      super(out);
    }

    @Override
    public void writeNumber(double value) throws IOException {
      if (Double.isFinite(value)) {
        super.writeNumber(value);
      } else {
        writeNull();
      }
    }
  }

  /** Avro's reader gives a nested record as one of its own. */
  private static final class AvroRecordAsObject extends JsonSerializer<GenericRecord> {
    @Override
    public void serialize(GenericRecord record, JsonGenerator out, SerializerProvider serializers)
        throws IOException {
      out.writeStartObject();
      for (Schema.Field field : record.getSchema().getFields()) {
        serializers.defaultSerializeField(field.name(), record.get(field.pos()), out);
      }
      out.writeEndObject();
    }
  }

  private static final class NullAsNaN extends JsonDeserializer<Double> {
    @Override
    public Double deserialize(JsonParser in, DeserializationContext context) throws IOException {
      return in.getDoubleValue();
    }

    @Override
    public Double getNullValue(DeserializationContext context) {
      return Double.NaN;
    }
  }
}
