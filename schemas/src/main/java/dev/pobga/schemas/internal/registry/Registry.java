package dev.pobga.schemas.internal.registry;

import java.util.Map;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * What pobga needs of a schema registry. Each call blocks. It throws {@link RegistryUnavailable} if
 * asking again may help, and {@link InvalidInputException} if it cannot.
 */
public interface Registry {
  /** The schema's id under a subject, which is registered first if that is allowed. */
  int idOf(String subject, Schema schema);

  /** The Avro schema with this id, or null for a JSON Schema, whose records are plain JSON. */
  @Nullable Schema schemaOf(SchemaId id);

  /** The registry that a deployment's settings name, if any. */
  static @Nullable Registry of(Map<String, String> settings) {
    RegistrySettings given = new RegistrySettings(settings);
    return given.urls().isEmpty()
        ? null
        : new HttpRegistry(given, () -> System.nanoTime() / 1_000_000);
  }
}
