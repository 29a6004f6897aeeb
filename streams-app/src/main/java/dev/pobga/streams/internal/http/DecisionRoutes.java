package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.network.Network;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.LatestDecisions;
import dev.pobga.schemas.internal.wire.CurrentPlans;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.streams.internal.query.Answer;
import dev.pobga.streams.internal.query.Question;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** The routes that give many learners' decisions: as a stream, and as one table. */
final class DecisionRoutes {
  private DecisionRoutes() {}

  static void stream(Backend backend, Exchange exchange) {
    Predicate<String> wanted = wanted(exchange);
    String start = exchange.query().text("start");
    if (!List.of("", "current", "new").contains(start)) {
      throw new InvalidInputException(
          "start is %s. Give current or new.".formatted(Text.quote(start)));
    }
    // A browser that reconnects repeats the first address, and adds the header.
    String header = Objects.requireNonNullElse(exchange.context().header("Last-Event-ID"), "");
    String id = header.isBlank() ? exchange.query().text("last_event_id") : header;
    StreamPosition given = id.isBlank() ? null : StreamPosition.parse(id);
    Cluster cluster = forReading(backend.cluster());
    backend
        .subscribers()
        .serve(
            exchange.caller(),
            () -> {
              List<String> known = backend.statuses().deciding(wanted);
              StreamPosition position = position(backend, given, start.equals("new"));
              // This header tells nginx not to hold events back.
              exchange.context().header("X-Accel-Buffering", "no");
              OutputStream body = begin(exchange, "text/event-stream; charset=utf-8");
              if (body != null) {
                new DecisionStream(
                        cluster, wanted, exchange::checkCaller, new EventWriter(body), position)
                    .run(known);
              }
            });
  }

  private static StreamPosition position(
      Backend backend, @Nullable StreamPosition given, boolean onlyNew) {
    Uuid id = backend.lag().topicId(backend.settings().topics().decisions());
    String topic = StreamPosition.digits(id.hashCode() & Integer.MAX_VALUE);
    try (LatestDecisions latest = new LatestDecisions(forReading(backend.cluster()), () -> {})) {
      if (given == null) {
        return new StreamPosition(
            topic, latest.ends(), onlyNew ? null : StreamPosition.Sent.NOTHING);
      }
      given.checkWithin(topic, latest.starts(), latest.ends());
      return given;
    }
  }

  static void table(Backend backend, Exchange exchange) {
    Predicate<String> wanted = wanted(exchange);
    backend.subscribers().serve(exchange.caller(), () -> table(backend, exchange, wanted));
  }

  /** All is read before the reply begins, so that a fault in Kafka cannot give half a table. */
  private static void table(Backend backend, Exchange exchange, Predicate<String> wanted) {
    List<String> known = backend.statuses().deciding(wanted);
    CurrentPlans plans = new CurrentPlans();
    try (LatestDecisions latest = new LatestDecisions(forReading(backend.cluster()), () -> {})) {
      latest.forEach(
          latest.ends(),
          known,
          wanted,
          record -> {
            PublishedDecision decision = PublishedDecision.decode(record.value());
            plans.add(decision, backend.statuses().status(decision.learner()));
          });
    }
    String learner = exchange.query().text("learner");
    if (plans.isEmpty() && !learner.isEmpty()) {
      // A misspelt name must not pass for a learner with nothing planned.
      Answer unused = backend.find(learner, Question.Subject.SPEC);
    }
    exchange.context().header("Content-Disposition", "attachment; filename=\"plans.csv\"");
    OutputStream body = begin(exchange, "text/csv; charset=utf-8");
    if (body != null) {
      try {
        plans.writeTo(new OutputStreamWriter(body, UTF_8));
      } catch (IOException | UncheckedIOException e) {
        // The reader has gone, and the server has broken the connection off.
      }
    }
  }

  /** The keys that the request names and its caller may see. */
  private static Predicate<String> wanted(Exchange exchange) {
    Caller caller = exchange.caller();
    String learner = exchange.query().text("learner");
    String prefix = exchange.query().text("prefix");
    if (!learner.isEmpty()) {
      if (!prefix.isEmpty()) {
        throw new InvalidInputException("give either a learner or a prefix.");
      }
      caller.checkSees(learner);
      return key -> key.equals(learner) || Network.learnerOf(key).equals(learner);
    }
    if (!caller.prefix().startsWith(prefix)) {
      caller.checkSees(prefix);
    }
    return key -> key.startsWith(prefix) && caller.sees(key);
  }

  /** Keeps a request's waits short, and its consumer small. */
  private static Cluster forReading(Cluster cluster) {
    return cluster
        .withDefault("default.api.timeout.ms", "5000")
        .withDefault("metadata.max.age.ms", "5000")
        .withDefault("fetch.max.bytes", "1048576");
  }

  /** Where the reply's body goes, with no buffer but the server's; null if none is asked for. */
  private static @Nullable OutputStream begin(Exchange exchange, String contentType) {
    Context context = exchange.context().status(HttpStatus.OK).contentType(contentType);
    try {
      return context.method().equals(HandlerType.HEAD) ? null : context.res().getOutputStream();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
