package dev.pobga.streams.internal.http;

import dev.pobga.core.internal.gain.Gain;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;

/** The sums of some learners' gains as metrics, labelled only by method and rival. */
final class GainMetrics {
  private GainMetrics() {}

  static String scrape(List<Gain> gains) {
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    try {
      Gain.sums(gains).forEach(sum -> add(registry, sum));
      return registry.scrape();
    } finally {
      registry.close();
    }
  }

  private static void add(MeterRegistry registry, Gain sum) {
    String[] method = {"method", sum.method()};
    gauge(registry, "learners", "Learners that have a gain", sum.learners(), method);
    gauge(registry, "rounds", "The rounds that they have scored", (double) sum.rounds(), method);
    gauge(registry, "earned", "What their plans earned in them", sum.earned(), method);
    sum.against()
        .forEach(
            (rival, against) -> {
              String[] tags = {"method", sum.method(), "against", rival};
              gauge(registry, "amount", "How much more than the rival", against.gain(), tags);
              gauge(registry, "low", "The lower end of its 95% interval", against.low(), tags);
              gauge(registry, "high", "The upper end of its 95% interval", against.high(), tags);
            });
  }

  /** A figure that is not known has no series. */
  private static void gauge(
      MeterRegistry registry, String name, String meaning, double value, String[] tags) {
    if (!Double.isNaN(value)) {
      Gauge.builder("pobga.gain." + name, () -> value)
          .description(meaning)
          .tags(tags)
          .register(registry);
    }
  }
}
