package dev.pobga.streams.internal.service;

import java.util.Collection;
import org.apache.kafka.common.Metric;

/** Tells a stream thread that is stuck, which Streams goes on reporting as running. */
final class Stalls {
  /** A thread polls many times a second, and no step of a learner should take a tenth of this. */
  private static final double STALLED_SECONDS = 15;

  private Stalls() {}

  /** Whether any thread's main consumer, by its own metric, has not been polled for too long. */
  static boolean any(Collection<? extends Metric> metrics) {
    return metrics.stream()
        .filter(metric -> metric.metricName().name().equals("last-poll-seconds-ago"))
        .filter(
            metric ->
                metric
                    .metricName()
                    .tags()
                    .getOrDefault("client-id", "")
                    .matches(".*-StreamThread-\\d+-consumer"))
        .anyMatch(
            metric ->
                metric.metricValue() instanceof Number seconds
                    && seconds.doubleValue() > STALLED_SECONDS);
  }
}
