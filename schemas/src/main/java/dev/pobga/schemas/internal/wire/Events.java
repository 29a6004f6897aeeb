package dev.pobga.schemas.internal.wire;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.spec.internal.json.EventFields;
import dev.pobga.spec.internal.json.Fields;
import org.jspecify.annotations.Nullable;

/** Feedback events to and from the bytes on a topic. */
public final class Events {
  /** The largest event that is read. */
  public static final int MAX_BYTES = 4 << 20;

  private Events() {}

  /** Single-object Avro. */
  public static byte[] encode(Event event) {
    return AvroEvents.encode(event);
  }

  /**
   * Reads single-object Avro or plain JSON.
   *
   * @throws InvalidInputException if the bytes can never be read
   */
  public static Event decode(byte @Nullable [] bytes) {
    if (bytes == null || bytes.length == 0) {
      throw new InvalidInputException("the record has no value. Send an event as Avro or JSON.");
    }
    checkSize(bytes);
    return EventFields.checked(
        AvroSchema.isSingleObject(bytes) ? AvroEvents.decode(bytes) : JsonEvents.decode(bytes));
  }

  /** An event from its JSON fields. */
  public static Event of(Fields fields) {
    return EventFields.read(fields.map());
  }

  static void checkSize(byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      throw new InvalidInputException(
          "the event has %,d bytes, and the limit is %,d.".formatted(bytes.length, MAX_BYTES));
    }
  }
}
