package dev.pobga.streams.internal.http;

import dev.pobga.streams.internal.InstanceCounts;
import dev.pobga.streams.internal.query.StatusTotals;
import dev.pobga.streams.internal.service.Service;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Prometheus metrics. No label holds a learner's name, or anything else that users choose. */
final class Metrics implements AutoCloseable {
  static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  Metrics(BooleanSupplier ready) {
    new JvmMemoryMetrics().bindTo(registry);
    new ProcessorMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
    gauge(
        "pobga.ready",
        "1 while this instance is processing its partitions",
        () -> ready.getAsBoolean() ? 1 : 0);
  }

  void watch(
      Service service,
      Supplier<@Nullable Long> lag,
      Supplier<@Nullable StatusTotals> totals,
      IntSupplier streams) {
    InstanceCounts counts = service.counts();
    Map.of("used", counts.used(), "repeated", counts.repeated(), "rejected", counts.rejected())
        .forEach(
            (outcome, count) ->
                counter("pobga.events", "Records, by what became of them", count)
                    .tag("outcome", outcome)
                    .register(registry));
    counter("pobga.decisions", "Decisions published", counts.decisions()).register(registry);
    counter("pobga.lost.records", "Offsets that were deleted before they were read", counts.lost())
        .register(registry);
    counter("pobga.outlooks", "Outlooks taken", counts.outlooks()).register(registry);
    counter("pobga.rerouted", "Records passed on to their key's partition", counts.rerouted())
        .register(registry);
    gauge(
        "pobga.lag.records",
        "Specs, outlooks and events that the deployment has yet to handle",
        () -> Objects.<Number>requireNonNullElse(lag.get(), Double.NaN));
    gauge(
        "pobga.held.records",
        "The part of the lag that waits in hold queues",
        total(totals, StatusTotals::held));
    gauge(
        "pobga.learners.set.aside",
        "The deployment's learners that have failed or cannot be loaded",
        total(totals, StatusTotals::setAside));
    gauge(
        "pobga.learners.silent",
        "The deployment's learners that have used no event for too long",
        total(totals, all -> all.silent(System.currentTimeMillis())));
    gauge(
        "pobga.decision.streams",
        "Streams and tables of plans that this instance is sending",
        streams::getAsInt);
    gauge(
        "pobga.partitions.active",
        "Partitions that this instance processes",
        () -> service.tasks(false));
    gauge(
        "pobga.partitions.standby",
        "Partitions that this instance keeps a copy of",
        () -> service.tasks(true));
  }

  /**
   * Adds a gauge, or a count that only grows, with labels that only the service's own files choose.
   */
  void add(String name, String meaning, boolean grows, LongSupplier value, String... labels) {
    if (grows) {
      FunctionCounter.builder(name, registry, unused -> value.getAsLong())
          .description(meaning)
          .tags(labels)
          .register(registry);
    } else {
      Gauge.builder(name, value::getAsLong).description(meaning).tags(labels).register(registry);
    }
  }

  private static Supplier<Number> total(
      Supplier<@Nullable StatusTotals> totals, ToLongFunction<StatusTotals> part) {
    return () -> {
      StatusTotals all = totals.get();
      return all == null ? Double.NaN : part.applyAsLong(all);
    };
  }

  private void gauge(String name, String meaning, Supplier<Number> value) {
    Gauge.builder(name, value).description(meaning).register(registry);
  }

  private static FunctionCounter.Builder<LongAdder> counter(
      String name, String meaning, LongAdder count) {
    return FunctionCounter.builder(name, count, LongAdder::sum).description(meaning);
  }

  /** Counts a request by its route's pattern. */
  void served(String route, int status, long nanos) {
    registry
        .timer("pobga.http.requests", "route", route, "status", Integer.toString(status))
        .record(nanos, TimeUnit.NANOSECONDS);
  }

  String scrape() {
    return registry.scrape();
  }

  @Override
  public void close() {
    registry.close();
  }
}
