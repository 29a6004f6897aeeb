package dev.pobga.benchmarks;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.schemas.internal.kafka.Cluster;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/** Events a second on one stream thread, exactly-once, with 1,000 learners. */
final class Throughput {
  static final int LEARNERS = 1000;

  /** What is timed, in the order of the turns. */
  private enum Contender {
    COUNTING("only counts"),
    ARRAYS("arrays"),
    TEXTBOOK("textbook"),
    IDS("ids"),
    MAPS("maps"),
    JSON("JSON maps"),
    SATURATION("saturation");

    final String label;

    Contender(String label) {
      this.label = label;
    }
  }

  /** The rows of the table, each of which can also be run alone. */
  enum Row {
    COUNTING(Contender.ARRAYS, Contender.COUNTING),
    TEXTBOOK(Contender.ARRAYS, Contender.TEXTBOOK),
    IDS(Contender.IDS, Contender.ARRAYS),
    MAPS(Contender.MAPS, Contender.ARRAYS),
    JSON(Contender.JSON, Contender.ARRAYS),
    SATURATION(Contender.SATURATION, Contender.ARRAYS);

    private final Contender work;
    private final Contender baseline;

    Row(Contender work, Contender baseline) {
      this.work = work;
      this.baseline = baseline;
    }

    String benchmark() {
      return "live:" + name().toLowerCase(Locale.ROOT);
    }
  }

  private final Live live;

  private Throughput(Live live) {
    this.live = live;
  }

  static void run(Effort effort) {
    run(effort, List.of(Row.values()));
  }

  static void run(Effort effort, List<Row> rows) {
    try (Live live = new Live()) {
      new Throughput(live).measure(effort, rows);
    }
  }

  private void measure(Effort effort, List<Row> rows) {
    int events = effort.size(800_000, 2_000_000);
    List<Contender> timed =
        rows.stream()
            .flatMap(row -> Stream.of(row.work, row.baseline))
            .distinct()
            .sorted()
            .toList();
    List<Spread> rates =
        Spread.inTurns(
            2, effort.repeats(), timed.stream().map(each -> start(each, events)).toList());

    Benchmarks.header("Work", "Events a second", "Baseline", "Its events a second", "Ratio");
    for (Row row : rows) {
      Spread rate = rates.get(timed.indexOf(row.work));
      Spread its = rates.get(timed.indexOf(row.baseline));
      Benchmarks.row(row.work.label, rate, row.baseline.label, its, rate.over(its));
    }
  }

  /** The backlogs are sized so that each takes about as long as the others. */
  private DoubleSupplier start(Contender contender, int events) {
    return switch (contender) {
      case COUNTING -> baseline(Baseline::counting, 2 * events);
      case ARRAYS -> service(Traffic.Form.ARRAYS, Traffic.DEMAND, events);
      case TEXTBOOK -> baseline(Baseline::textbook, events / 5);
      case IDS -> service(Traffic.Form.IDS, Traffic.DEMAND, events / 2);
      case MAPS -> service(Traffic.Form.MAPS, Traffic.DEMAND, events / 2);
      case JSON -> service(Traffic.Form.JSON, Traffic.DEMAND, events / 2);
      case SATURATION ->
          service(Traffic.Form.ARRAYS, "reward: {model: saturation, scale: 10}", events);
    };
  }

  private DoubleSupplier baseline(BiFunction<Cluster, Path, Baseline> start, int events) {
    Cluster cluster = live.withTopics();
    live.beforeClosing(start.apply(cluster, live.directory())::close);
    Backlog backlog = new Backlog(cluster, new Traffic(LEARNERS, Traffic.Form.ARRAYS));
    live.beforeClosing(backlog::close);
    return () -> backlog.eventsASecond(events);
  }

  private DoubleSupplier service(Traffic.Form form, String reward, int events) {
    ServiceRuntime runtime = live.serve();
    live.beforeClosing(runtime::close);
    Traffic traffic = new Traffic(LEARNERS, form);
    traffic.apply(runtime.cluster(), reward);
    Backlog backlog = new Backlog(runtime.cluster(), traffic);
    live.beforeClosing(backlog::close);
    return () -> {
      long before = runtime.service().counts().used().sum();
      double rate = backlog.eventsASecond(events);
      // After a slow transaction, the last events may be committed to their hold queues.
      long started = System.nanoTime();
      if (runtime.service().counts().used().sum() - before < events) {
        System.err.println("Waiting for held events ...");
        Backlog.await(() -> runtime.service().counts().used().sum() - before >= events);
      }
      return events / (events / rate + (System.nanoTime() - started) / 1e9);
    };
  }
}
