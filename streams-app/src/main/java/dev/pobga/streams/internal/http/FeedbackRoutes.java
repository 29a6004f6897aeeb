package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.SeenIds;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.query.Question;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** Takes one request's events to Kafka. */
final class FeedbackRoutes {
  static final PostedRecords EVENTS =
      new PostedRecords(
          "event",
          "{\"values\": {\"tv\": 3.5}}",
          false,
          "Give each an 'id', so that a repeat counts once.");

  /**
   * A request with more ids than this would take too much of the learner's usual memory of them.
   */
  private static final int FEW_IDS = SeenIds.USUAL / 10;

  private final Backend backend;
  private final String key;

  /** Whether the owner has said that the learner has a clock of its own. */
  private boolean takesClock;

  /** The positions of the events that have an id. */
  private final BitSet withId = new BitSet();

  private int checked;

  private FeedbackRoutes(Backend backend, String key) {
    this.backend = backend;
    this.key = key;
  }

  static void post(Backend backend, Exchange exchange, String kind) {
    FeedbackRoutes request = new FeedbackRoutes(backend, exchange.name());
    String topic = backend.settings().topics().feedback(kindOf(kind));
    List<byte[]> events =
        EVENTS.split(exchange.body(), backend.settings().eventBytes(), request::check);
    request.checkWanted(kind);
    request.askToKeepIds(events);
    EVENTS.post(backend, exchange, topic, events);
  }

  /**
   * Makes the learner remember a large request's ids until it is sent again, though as many others,
   * and the usual number too, come between. Every event asks, since any of them may be rejected.
   */
  private void askToKeepIds(List<byte[]> events) {
    int ids = withId.cardinality();
    if (ids <= FEW_IDS) {
      return;
    }
    String field = "\"keep_ids\"";
    String ending = "," + field + ":" + (SeenIds.USUAL + 2 * ids) + "}";
    withId.stream()
        .forEach(
            n -> {
              String json = new String(events.get(n), UTF_8);
              byte[] asking = (json.substring(0, json.length() - 1) + ending).getBytes(UTF_8);
              if (!json.contains(field) && asking.length <= backend.settings().eventBytes()) {
                events.set(n, asking);
              }
            });
  }

  private void check(byte[] json) {
    Event event = Events.decode(json);
    withId.set(checked++, event.id() != null && !event.isClock());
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
