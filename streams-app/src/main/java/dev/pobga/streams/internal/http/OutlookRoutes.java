package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.network.Network;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.wire.OutlookJson;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.query.Question;
import dev.pobga.streams.internal.query.RequestFailure;
import dev.pobga.streams.internal.state.InputRecord;
import io.javalin.http.HttpStatus;
import java.util.List;

/** Takes outlooks to Kafka, and asks what the plan would be under one. */
final class OutlookRoutes {
  static final PostedRecords OUTLOOKS =
      new PostedRecords(
          "outlook",
          "{\"time\": \"2026-12-27\", \"total\": 240}",
          true,
          "Sending them all again does no harm.");

  private OutlookRoutes() {}

  static void post(Backend backend, Exchange exchange) {
    String key = exchange.name();
    Topics topics = backend.settings().topics();
    if (!topics.reads(topics.outlooks())) {
      throw new RequestFailure(HttpStatus.CONFLICT, topics.whyNot(topics.outlooks()) + ".");
    }
    List<byte[]> outlooks =
        OUTLOOKS.split(exchange.body(), backend.settings().eventBytes(), OutlookJson::decode);
    checkLearner(backend, key);
    OUTLOOKS.post(backend, exchange, topics.outlooks(), outlooks);
  }

  /** The status may be behind, so only the owner's answer refuses. */
  private static void checkLearner(Backend backend, String key) {
    Status status = backend.statuses().status(key);
    boolean isRunning = status != null && status.state().equals(Status.RUNNING);
    if ((!isRunning && backend.find(key, Question.Subject.SPEC).network() != null)
        || !key.equals(Network.learnerOf(key))) {
      throw new InvalidInputException(
          "a network takes no outlooks, as its agents must agree on one set. Apply a changed"
              + " spec.");
    }
  }

  static Uploads.Limit planLimit(Settings settings) {
    return new Uploads.Limit(
        settings.eventBytes() - InputRecord.OVERHEAD_BYTES, "Send one outlook.");
  }

  static void plan(Backend backend, Exchange exchange) {
    String key = exchange.name();
    byte[] body = exchange.body();
    String outlook =
        new String(body, UTF_8).isBlank()
            ? "{}"
            : new String(OutlookJson.encode(OutlookJson.decode(body)), UTF_8);
    exchange.reply(
        HttpStatus.OK,
        backend.decisionFor(key, Question.Subject.PLAN, outlook, HttpStatus.BAD_REQUEST));
  }
}
