package dev.pobga.schemas.internal.registry;

import dev.pobga.core.InvalidInputException;
import java.nio.ByteBuffer;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A schema's name in a registry.
 *
 * @param number its id, where it has no GUID
 * @param guid its GUID, which newer clients send
 * @param topic where it was read, since a number means another schema in each of a registry's
 *     contexts
 */
public record SchemaId(int number, @Nullable UUID guid, @Nullable String topic) {
  /** The header in which newer clients send what is otherwise the value's prefix. */
  public static final String HEADER = "__value_schema_id";

  private static final int NUMBERED_BYTES = 5;
  private static final int GUID_BYTES = 17;

  /** An id in the registry's default context. */
  public SchemaId(int number, @Nullable UUID guid) {
    this(number, guid, null);
  }

  /** Whether the bytes start as Confluent's framing does. */
  public static boolean leads(byte[] bytes) {
    return bytes.length > 0 && (bytes[0] == 0 || bytes[0] == 1);
  }

  /** Reads a value's prefix, or the header. */
  public static SchemaId read(byte[] bytes) {
    if (!leads(bytes) || bytes.length < (bytes[0] == 0 ? NUMBERED_BYTES : GUID_BYTES)) {
      throw new InvalidInputException(
          "the schema id is cut short or damaged. It is byte 0 and a 4-byte id, or byte 1 and a"
              + " 16-byte GUID.");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    return in.get() == 0
        ? new SchemaId(in.getInt(), null)
        : new SchemaId(0, new UUID(in.getLong(), in.getLong()));
  }

  /** This id as read on a topic. A GUID means the same on all. */
  public SchemaId on(String where) {
    return guid == null ? new SchemaId(number, null, where) : this;
  }

  public int length() {
    return guid == null ? NUMBERED_BYTES : GUID_BYTES;
  }

  @Override
  public String toString() {
    return guid == null ? Integer.toString(number) : guid.toString();
  }
}
