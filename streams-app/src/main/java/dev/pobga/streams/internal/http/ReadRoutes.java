package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.network.Network;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.spec.internal.json.OutlookFields;
import dev.pobga.streams.internal.query.Answer;
import dev.pobga.streams.internal.query.Question;
import dev.pobga.streams.internal.query.RequestFailure;
import dev.pobga.streams.internal.state.History;
import io.javalin.http.HttpStatus;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The routes that change nothing. */
final class ReadRoutes {
  private static final int MOST = 1000;
  private static final int USUAL_BLOCKS = 100;

  private ReadRoutes() {}

  static void learner(Backend backend, Exchange exchange) {
    String key = exchange.name();
    Answer answer =
        backend.find(
            key, Question.Subject.SPEC, History.Span.last(1), found -> found.status() != null);
    Map<String, @Nullable Object> json =
        Json.object(
            "learner",
            key,
            "spec",
            answer.spec() == null ? null : Json.read(answer.spec().getBytes(UTF_8)).map(),
            "status",
            answer.status(),
            "lag",
            backend.lag().before(key));
    if (answer.network() != null) {
      json.put("network", NetworkSummary.of(backend, key, answer.network()));
    }
    exchange.reply(HttpStatus.OK, json);
  }

  static void decision(Backend backend, Exchange exchange) {
    String key = exchange.name();
    if (exchange.query().has("block")) {
      decisionOfBlock(backend, exchange);
      return;
    }
    if (exchange.query().has("period")) {
      // A plus sign that was not escaped, as in an offset, has been read as a space.
      String period = exchange.query().text("period").replaceFirst("(T\\S+) (\\d\\d)", "$1+$2");
      String time = requireNonNull(OutlookFields.time("period", period));
      exchange.reply(
          HttpStatus.OK,
          backend.decisionFor(key, Question.Subject.PERIOD, time, HttpStatus.NOT_FOUND));
      return;
    }
    byte[] known = backend.questions().decision(key);
    if (known != null) {
      exchange.reply(HttpStatus.OK, known);
    } else {
      Answer answer = Backend.ofLearner(key, backend.find(key, Question.Subject.DECISION));
      exchange.reply(HttpStatus.OK, Records.jsonBytes(requireNonNull(answer.decision())));
    }
  }

  /**
   * Only the decision in force is kept whole. The owner is asked, as this instance may trail it.
   */
  private static void decisionOfBlock(Backend backend, Exchange exchange) {
    long block = exchange.query().whole("block", 1, Long.MAX_VALUE, 0);
    if (block == 0 || exchange.query().has("period")) {
      throw new InvalidInputException("give either a block's number or a period.");
    }
    String key = exchange.name();
    PublishedDecision decision =
        requireNonNull(
            Backend.ofLearner(key, backend.find(key, Question.Subject.DECISION)).decision());
    if (decision.block() != block) {
      String cure =
          block < decision.block()
              ? "For that block's plan, get .../history?after=%d&before=%d."
                  .formatted(block - 1, block + 1)
              : "That block has yet to be decided.";
      throw new RequestFailure(
          HttpStatus.NOT_FOUND,
          "the decision in force is of block %d. %s".formatted(decision.block(), cure));
    }
    exchange.reply(HttpStatus.OK, Records.jsonBytes(decision));
  }

  static void history(Backend backend, Exchange exchange) {
    String key = exchange.name();
    History.Span span =
        new History.Span(
            (int) exchange.query().whole("limit", 1, MOST, USUAL_BLOCKS),
            exchange.query().whole("after", 0, Long.MAX_VALUE, 0),
            exchange.query().whole("before", 1, Long.MAX_VALUE, Long.MAX_VALUE),
            exchange.query().whole("until", 0, Long.MAX_VALUE, Long.MAX_VALUE));
    Answer answer =
        Backend.ofLearner(key, backend.find(key, Question.Subject.HISTORY, span, Answer::hasSpec));
    exchange.reply(HttpStatus.OK, Json.object("learner", key, "blocks", answer.blocks()));
  }

  static void rounds(Backend backend, Exchange exchange) {
    String key = exchange.name();
    History.Span span =
        History.Span.last((int) exchange.query().whole("limit", 1, MOST, USUAL_BLOCKS));
    Answer answer =
        Backend.ofLearner(key, backend.find(key, Question.Subject.ROUNDS, span, Answer::hasSpec));
    exchange.reply(HttpStatus.OK, Records.jsonBytes(requireNonNull(answer.rounds())));
  }

  static void rejected(Backend backend, Exchange exchange) {
    String wanted = exchange.query().text("learner");
    if (!wanted.isEmpty()) {
      exchange.caller().checkSees(wanted);
    }
    Predicate<String> isWanted =
        key -> wanted.isEmpty() || key.equals(wanted) || Network.learnerOf(key).equals(wanted);
    exchange.reply(
        HttpStatus.OK,
        Json.object(
            "rejected", backend.statuses().rejections(isWanted.and(exchange.caller()::sees))));
  }
}
