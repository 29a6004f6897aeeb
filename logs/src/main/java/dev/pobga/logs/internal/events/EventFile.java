package dev.pobga.logs.internal.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.logs.internal.records.RecordFile;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.RecordEvents;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.io.Reader;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** A JSON Lines or Avro container file of events, gzipped or not. */
record EventFile(
    LogBytes file, String name, @Nullable String learnerField, @Nullable String agentField)
    implements EventSource {
  @Override
  public void forEach(Consumer<LoggedEvent> action) {
    try {
      byte[] head = file.head();
      RecordFile records = new RecordFile(file);
      if (LogBytes.startsWith(head, LogBytes.AVRO)) {
        readAvro(action);
      } else if (records.isArray()) {
        records.forEachObject(
            (line, text) -> {
              readLine(line, text, action);
              return true;
            });
      } else {
        try (Reader in = file.text(RecordFile.charsetOf(head))) {
          readLines(in, action);
        }
      }
    } catch (IOException | AvroRuntimeException | StackOverflowError e) {
      throw RecordFile.damaged(name, e);
    }
  }

  private void readAvro(Consumer<LoggedEvent> action) throws IOException {
    RecordFile.readAvro(
        file,
        (number, schema, value) -> {
          if (!(value instanceof GenericRecord record)) {
            throw new InvalidInputException(
                name + ": its values are not records. Write Feedback.avsc.");
          }
          emit(
              number,
              () -> RecordEvents.of(record),
              field -> record.hasField(field) ? record.get(field) : null,
              action);
          return true;
        });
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
