package dev.pobga.schemas.internal.fields;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericFixed;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** Finds a tree's paths in an Avro value, as {@link PlainReader} gives it. */
final class AvroFields {
  private static final int UUID_BYTES = 16;

  private AvroFields() {}

  static Found read(PathTree tree, Schema schema, @Nullable Object value) {
    Found found = new Found(tree);
    walk(schema, value, tree.root(), found);
    return found;
  }

  private static void walk(
      Schema given, @Nullable Object value, PathTree.@Nullable Branch branch, Found found) {
    if (branch == null) {
      return;
    }
    if (value == null) {
      found.put(branch, Found.Kind.NULL);
      return;
    }
    Schema schema =
        given.isUnion()
            ? given.getTypes().get(GenericData.get().resolveUnion(given, value))
            : given;
    if (value instanceof GenericRecord record) {
      if (schema.getFullName().equals(Logical.SCALED_NAME)
          && record.hasField("scale")
          && record.hasField("value")
          && record.get("value") instanceof ByteBuffer unscaled) {
        found.put(branch, Logical.decimal(bytesOf(unscaled), record.get("scale")));
        return;
      }
      found.put(branch, Found.Kind.OBJECT);
      for (Schema.Field field : schema.getFields()) {
        walk(field.schema(), record.get(field.pos()), branch.child(field.name()), found);
      }
    } else if (value instanceof Map<?, ?> map) {
      found.put(branch, Found.Kind.OBJECT);
      map.forEach(
          (key, each) -> walk(schema.getValueType(), each, branch.child(key.toString()), found));
    } else if (value instanceof List<?> list) {
      found.put(branch, Found.Kind.LIST);
      for (int index = 0; index < list.size(); index++) {
        walk(schema.getElementType(), list.get(index), branch.element(index), found);
      }
    } else {
      found.put(branch, text(schema, value));
    }
  }

  private static String text(Schema schema, Object value) {
    if (value instanceof Float || value instanceof Double) {
      return Logical.plain(value.toString());
    }
    if (value instanceof Number number) {
      Logical type = typeOf(schema);
      return type == null ? value.toString() : type.text(number.longValue());
    }
    byte[] bytes =
        value instanceof ByteBuffer buffer
            ? bytesOf(buffer)
            : value instanceof GenericFixed fixed ? fixed.bytes() : null;
    if (bytes == null) {
      return value.toString();
    }
    Logical type = typeOf(schema);
    if (type != null && type.meaning() == Logical.Meaning.DECIMAL) {
      return Logical.decimal(bytes, type.unit());
    }
    ByteBuffer halves = ByteBuffer.wrap(bytes);
    return bytes.length == UUID_BYTES && "uuid".equals(schema.getProp("logicalType"))
        ? new UUID(halves.getLong(), halves.getLong()).toString()
        : HexFormat.of().formatHex(bytes);
  }

  /** Connect's converter keeps Debezium's names for types in a property of its own. */
  private static @Nullable Logical typeOf(Schema schema) {
    if (!schema.hasProps()) {
      return null;
    }
    Object scale =
        schema.getObjectProp("connect.parameters") instanceof Map<?, ?> given
            ? given.get("scale")
            : schema.getObjectProp("scale");
    Logical type = Logical.named(schema.getProp("connect.name"), scale);
    return type != null ? type : Logical.named(schema.getProp("logicalType"), scale);
  }

  private static byte[] bytesOf(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.duplicate().get(bytes);
    return bytes;
  }
}
