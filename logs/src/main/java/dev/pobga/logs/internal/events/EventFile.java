package dev.pobga.logs.internal.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.PlainReader;
import dev.pobga.schemas.internal.wire.RecordEvents;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** A JSON Lines or Avro container file of events, gzipped or not. */
final class EventFile implements EventSource {
  /** How much of a file {@link #holdsEvents} wants to see. */
  static final int HEAD_BYTES = 4096;

  /** Remarks at the top are no part of JSON Lines, but it is this reader that should say so. */
  private static final Pattern JSON_START =
      Pattern.compile("\uFEFF?(?:(?://|#|```).*\\R)*\\s*\\[?\\s*\\{\\s*\"");

  private final Path file;
  private final String name;
  private final @Nullable String learnerField;
  private final @Nullable String agentField;

  EventFile(Path file, String name, @Nullable String learnerField, @Nullable String agentField) {
    this.file = file;
    this.name = name;
    this.learnerField = learnerField;
    this.agentField = agentField;
  }

  /** Whether a file that starts with these bytes is one of events rather than a table. */
  static boolean holdsEvents(byte[] start) {
    byte[] head = new byte[256];
    try (InputStream in = unzipped(new ByteArrayInputStream(start))) {
      head = in.readNBytes(head.length);
    } catch (IOException e) {
      // The table's reader will say what is wrong with it.
      return false;
    }
    return isAvro(head) || JSON_START.matcher(new String(head, charsetOf(head))).lookingAt();
  }

  private static InputStream unzipped(InputStream given) throws IOException {
    InputStream in = new BufferedInputStream(given);
    byte[] head = peek(in);
    boolean zipped = head.length > 1 && head[0] == 0x1f && head[1] == (byte) 0x8b;
    return zipped ? new BufferedInputStream(new GZIPInputStream(in)) : in;
  }

  private static byte[] peek(InputStream in) throws IOException {
    in.mark(4);
    byte[] head = in.readNBytes(4);
    in.reset();
    return head;
  }

  private static boolean isAvro(byte[] head) {
    return new String(head, StandardCharsets.ISO_8859_1).startsWith("Obj\u0001");
  }

  private static Charset charsetOf(byte[] head) {
    return head.length > 1 && (head[0] & 0xfe) == 0xfe ? StandardCharsets.UTF_16 : UTF_8;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void forEach(Consumer<LoggedEvent> action) {
    try (InputStream in = unzipped(Files.newInputStream(file))) {
      byte[] head = peek(in);
      if (isAvro(head)) {
        readAvro(in, action);
      } else {
        readLines(
            new BufferedReader(new InputStreamReader(in, charsetOf(head).newDecoder())), action);
      }
    } catch (IOException | AvroRuntimeException | StackOverflowError e) {
      throw new InvalidInputException(
          name + ": it is damaged, cut short, or neither UTF-8 nor UTF-16. Export it again.", e);
    }
  }

  private void readAvro(InputStream in, Consumer<LoggedEvent> action) throws IOException {
    try (DataFileStream<Object> records = new DataFileStream<>(in, new PlainReader(null))) {
      for (long n = 1; records.hasNext(); n++) {
        if (!(records.next() instanceof GenericRecord record)) {
          throw new InvalidInputException(
              name + ": its values are not records. Write Feedback.avsc.");
        }
        hand(
            n,
            () -> RecordEvents.of(record),
            field -> record.hasField(field) ? record.get(field) : null,
            action);
      }
    }
  }

  private void readLines(Reader in, Consumer<LoggedEvent> action) throws IOException {
    StringBuilder line = new StringBuilder();
    char[] buffer = new char[1 << 16];
    long number = 1;
    char before = 0;
    for (int count; (count = in.read(buffer)) > 0; ) {
      for (int k = 0; k < count; before = buffer[k++]) {
        char c = buffer[k];
        if (c == '\r' || (c == '\n' && before != '\r')) {
          readLine(number++, line.toString(), action);
          line.setLength(0);
        } else if (c != '\n' && !(c == '\uFEFF' && line.isEmpty())) {
          line.append(c);
        }
      }
      if (line.length() > Events.MAX_BYTES) {
        throw new InvalidInputException(
            "%s:%d: the line has more than %,d characters. Write one event on each line."
                .formatted(name, number, Events.MAX_BYTES));
      }
    }
    readLine(number, line.toString(), action);
  }

  private void readLine(long number, String line, Consumer<LoggedEvent> action) {
    if (line.isBlank()) {
      return;
    }
    Fields fields;
    try {
      fields = Json.read(line.getBytes(UTF_8));
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          "%s:%d: %s Write one event on each line, as in {\"values\": {\"tv\": 3}}."
              .formatted(name, number, e.getMessage()),
          e);
    }
    hand(number, () -> Events.of(fields), fields.map()::get, action);
  }

  private void hand(
      long position,
      Supplier<Event> event,
      Function<String, @Nullable Object> fields,
      Consumer<LoggedEvent> action) {
    try {
      action.accept(
          new LoggedEvent(
              event.get(),
              position,
              null,
              label(fields, learnerField, "learner"),
              label(fields, agentField, "agent")));
    } catch (InvalidInputException e) {
      throw new InvalidInputException(name + ":" + position + ": " + e.getMessage(), e);
    }
  }

  private static @Nullable String label(
      Function<String, @Nullable Object> fields, @Nullable String field, String key) {
    Object value = field == null ? null : fields.apply(field);
    if (field != null && value == null) {
      throw new InvalidInputException(
          "the event has no %s. Check log.%s.".formatted(Text.quote(field), key));
    }
    return value == null ? null : value.toString();
  }
}
