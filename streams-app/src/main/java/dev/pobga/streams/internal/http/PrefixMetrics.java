package dev.pobga.streams.internal.http;

import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.streams.internal.query.StatusCache;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;

/**
 * The metrics for a token with a prefix: sums over its own learners. The instance's metrics count
 * everybody's events, so such a token gets none of them.
 */
final class PrefixMetrics {
  private PrefixMetrics() {}

  static String scrape(StatusCache statuses, Caller caller) {
    List<Status> own =
        caller.visible(statuses.keys()).map(statuses::status).filter(Objects::nonNull).toList();
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    try {
      Gauge.builder("pobga.prefix.learners", own::size)
          .description("Learners and agents under the token's prefix")
          .register(registry);
      Gauge.builder(
              "pobga.prefix.learners.silent",
              () -> own.stream().filter(each -> each.silentFor() != null).count())
          .description("Those that have used no event for too long")
          .register(registry);
      Map.<String, ToLongFunction<Status>>of(
              "used",
              Status::used,
              "repeated",
              Status::repeated,
              "rejected",
              Status::rejected,
              "held",
              Status::held)
          .forEach(
              (outcome, count) ->
                  Gauge.builder("pobga.prefix.events", () -> own.stream().mapToLong(count).sum())
                      .description("Their records on all instances, by what became of them")
                      .tag("outcome", outcome)
                      .register(registry));
      return registry.scrape();
    } finally {
      registry.close();
    }
  }
}
