package dev.pobga.benchmarks;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicSetup;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/** A second thread or instance, on learners whose projections are most of the work. */
final class ScaleOut {
  private static final int LEARNERS = 200;
  private static final int EVENTS = 100_000;

  private ScaleOut() {}

  static void run(Effort effort) {

    try (Live live = new Live()) {
      List<Spread> rates =
          Spread.inTurns(
              2,
              effort.repeats(),
              List.of(start(live, 1, 1), start(live, 1, 2), start(live, 2, 1)));
      Benchmarks.header("Run on", "Events a second", "Times one thread's");
      Benchmarks.row("one thread", rates.get(0), 1);
      Benchmarks.row("two threads", rates.get(1), rates.get(1).over(rates.get(0)));
      Benchmarks.row("two instances", rates.get(2), rates.get(2).over(rates.get(0)));
    }
  }

  private static DoubleSupplier start(Live live, int instances, int threads) {
    Cluster cluster =
        live.newCluster().withDefault("num.stream.threads", Integer.toString(threads));
    List<ServiceRuntime> runtimes =
        Stream.generate(() -> Live.serve(cluster)).limit(instances).toList();
    runtimes.forEach(runtime -> live.beforeClosing(runtime::close));
    Backlog.await(
        () ->
            runtimes.stream()
                .allMatch(
                    runtime ->
                        runtime.isRunning()
                            && runtime.service().tasks(false)
                                == TopicSetup.DEFAULT_PARTITIONS / instances));
    Traffic traffic = new Traffic(LEARNERS, Traffic.Form.ARRAYS);
    traffic.apply(
        cluster,
        Traffic.spec("any", Traffic.ITEMS, 10, Traffic.DEMAND)
            .with("algorithm.projection", "cuts"));
    Backlog backlog = new Backlog(cluster, traffic);
    live.beforeClosing(backlog::close);
    return () -> backlog.eventsASecond(EVENTS);
  }
}
