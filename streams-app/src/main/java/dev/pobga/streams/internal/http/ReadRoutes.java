package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.network.Network;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.query.Question;
import dev.pobga.streams.internal.state.History;
import io.javalin.http.HttpStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import org.jspecify.annotations.Nullable;

/** The routes that change nothing. */
final class ReadRoutes {
  private static final int MOST = 1000;
  private static final int USUAL_BLOCKS = 100;

  private ReadRoutes() {}

  static void list(Backend backend, Exchange exchange) {
    int limit = (int) exchange.whole("limit", 1, MOST, MOST);
    String match = exchange.text("match");
    NavigableSet<String> keys = backend.board().keys();
    List<String> page =
        keys.tailSet(exchange.text("after"), false).stream()
            .filter(key -> key.contains(match))
            .limit(limit + 1L)
            .toList();
    List<Object> learners = new ArrayList<>();
    for (String key : page.subList(0, Math.min(limit, page.size()))) {
      Fields status = backend.board().status(key);
      if (status != null) {
        status.map().remove("curves");
        learners.add(Json.object("learner", key, "status", status.map()));
      }
    }
    exchange.reply(
        HttpStatus.OK,
        Json.object(
            "learners",
            learners,
            "next",
            page.size() > limit ? page.get(limit - 1) : null,
            "total",
            keys.size(),
            "lag",
            backend.lag().total()));
  }

  static void learner(Backend backend, Exchange exchange) {
    String key = exchange.name();
    Fields answer =
        backend.find(
            key, Question.Subject.SPEC, History.Span.last(1), found -> found.has("status"));
    Map<String, @Nullable Object> json =
        Json.object(
            "learner",
            key,
            "spec",
            answer.has("spec") ? Json.read(answer.text("spec").getBytes(UTF_8)).map() : null,
            "status",
            answer.object("status").map(),
            "lag",
            backend.lag().before(key));
    if (answer.has("network")) {
      json.put("network", NetworkSummary.of(backend, key, answer.object("network")));
    }
    exchange.reply(HttpStatus.OK, json);
  }

  static void decision(Backend backend, Exchange exchange) {
    String key = exchange.name();
    byte[] known = backend.inquiries().decision(key);
    if (known != null) {
      exchange.reply(HttpStatus.OK, known);
    } else {
      Fields answer = Backend.ofLearner(key, backend.find(key, Question.Subject.DECISION));
      exchange.reply(HttpStatus.OK, answer.object("decision").map());
    }
  }

  static void history(Backend backend, Exchange exchange) {
    String key = exchange.name();
    History.Span span =
        new History.Span(
            (int) exchange.whole("limit", 1, MOST, USUAL_BLOCKS),
            exchange.whole("after", 0, Long.MAX_VALUE, 0),
            exchange.whole("before", 1, Long.MAX_VALUE, Long.MAX_VALUE),
            exchange.whole("until", 0, Long.MAX_VALUE, Long.MAX_VALUE));
    Fields answer =
        Backend.ofLearner(key, backend.find(key, Question.Subject.HISTORY, span, Backend::hasSpec));
    exchange.reply(
        HttpStatus.OK, Json.object("learner", key, "blocks", answer.map().get("blocks")));
  }

  static void rejected(Backend backend, Exchange exchange) {
    String wanted = exchange.text("learner");
    exchange.reply(
        HttpStatus.OK,
        Json.object(
            "rejected",
            backend
                .board()
                .rejections(
                    key ->
                        wanted.isEmpty()
                            || key.equals(wanted)
                            || Network.learnerOf(key).equals(wanted))));
  }
}
