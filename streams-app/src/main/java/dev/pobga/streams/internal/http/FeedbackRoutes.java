package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.query.Question;
import dev.pobga.streams.internal.query.RequestDeadline;
import dev.pobga.streams.internal.query.RequestFailure;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import org.apache.kafka.clients.producer.RecordMetadata;

/** Takes events to Kafka. A body is checked whole first, so a malformed one sends nothing. */
final class FeedbackRoutes {
  private static final int MAX_BODY_BYTES = 8 << 20;
  private static final int MAX_EVENTS = 100_000;
  private static final byte[] BYTE_ORDER_MARK = "\ufeff".getBytes(UTF_8);

  /** Bounds the heap that large bodies take together. */
  private static final Semaphore LARGE_BODIES = new Semaphore(4, true);

  private static final int LARGE_BYTES = 256 << 10;

  private FeedbackRoutes() {}

  static void post(Backend backend, Exchange exchange, String kind) {
    long length = exchange.context().req().getContentLengthLong();
    boolean large = length < 0 || length > LARGE_BYTES;
    if (large && !new RequestDeadline().until(LARGE_BODIES::tryAcquire)) {
      throw RequestFailure.notNow("too many large bodies are being read, and this one was not.");
    }
    try {
      send(backend, exchange, kind);
    } finally {
      LARGE_BODIES.release(large ? 1 : 0);
    }
  }

  private static void send(Backend backend, Exchange exchange, String kind) {
    String key = exchange.name();
    List<byte[]> events =
        split(
            exchange.body(MAX_BODY_BYTES, "Send the events in several requests."),
            backend.settings().eventBytes());
    checkWanted(backend, key, kind);
    String topic = backend.settings().topics().feedback(kindOf(kind));
    String unsure =
        "Kafka has not confirmed the events, and may have some. Give each an 'id', so that a repeat"
            + " counts once.";
    RequestDeadline deadline = new RequestDeadline(Duration.ofSeconds(15));
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    for (byte[] event : events) {
      Future<RecordMetadata> one = backend.sender().send(topic, key, event);
      if (one.isDone()) {
        // It has failed at once, perhaps after a wait that the others need not repeat.
        deadline.await(one, unsure);
      }
      sent.add(one);
    }
    sent.forEach(one -> deadline.await(one, unsure));
    exchange.reply(HttpStatus.ACCEPTED, Json.object("learner", key, "accepted", events.size()));
  }

  /** The status may be behind, so only the owner's answer refuses. */
  private static void checkWanted(Backend backend, String key, String kind) {
    Status status = backend.statuses().status(key);
    if (status != null
        && status.state().equals(Status.RUNNING)
        && kindOf(requireNonNull(status.feedback())).topic().equals(kind)) {
      return;
    }
    String wanted = Backend.ofLearner(key, backend.find(key, Question.Subject.DECISION)).feedback();
    if (!kind.equals(wanted)) {
      throw new InvalidInputException(
          "this learner takes %s. Post them to /v1/learners/{name}/%s.".formatted(wanted, wanted));
    }
  }

  private static FeedbackKind kindOf(String feedback) {
    return FeedbackKind.valueOf(feedback.toUpperCase(Locale.ROOT));
  }

  /** The body's events, each as it was written. */
  static List<byte[]> split(byte[] given, int eventBytes) {
    byte[] body =
        Arrays.mismatch(given, BYTE_ORDER_MARK) == BYTE_ORDER_MARK.length
            ? Arrays.copyOfRange(given, BYTE_ORDER_MARK.length, given.length)
            : given;
    List<byte[]> events = new ArrayList<>();
    int line = 1;
    try (JsonParser in = Json.factory().createParser(body)) {
      for (JsonToken token; (token = in.nextToken()) != null; ) {
        line = in.currentTokenLocation().getLineNr();
        int start = (int) in.currentTokenLocation().getByteOffset();
        if (token != JsonToken.START_OBJECT || start < 0) {
          throw new InvalidInputException(
              "send one JSON object, or one on each line, in UTF-8 and with no array around them.");
        }
        in.skipChildren();
        events.add(
            checked(
                Arrays.copyOfRange(
                    body, start, (int) in.currentTokenLocation().getByteOffset() + 1),
                events.size(),
                eventBytes));
      }
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          "line %d: %s Nothing was sent.".formatted(line, e.getMessage()), e);
    } catch (IOException e) {
      line =
          e instanceof JacksonException bad && bad.getLocation() != null
              ? bad.getLocation().getLineNr()
              : line;
      throw new InvalidInputException(
          "line %d is not valid JSON: %s. Nothing was sent.".formatted(line, Json.problem(e)), e);
    }
    if (events.isEmpty()) {
      throw new InvalidInputException(
          "the body is empty. Send an event, such as {\"values\": {\"tv\": 3.5}}.");
    }
    return events;
  }

  private static byte[] checked(byte[] json, int earlier, int eventBytes) {
    if (json.length > eventBytes || earlier == MAX_EVENTS) {
      throw new RequestFailure(
          HttpStatus.CONTENT_TOO_LARGE,
          "a request may have %,d events, of up to %,d bytes each. Nothing was sent."
              .formatted(MAX_EVENTS, eventBytes));
    }
    Event event = Events.decode(json);
    if (event.values() == null && event.total() == null) {
      throw new InvalidInputException("the event has neither 'values' nor 'total'. Give one.");
    }
    return json;
  }
}
