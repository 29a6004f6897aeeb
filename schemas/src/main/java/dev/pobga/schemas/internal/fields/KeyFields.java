package dev.pobga.schemas.internal.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.schemas.internal.registry.SchemaId;
import dev.pobga.schemas.internal.registry.WriterSchemas;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** The paths that name what a Kafka record has beside its value: its key, timestamp and headers. */
final class KeyFields {
  private static final String KEY = "$key";
  private static final String TIMESTAMP = "$timestamp";
  private static final String HEADER = "$header.";
  private static final String SCHEMA_HEADER = "__key_schema_id";

  private final List<String> paths;
  private final int[] positions;
  private final int[] branches;
  private final PathTree tree = new PathTree(false);
  private final FramedFields framed;

  KeyFields(List<String> paths, @Nullable WriterSchemas writers, @Nullable String topic) {
    this.paths = paths;
    positions = IntStream.range(0, paths.size()).filter(i -> names(paths.get(i))).toArray();
    branches =
        IntStream.of(positions)
            .mapToObj(paths::get)
            .mapToInt(
                path -> path.startsWith(KEY + ".") ? tree.add(path.substring(KEY.length() + 1)) : 0)
            .toArray();
    framed = new FramedFields(tree, writers, topic);
  }

  static boolean names(String path) {
    return path.equals(KEY)
        || path.equals(TIMESTAMP)
        || path.startsWith(KEY + ".")
        || path.startsWith(HEADER);
  }

  /** Puts the values of these paths in their places in a row. */
  void fill(@Nullable String[] row, byte @Nullable [] key, Headers headers, long timestamp) {
    Found found = null;
    for (int i = 0; i < positions.length; i++) {
      String path = paths.get(positions[i]);
      if (path.equals(TIMESTAMP)) {
        row[positions[i]] = timestamp < 0 ? null : Instant.ofEpochMilli(timestamp).toString();
      } else if (path.startsWith(HEADER)) {
        Header header = headers.lastHeader(path.substring(HEADER.length()));
        row[positions[i]] =
            header == null || header.value() == null ? null : new String(header.value(), UTF_8);
      } else if (key != null && key.length > 0) {
        found = found != null ? found : read(key, headers.lastHeader(SCHEMA_HEADER));
        row[positions[i]] = found.text(branches[i], path);
      }
    }
  }

  private Found read(byte[] key, @Nullable Header header) {
    String plain = header == null ? plain(key) : null;
    if (plain == null) {
      return framed.read(key, header);
    }
    Found found = new Found(tree);
    found.put(tree.root(), plain);
    return found;
  }

  /** The key as Kafka's own serializers of text and whole numbers write it, or else null. */
  private static @Nullable String plain(byte[] key) {
    ByteBuffer bytes = ByteBuffer.wrap(key);
    if (key.length == Integer.BYTES && key[0] >= 0 && key[0] < ' ') {
      return Integer.toString(bytes.getInt());
    }
    // A registry's ids start at 1, so five zero bytes start no framed key.
    if (key.length == Long.BYTES && bytes.getLong(0) >>> 24 == 0) {
      return Long.toString(bytes.getLong());
    }
    if (SchemaId.leads(key) || key[0] == '{' || key[0] == '"') {
      return null;
    }
    try {
      return UTF_8.newDecoder().decode(bytes).toString();
    } catch (CharacterCodingException e) {
      return HexFormat.of().formatHex(key);
    }
  }
}
