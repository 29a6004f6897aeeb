package dev.pobga.schemas.internal.fields;

import dev.pobga.schemas.internal.registry.Registry;
import dev.pobga.schemas.internal.registry.SchemaId;
import dev.pobga.schemas.internal.registry.WriterSchemas;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Reads some fields of records in any schema, each as canonical text: numbers in plain digits with
 * no needless zeros, and dates and timestamps in ISO's spelling.
 *
 * <p>A record is plain JSON, Kafka Connect's JSON with its schema, or Avro or JSON in a registry's
 * framing. A path is {@code store.id} or {@code lines[0].sku}, and its dots may be part of a
 * field's own name. {@code $key}, {@code $key.FIELD}, {@code $timestamp} and {@code $header.NAME}
 * name the rest of a Kafka record. In Debezium's envelope, a path may leave out {@code after.}.
 *
 * <p>Reading throws {@link InvalidInputException} if the record can never be read. It never blocks:
 * it throws {@link RegistryUnavailable} while a schema is being fetched, the first time too, and
 * while the registry is away. The same record should then be offered again. An instance is for one
 * thread at a time.
 */
public final class RecordFields {
  /**
   * What a record does to a table. An insert has only a row, a delete only takes one back, and an
   * update does both. A tombstone does neither, nor does an update that leaves the paths as they
   * were.
   *
   * @param row the row that now counts
   * @param takenBack the row that was counted before, and must be subtracted
   */
  @SuppressWarnings("ArrayRecordComponent") // Rows are passed on, and changes never compared.
  public record Change(
      @Nullable String @Nullable [] row, @Nullable String @Nullable [] takenBack) {}

  private static final Change NONE = new Change(null, null);

  private final PathTree tree = new PathTree(false);
  private final RowPaths rows;
  private final KeyFields keys;
  private final FramedFields values;
  private final @Nullable WriterSchemas writers;
  private final @Nullable String topic;

  public RecordFields(List<String> paths, @Nullable Registry registry) {
    this(paths, registry, null);
  }

  /**
   * The same for a known topic, whose subject tells a registry with contexts which one is meant.
   */
  public RecordFields(List<String> paths, @Nullable Registry registry, @Nullable String topic) {
    this(paths, paths.size(), registry, topic);
  }

  /**
   * The same where only the first paths are used. Any later one that holds many values gives null.
   */
  public RecordFields(
      List<String> paths, int used, @Nullable Registry registry, @Nullable String topic) {
    this.topic = topic;
    writers =
        registry == null ? null : new WriterSchemas(registry, Schema.create(Schema.Type.NULL));
    rows = new RowPaths(List.copyOf(paths), used, tree);
    keys = new KeyFields(List.copyOf(paths), writers, topic);
    values = new FramedFields(tree, writers, topic);
  }

  /** Whether a path names a part of a Kafka record other than its value, which no file has. */
  public static boolean isOutsideValue(String path) {
    return KeyFields.names(path);
  }

  /**
   * Each path's value, which is null where the field is null or missing; or null for a record that
   * is no row, such as a tombstone or a delete. An update gives the row as it is now. That suits
   * rows that replace each other, as outlooks do. Rows that are summed need {@link #change}.
   */
  public @Nullable String @Nullable [] read(
      byte @Nullable [] key, byte @Nullable [] value, Headers headers, long timestamp) {
    return value == null || value.length == 0
        ? null
        : filled(rows.row(find(values, value, headers)), key, headers, timestamp);
  }

  /**
   * The row of {@link #read}, and the row that the record takes back. A filter is to test each on
   * its own, so that a sale which is later cancelled is subtracted. A path outside the row, such as
   * {@code $timestamp}, has the same value in both.
   *
   * <p>An update or delete whose {@code before} is absent or empty, as PostgreSQL's is by default,
   * cannot be undone, and counting it would count the row twice. It throws {@link
   * InvalidInputException}, so the row stays as it was first counted.
   */
  public Change change(
      byte @Nullable [] key, byte @Nullable [] value, Headers headers, long timestamp) {
    if (value == null || value.length == 0) {
      return NONE;
    }
    Change change = changeOf(find(values, value, headers));
    filled(change.row(), key, headers, timestamp);
    filled(change.takenBack(), key, headers, timestamp);
    return change;
  }

  /** The same for a value of an Avro file. */
  public Change change(Schema schema, @Nullable Object value) {
    return changeOf(AvroFields.read(tree, schema, value));
  }

  /** The row of {@link #read} for a value of an Avro file. */
  public @Nullable String @Nullable [] read(Schema schema, @Nullable Object value) {
    return rows.row(AvroFields.read(tree, schema, value));
  }

  private Change changeOf(Found found) {
    @Nullable String[] row = rows.row(found);
    @Nullable String[] takenBack = rows.takenBack(found);
    return Arrays.equals(row, takenBack) ? NONE : new Change(row, takenBack);
  }

  private @Nullable String @Nullable [] filled(
      @Nullable String @Nullable [] row, byte @Nullable [] key, Headers headers, long timestamp) {
    if (row != null) {
      keys.fill(row, key, headers, timestamp);
    }
    return row;
  }

  private static Found find(FramedFields reader, byte[] value, Headers headers) {
    return reader.read(value, headers.lastHeader(SchemaId.HEADER));
  }

  /** The paths of all the single values in a record's row, in their order. This is slow. */
  public List<String> pathsOf(byte @Nullable [] value, Headers headers) {
    if (value == null || value.length == 0) {
      return List.of();
    }
    PathTree all = new PathTree(true);
    return pathsOf(
        all,
        find(new FramedFields(all, writers, topic), value, headers),
        find(values, value, headers));
  }

  /** The same for a value of an Avro file. */
  public List<String> pathsOf(Schema schema, @Nullable Object value) {
    PathTree all = new PathTree(true);
    return pathsOf(all, AvroFields.read(all, schema, value), AvroFields.read(tree, schema, value));
  }

  private List<String> pathsOf(PathTree all, Found everything, Found wanted) {
    String prefix = rows.prefix(wanted);
    return all.branches().stream()
        .filter(each -> each.number > 0 && each.path.startsWith(prefix))
        .filter(each -> everything.get(each.number) instanceof String)
        .map(each -> each.path.substring(prefix.length()))
        .toList();
  }
}
