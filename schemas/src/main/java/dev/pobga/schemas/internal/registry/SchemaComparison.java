package dev.pobga.schemas.internal.registry;

import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** Compares a registry's schema with one of ours. */
final class SchemaComparison {
  private SchemaComparison() {}

  /**
   * Whether the two give the same bytes with the same meaning. Avro's parsing canonical form drops
   * logical types, so by itself it would take microseconds for milliseconds.
   */
  static boolean isSame(Schema ours, Schema theirs) {
    return SchemaNormalization.toParsingForm(ours).equals(SchemaNormalization.toParsingForm(theirs))
        && logicalTypes(ours).equals(logicalTypes(theirs));
  }

  /** The logical type of a schema and of all its parts. No schema of ours holds itself. */
  private static List<Object> logicalTypes(Schema schema) {
    Stream<Schema> parts =
        switch (schema.getType()) {
          case RECORD -> schema.getFields().stream().map(Schema.Field::schema);
          case UNION -> schema.getTypes().stream();
          case ARRAY -> Stream.of(schema.getElementType());
          case MAP -> Stream.of(schema.getValueType());
          default -> Stream.empty();
        };
    return List.of(
        String.valueOf(schema.getProp(LogicalType.LOGICAL_TYPE_PROP)),
        parts.map(SchemaComparison::logicalTypes).toList());
  }
}
