package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.network.Network;
import dev.pobga.spec.internal.RevisionWarnings;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.query.Answer;
import dev.pobga.streams.internal.query.Question;
import dev.pobga.streams.internal.query.RequestDeadline;
import dev.pobga.streams.internal.query.RequestFailure;
import io.javalin.http.HttpStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Creates, changes and retires learners. A reply is 202 if the service has yet to act. */
final class SpecRoutes {
  static final Uploads.Limit LIMIT =
      new Uploads.Limit(SpecFile.MAX_BYTES, "A spec may have no more.");

  private static final String UNSURE = "Kafka has not confirmed the change.";
  private static final Duration SHORT_WAIT = Duration.ofSeconds(3);

  private final Consumer<String> log;

  SpecRoutes(Consumer<String> log) {
    this.log = log;
  }

  void put(Backend backend, Exchange exchange) {
    String name = exchange.name();
    SpecFile given = SpecFile.parse("the body", exchange.body()).refusingSources();
    if (Template.isOne(given)) {
      throw new InvalidInputException(
          "log.learner makes this a template. Remove it, or use 'pobga apply SPEC --log LOG'.");
    }
    SpecFile file = given.has("learner") ? given : given.with("learner", name);
    if (!file.learner().equals(name)) {
      throw new InvalidInputException(
          "the spec is for learner %s, but the path names %s. Make them the same."
              .formatted(Text.quote(file.learner()), Text.quote(name)));
    }
    List<String> warnings = new ArrayList<>();
    String json = file.toJson();
    backend.settings().checkPublishable(file.resolveNew(warnings::add), json);

    String before = running(backend, name);
    if (before != null && !before.isEmpty()) {
      warnings.addAll(RevisionWarnings.of(SpecFile.parse("the running spec", before), file));
    }
    send(
        backend,
        exchange,
        json.getBytes(UTF_8),
        before == null
            ? "applied"
            : before.isEmpty() ? "created" : before.equals(json) ? "applied unchanged" : "changed");
    String result =
        before == null || !takesEffect(backend, name, json)
            ? "accepted"
            : before.isEmpty() ? "created" : before.equals(json) ? "unchanged" : "changed";
    exchange.reply(
        switch (result) {
          case "accepted" -> HttpStatus.ACCEPTED;
          case "created" -> HttpStatus.CREATED;
          default -> HttpStatus.OK;
        },
        Json.object("learner", name, "result", result, "warnings", warnings));
  }

  void delete(Backend backend, Exchange exchange) {
    String name = exchange.name();
    backend.find(name, Question.Subject.DECISION);
    if (!name.equals(Network.learnerOf(name))) {
      throw new InvalidInputException(
          "this is one agent. Take it out of network.agents, or delete "
              + Text.quote(Network.learnerOf(name))
              + ".");
    }
    send(backend, exchange, null, "deleted");
    boolean done = takesEffect(backend, name, "");
    exchange.reply(
        done ? HttpStatus.OK : HttpStatus.ACCEPTED,
        Json.object("learner", name, "result", done ? "deleted" : "accepted"));
  }

  /** A change that Kafka has not confirmed may still take effect, so it is logged too. */
  private void send(Backend backend, Exchange exchange, byte @Nullable [] spec, String deed) {
    String doubt = " Kafka has not confirmed it.";
    try {
      new RequestDeadline()
          .await(
              backend.sender().send(backend.settings().topics().specs(), exchange.name(), spec),
              UNSURE);
      doubt = "";
    } finally {
      log.accept(
          "%s %s the spec of %s.%s"
              .formatted(exchange.whenAndWho(), deed, Json.write(exchange.name()), doubt));
    }
  }

  /** Whether the owner soon runs this spec. If so, this instance's later replies show it. */
  private static boolean takesEffect(Backend backend, String name, String json) {
    if (!new RequestDeadline().until(() -> json.equals(running(backend, name)))) {
      return false;
    }
    backend.questions().forget(name);
    try {
      new RequestDeadline(SHORT_WAIT)
          .until(() -> (backend.statuses().status(name) == null) == json.isEmpty());
    } catch (RequestFailure e) {
      // Until it has read the statuses, the list is refused too.
    }
    return true;
  }

  /** The spec that the owner runs: empty for none, and null if it does not say. */
  private static @Nullable String running(Backend backend, String name) {
    try {
      Answer answer = backend.ask(name, Question.Subject.SPEC, new RequestDeadline(SHORT_WAIT));
      return requireNonNullElse(answer.spec(), "");
    } catch (RequestFailure e) {
      return null;
    }
  }
}
