package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.query.Question;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** Takes one request's events to Kafka. */
final class FeedbackRoutes {
  private static final PostedRecords EVENTS =
      new PostedRecords(
          "event",
          "{\"values\": {\"tv\": 3.5}}",
          false,
          "Give each an 'id', so that a repeat counts once.");

  private final Backend backend;
  private final String key;

  /** Whether the owner has said that the learner has a clock of its own. */
  private boolean takesClock;

  private FeedbackRoutes(Backend backend, String key) {
    this.backend = backend;
    this.key = key;
  }

  static void post(Backend backend, Exchange exchange, String kind) {
    FeedbackRoutes request = new FeedbackRoutes(backend, exchange.name());
    String topic = backend.settings().topics().feedback(kindOf(kind));
    EVENTS.post(backend, exchange, topic, request::check, () -> request.checkWanted(kind));
  }

  private void check(byte[] json) {
    Event event = Events.decode(json);
    boolean hasNumbers =
        Stream.of(event.values(), event.total(), event.spent(), event.planned())
            .anyMatch(Objects::nonNull);
    if (!hasNumbers && !(event.isClock() && takesClock())) {
      throw new InvalidInputException(
          "the event has neither 'values' nor 'total'. Give one."
              + (event.isClock() ? " A time alone needs a spec with algorithm.clock_from." : ""));
    }
  }

  private boolean takesClock() {
    if (!takesClock) {
      String json = requireNonNull(backend.find(key, Question.Subject.SPEC).spec());
      Fields spec = Json.read(json.getBytes(UTF_8));
      takesClock = spec.has("algorithm") && spec.object("algorithm").has("clock_from");
    }
    return takesClock;
  }

  /** The status may be behind, so only the owner's answer refuses. */
  private void checkWanted(String kind) {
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
}
