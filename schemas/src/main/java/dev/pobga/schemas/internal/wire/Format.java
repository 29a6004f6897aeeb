package dev.pobga.schemas.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.schemas.internal.registry.SchemaId;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How the service writes its outputs. Readers tell the two apart by their first bytes. */
public enum Format {
  AVRO,
  JSON;

  public byte[] write(AvroSchema schema, Map<String, @Nullable Object> fields) {
    return this == AVRO ? schema.encode(fields) : Json.write(fields).getBytes(UTF_8);
  }

  /** Reads one of the service's outputs, in any format. It needs no registry. */
  public static Fields read(AvroSchema schema, byte[] bytes) {
    if (SchemaId.leads(bytes)) {
      return schema.decode(bytes, SchemaId.read(bytes).length());
    }
    return AvroSchema.isSingleObject(bytes)
        ? schema.decode(bytes, AvroSchema.HEADER_BYTES)
        : Json.read(bytes);
  }
}
