package dev.pobga.benchmarks;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.schemas.internal.kafka.Cluster;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;

/** Events a second on one stream thread, exactly-once, with 1,000 learners. */
final class Throughput {
  static final int LEARNERS = 1000;

  private final List<DoubleSupplier> contenders = new ArrayList<>();
  private final Live live;

  private Throughput(Live live) {
    this.live = live;
  }

  static void run(Effort effort) {
    try (Live live = new Live()) {
      new Throughput(live).measure(effort);
    }
  }

  private void measure(Effort effort) {
    int events = effort.size(800_000, 2_000_000);
    baseline(Baseline::counting, 2 * events);
    service(Traffic.Form.ARRAYS, Traffic.DEMAND, events);
    baseline(Baseline::textbook, events / 5);
    service(Traffic.Form.IDS, Traffic.DEMAND, events / 2);
    service(Traffic.Form.MAPS, Traffic.DEMAND, events / 2);
    service(Traffic.Form.JSON, Traffic.DEMAND, events / 4);
    if (!effort.quick()) {
      service(Traffic.Form.ARRAYS, "reward: {model: saturation, scale: 10}", events / 2);
    }
    List<Spread> rates = Spread.inTurns(2, effort.repeats(), contenders);

    Benchmarks.header(
        "Work", "Events a second", "Baseline", "Its events a second", "Ratio", "Target");
    row("arrays", rates.get(1), "only counts", rates.get(0), 0.5);
    row("arrays", rates.get(1), "textbook", rates.get(2), 4);
    row("ids", rates.get(3), "arrays", rates.get(1), 0.5);
    row("maps", rates.get(4), "arrays", rates.get(1), 0.4);
    row("JSON maps", rates.get(5), "arrays", rates.get(1), 0.25);
    if (!effort.quick()) {
      row("saturation", rates.get(6), "arrays", rates.get(1), "-");
    }
  }

  private static void row(String work, Spread rate, String baseline, Spread its, Object target) {
    Benchmarks.row(work, rate, baseline, its, rate.over(its), target);
  }

  private void baseline(BiFunction<Cluster, Path, Baseline> start, int events) {
    Cluster cluster = live.withTopics();
    live.beforeClosing(start.apply(cluster, live.directory())::close);
    Backlog backlog = new Backlog(cluster, new Traffic(LEARNERS, Traffic.Form.ARRAYS));
    live.beforeClosing(backlog::close);
    contenders.add(() -> backlog.eventsASecond(events));
  }

  private void service(Traffic.Form form, String reward, int events) {
    ServiceRuntime runtime = live.serve();
    live.beforeClosing(runtime::close);
    Traffic traffic = new Traffic(LEARNERS, form);
    traffic.apply(runtime.cluster(), reward);
    Backlog backlog = new Backlog(runtime.cluster(), traffic);
    live.beforeClosing(backlog::close);
    contenders.add(
        () -> {
          long before = runtime.service().counts().used().sum();
          double rate = backlog.eventsASecond(events);
          // After a slow transaction, the last events may be committed to their hold queues.
          long started = System.nanoTime();
          if (runtime.service().counts().used().sum() - before < events) {
            System.err.println("Waiting for held events ...");
            Backlog.await(() -> runtime.service().counts().used().sum() - before >= events);
          }
          return events / (events / rate + (System.nanoTime() - started) / 1e9);
        });
  }
}
