package dev.pobga.logs.internal.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.schemas.internal.fields.RecordFields;
import dev.pobga.schemas.internal.registry.Registry;
import dev.pobga.schemas.internal.wire.PlainReader;
import dev.pobga.spec.internal.TextDecoder;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileStream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** A file of JSON objects or an Avro container file, gzipped or not. */
public final class RecordFile extends NestedLog {
  /** Comments at the top are no part of JSON, but it is this reader that should say so. */
  private static final Pattern JSON_START =
      Pattern.compile("\uFEFF*(?:(?://|#|```).*\\R|null\\R)*\\s*\\[?\\s*\\{\\s*\"");

  private static final Pattern ARRAY_START = Pattern.compile("\uFEFF*\\s*\\[");

  private static final Headers NO_HEADERS = new RecordHeaders();

  /** Takes a value of an Avro file with its number from 1, and says whether to go on. */
  public interface AvroAction {
    boolean accept(long number, Schema schema, Object value);
  }

  private final LogBytes file;
  private boolean searched;
  private JsonWrapper.@Nullable Array wrapped;

  public RecordFile(LogBytes file) {
    this.file = file;
  }

  /** Whether the file is JSON or Avro rather than a table. */
  public static boolean isOne(LogBytes file) {
    try {
      byte[] head = file.head();
      String start = new String(head, 0, Math.min(head.length, 256), charsetOf(head));
      return LogBytes.startsWith(head, LogBytes.AVRO) || JSON_START.matcher(start).lookingAt();
    } catch (IOException e) {
      // The table's reader will say what is wrong with it.
      return false;
    }
  }

  public static Charset charsetOf(byte[] head) {
    return Objects.requireNonNullElse(TextDecoder.detect(head), UTF_8);
  }

  public static InvalidInputException damaged(String name, Throwable cause) {
    return new InvalidInputException(
        name + ": it is damaged, cut short, or neither UTF-8 nor UTF-16. Export it again.", cause);
  }

  public static void readAvro(LogBytes file, AvroAction action) throws IOException {
    try (InputStream in = file.stream()) {
      AvroBlocks.check(in, file.name());
    }
    try (InputStream in = new BufferedInputStream(file.stream());
        DataFileStream<Object> records = new DataFileStream<>(in, new PlainReader(null))) {
      long number = 1;
      while (records.hasNext() && action.accept(number, records.getSchema(), records.next())) {
        number++;
      }
    }
  }

  @Override
  public String name() {
    return file.name();
  }

  @Override
  protected @Nullable Registry registry() {
    return null;
  }

  @Override
  protected void scan(Predicate<Unread> action) {
    try {
      byte[] head = file.head();
      if (LogBytes.startsWith(head, LogBytes.AVRO)) {
        readAvro(
            file, (number, schema, value) -> action.test(new AvroValue(number, schema, value)));
      } else {
        forEachObject((line, text) -> action.test(new JsonText(line, text)));
      }
    } catch (IOException | AvroRuntimeException | StackOverflowError e) {
      throw damaged(name(), e);
    }
  }

  /**
   * Hands over the text of each JSON object with its line, until the action returns false. They may
   * be one on a line, in an array, or in the one array of an object around them.
   */
  public void forEachObject(BiPredicate<Long, String> action) throws IOException {
    JsonWrapper.Array array = wrapped();
    try (Reader in = file.text(charsetOf(file.head()))) {
      JsonObjects objects = new JsonObjects(name(), action::test);
      if (array == null) {
        objects.read(in);
      } else {
        objects.read(in, array);
      }
    }
  }

  /** Whether the file's JSON objects are the elements of an array. */
  public boolean isArray() throws IOException {
    byte[] head = file.head();
    return ARRAY_START.matcher(new String(head, charsetOf(head))).lookingAt() || wrapped() != null;
  }

  private JsonWrapper.@Nullable Array wrapped() throws IOException {
    if (!searched) {
      try (Reader in = file.text(charsetOf(file.head()))) {
        wrapped = JsonWrapper.find(name(), in).orElse(null);
      }
      searched = true;
    }
    return wrapped;
  }

  private record JsonText(long line, String text) implements Unread {
    @Override
    public String place() {
      return "line " + line;
    }

    @Override
    public List<String> paths(RecordFields fields) {
      return fields.pathsOf(text.getBytes(UTF_8), NO_HEADERS);
    }

    @Override
    public RecordFields.Change change(RecordFields fields, boolean summed) {
      byte[] value = text.getBytes(UTF_8);
      return summed
          ? fields.change(null, value, NO_HEADERS, -1)
          : new RecordFields.Change(fields.read(null, value, NO_HEADERS, -1), null);
    }
  }

  private record AvroValue(long line, Schema schema, Object value) implements Unread {
    @Override
    public String place() {
      return "record " + line;
    }

    @Override
    public List<String> paths(RecordFields fields) {
      return fields.pathsOf(schema, value);
    }

    @Override
    public RecordFields.Change change(RecordFields fields, boolean summed) {
      return summed
          ? fields.change(schema, value)
          : new RecordFields.Change(fields.read(schema, value), null);
    }
  }
}
