package dev.pobga.spec.internal.json;

import dev.pobga.core.InvalidInputException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A record that pobga wrote, read back from JSON or Avro.
 *
 * @param map its fields, in order
 */
public record Fields(Map<String, @Nullable Object> map) {
  public boolean has(String name) {
    return map.get(name) != null;
  }

  public String text(String name) {
    return get(name, String.class);
  }

  public long whole(String name) {
    return get(name, Number.class).longValue();
  }

  /** The number, or NaN if the field is null. */
  public double number(String name) {
    return has(name) ? get(name, Number.class).doubleValue() : Double.NaN;
  }

  public boolean flag(String name) {
    return get(name, Boolean.class);
  }

  public byte[] bytes(String name) {
    if (map.get(name) instanceof String text) {
      try {
        return Base64.getDecoder().decode(text);
      } catch (IllegalArgumentException e) {
        throw new InvalidInputException("the record's '" + name + "' is not Base64.", e);
      }
    }
    ByteBuffer buffer = get(name, ByteBuffer.class).duplicate();
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }

  public List<Long> wholes(String name) {
    List<?> list = get(name, List.class);
    return list.stream().map(each -> ((Number) each).longValue()).toList();
  }

  /** A list of text, empty if the field is null. */
  public List<String> texts(String name) {
    List<?> list = has(name) ? get(name, List.class) : List.of();
    return list.stream().map(String::valueOf).toList();
  }

  /** A map of numbers in its written order, empty if the field is null. */
  public Map<String, Double> numbers(String name) {
    Map<String, Double> numbers = new LinkedHashMap<>();
    if (map.get(name) instanceof Map<?, ?> given) {
      given.forEach(
          (key, value) ->
              numbers.put(
                  key.toString(), value instanceof Number n ? n.doubleValue() : Double.NaN));
    }
    return Collections.unmodifiableMap(numbers);
  }

  /** A nested record. */
  public Fields object(String name) {
    return nested(get(name, Map.class));
  }

  /** A list of nested records. */
  public List<Fields> objects(String name) {
    List<?> list = get(name, List.class);
    return list.stream().map(element -> nested((Map<?, ?>) element)).toList();
  }

  private static Fields nested(Map<?, ?> given) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    given.forEach((key, value) -> fields.put(key.toString(), value));
    return new Fields(fields);
  }

  private <T> T get(String name, Class<T> type) {
    Object value = map.get(name);
    if (value == null || !type.isInstance(value)) {
      throw new InvalidInputException("the record lacks a valid '" + name + "'.");
    }
    return type.cast(value);
  }
}
