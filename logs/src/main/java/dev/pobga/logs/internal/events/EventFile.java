package dev.pobga.logs.internal.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.PlainReader;
import dev.pobga.schemas.internal.wire.RecordEvents;
import dev.pobga.spec.internal.TextDecoder;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** A JSON Lines or Avro container file of events, gzipped or not. */
record EventFile(
    LogBytes file, String name, @Nullable String learnerField, @Nullable String agentField)
    implements EventSource {
  /** Comments at the top are no part of JSON Lines, but it is this reader that should say so. */
  private static final Pattern JSON_START =
      Pattern.compile("\uFEFF*(?:(?://|#|```).*\\R)*\\s*\\[?\\s*\\{\\s*\"");

  /** Whether the file is one of events rather than a table. */
  static boolean holdsEvents(LogBytes file) {
    try {
      byte[] head = file.head();
      String start = new String(head, 0, Math.min(head.length, 256), charsetOf(head));
      return LogBytes.startsWith(head, LogBytes.AVRO) || JSON_START.matcher(start).lookingAt();
    } catch (IOException e) {
      // The table's reader will say what is wrong with it.
      return false;
    }
  }

  private static Charset charsetOf(byte[] head) {
    return Objects.requireNonNullElse(TextDecoder.detect(head), UTF_8);
  }

  @Override
  public void forEach(Consumer<LoggedEvent> action) {
    try {
      byte[] head = file.head();
      if (LogBytes.startsWith(head, LogBytes.AVRO)) {
        readAvro(action);
      } else {
        try (Reader in = file.text(charsetOf(head))) {
          readLines(in, action);
        }
      }
    } catch (IOException | AvroRuntimeException | StackOverflowError e) {
      throw new InvalidInputException(
          name + ": it is damaged, cut short, or neither UTF-8 nor UTF-16. Export it again.", e);
    }
  }

  private void readAvro(Consumer<LoggedEvent> action) throws IOException {
    try (InputStream in = file.stream()) {
      AvroBlocks.check(in, name);
    }
    try (InputStream in = new BufferedInputStream(file.stream());
        DataFileStream<Object> records = new DataFileStream<>(in, new PlainReader(null))) {
      for (long n = 1; records.hasNext(); n++) {
        if (!(records.next() instanceof GenericRecord record)) {
          throw new InvalidInputException(
              name + ": its values are not records. Write Feedback.avsc.");
        }
        emit(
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
    emit(number, () -> Events.of(fields), fields.map()::get, action);
  }

  private void emit(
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
