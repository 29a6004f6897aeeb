package dev.pobga.streams.internal.http;

import dev.pobga.core.internal.gain.Gain;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.spec.internal.json.Json;
import io.javalin.http.HttpStatus;
import java.util.List;
import java.util.Objects;

/** The gain of many learners together. */
final class GainRoutes {
  private GainRoutes() {}

  static void sums(Backend backend, Exchange exchange) {
    String prefix = exchange.query().text("prefix");
    List<Status> learners =
        exchange
            .caller()
            .visible(backend.statuses().keys())
            .filter(key -> key.startsWith(prefix))
            .map(backend.statuses()::status)
            .filter(Objects::nonNull)
            .filter(Status::hasLearner)
            .toList();
    List<Gain> gains = learners.stream().map(Status::gain).filter(Objects::nonNull).toList();
    exchange.reply(
        HttpStatus.OK, Json.object("learners", learners.size(), "gains", Gain.sums(gains)));
  }
}
