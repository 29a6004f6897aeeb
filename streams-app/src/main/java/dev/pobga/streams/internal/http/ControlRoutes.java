package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.ControlClient;
import dev.pobga.schemas.internal.wire.Control;
import dev.pobga.schemas.internal.wire.ControlReply;
import dev.pobga.spec.internal.LearnerExport;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.query.Question;
import dev.pobga.streams.internal.query.QuestionClient;
import dev.pobga.streams.internal.query.RequestFailure;
import io.javalin.http.HttpStatus;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Pauses, resumes, rolls back, exports and imports one learner, or all of a template's. */
final class ControlRoutes {
  static final Uploads.Limit PLAN_LIMIT = new Uploads.Limit(8 << 20, "Send only the amounts.");
  static final Uploads.Limit EXPORT_LIMIT =
      new Uploads.Limit(32 << 20, "Use 'pobga import', or send fewer learners at a time.");

  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final Consumer<String> log;

  ControlRoutes(Consumer<String> log) {
    this.log = log;
  }

  void pause(Backend backend, Exchange exchange) {
    byte[] body = exchange.body();
    change(
        backend,
        exchange,
        Control.pause(new String(body, UTF_8).isBlank() ? null : Control.planOf(body)));
  }

  void resume(Backend backend, Exchange exchange) {
    change(backend, exchange, Control.of(Control.RESUME));
  }

  void rollBack(Backend backend, Exchange exchange) {
    String to = exchange.query().text("to");
    if (to.isBlank()) {
      throw new InvalidInputException(
          "give the time to return to, as in ?to=2026-03-05 or ?to=2026-03-05T09:30Z.");
    }
    // A plus sign that was not encoded has become a space.
    change(backend, exchange, Control.rollback(to.replaceFirst("(T[\\d:.]+) (\\d\\d)", "$1+$2")));
  }

  private void change(Backend backend, Exchange exchange, Control control) {
    List<String> learners = learnersOf(backend, exchange.name());
    reply(
        exchange,
        run(
            backend,
            exchange,
            control.action(),
            client -> learners.forEach(each -> client.send(each, control)),
            none -> {}));
  }

  void export(Backend backend, Exchange exchange) {
    List<String> learners = learnersOf(backend, exchange.name());
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    Consumer<byte[]> add =
        line -> {
          if (file.size() + line.length > EXPORT_LIMIT.bytes()) {
            throw new RequestFailure(
                HttpStatus.CONFLICT,
                "the export has more than %,d bytes. Use 'pobga export'."
                    .formatted(EXPORT_LIMIT.bytes()));
          }
          file.writeBytes(line);
        };
    run(
            backend,
            exchange,
            Control.EXPORT,
            client -> learners.forEach(each -> client.send(each, Control.of(Control.EXPORT))),
            add)
        .forEach(
            (learner, reply) -> {
              if (reply.isRefused()) {
                throw new RequestFailure(
                    HttpStatus.CONFLICT, Text.quote(learner) + ": " + reply.detail());
              } else if (reply.isAwaited()) {
                throw RequestFailure.notNow(QuestionClient.UNANSWERED);
              }
            });
    exchange.context().contentType("application/x-ndjson").result(file.toByteArray());
  }

  void importFile(Backend backend, Exchange exchange) {
    String replace = exchange.query().text("replace");
    if (exchange.query().has("replace") && !replace.matches("true|false")) {
      throw new InvalidInputException(
          "replace is %s. Give true or false.".formatted(Text.quote(replace)));
    }
    List<LearnerExport> exports = new ArrayList<>();
    LearnerExport.readAll("the body", new ByteArrayInputStream(exchange.body()), exports::add);
    for (LearnerExport each : exports) {
      if (!each.learner().equals(exchange.name())
          && !each.learner().startsWith(exchange.name() + ".")) {
        throw new InvalidInputException(
            "the export is of learner %s, but the path names %s. Name the learner, or its template."
                .formatted(Text.quote(each.learner()), Text.quote(exchange.name())));
      }
    }
    reply(
        exchange,
        run(
            backend,
            exchange,
            Control.IMPORT,
            client -> exports.forEach(each -> client.sendImport(each, replace.equals("true"))),
            none -> {}));
  }

  private static List<String> learnersOf(Backend backend, String name) {
    List<String> learners = ControlClient.learnersOf(name, backend.statuses().keys());
    if (learners.isEmpty()) {
      // Statuses trail a little, so only the owner can say that there is none.
      backend.find(name, Question.Subject.SPEC);
      return List.of(name);
    }
    return learners;
  }

  private SortedMap<String, ControlReply> run(
      Backend backend,
      Exchange exchange,
      String action,
      Consumer<ControlClient> send,
      Consumer<byte[]> exports) {
    Topics topics = backend.settings().topics();
    if (!topics.reads(topics.controls())) {
      throw new RequestFailure(HttpStatus.CONFLICT, topics.whyNot(topics.controls()) + ".");
    }
    log.accept(
        "%s asked to %s %s.".formatted(exchange.whenAndWho(), action, Json.write(exchange.name())));
    try (ControlClient client =
        new ControlClient(backend.cluster().withDefault("max.block.ms", "5000"))) {
      send.accept(client);
      SortedMap<String, ControlReply> replies = client.await(PATIENCE, exports);
      replies.keySet().forEach(backend.questions()::forget);
      return replies;
    }
  }

  private static void reply(Exchange exchange, SortedMap<String, ControlReply> replies) {
    Map<String, @Nullable Object> json = ControlReply.toJson(exchange.name(), replies);
    HttpStatus status =
        replies.values().stream().anyMatch(ControlReply::isAwaited)
            ? HttpStatus.ACCEPTED
            : HttpStatus.OK;
    String refusals = ControlReply.refusals(replies);
    if (refusals != null) {
      json.put("error", refusals);
      status = HttpStatus.CONFLICT;
    }
    exchange.reply(status, json);
  }
}
