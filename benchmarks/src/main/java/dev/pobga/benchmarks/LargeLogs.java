package dev.pobga.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.Text;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.nio.file.Path;
import java.util.function.IntConsumer;

/** Whole runs of {@code pobga replay} on large logs, each in a new JVM with a 512 MB heap. */
record LargeLogs(Path log, Path spec) {
  private static final int MILLION = 1_000_000;
  private static final int PRODUCTS = 5000;
  private static final int STORES = 60;
  private static final int DAYS = 30;

  private record Timed(double seconds, Fields result) {}

  static void run() {
    Program.inFolder(
        folder -> new LargeLogs(folder.resolve("log.csv"), folder.resolve("spec.yaml")).measure());
  }

  private void measure() {
    Benchmarks.header("Log", "Rows", "Seconds", "Times a tenth's", "Best fixed", "Bound's excess");
    for (boolean shuffled : new boolean[] {false, true}) {
      String order = shuffled ? ", shuffled" : ", in order";
      describe(100, "time: time, item: item, value: units");
      scale("long, 10 items, whole" + order, rows -> LogWriter.longLog(log, rows, shuffled));
      describe(80, "time: time");
      scale("wide, 8 items, real" + order, rows -> LogWriter.wideLog(log, rows, 8, shuffled));
    }
    describe(300, "time: date, learner: product, item: store, value: units");
    LogWriter.productLog(log, PRODUCTS, STORES, DAYS);
    Timed many = replay();
    row(
        "%d learners of %d items"
            .formatted(many.result().objects("learners").size(), many.result().whole("items")),
        PRODUCTS * STORES * DAYS,
        many,
        "-");
  }

  private void describe(int total, String columns) {
    Program.write(
        spec,
        "{learner: stock, set: {total: %d}, reward: {model: demand}, log: {%s}}"
            .formatted(total, columns));
  }

  private void scale(String name, IntConsumer write) {
    write.accept(MILLION);
    Timed small = replay();
    row(name, MILLION, small, "-");
    write.accept(10 * MILLION);
    Timed large = replay();
    row(name, 10 * MILLION, large, large.seconds() / small.seconds());
  }

  private static void row(String name, int rows, Timed run, Object growth) {
    Fields best = run.result().object("best_fixed");
    double excess = best.number("upper_bound") / best.number("reward") - 1;
    Benchmarks.row(
        name, rows, run.seconds(), growth, best.number("reward"), Text.number(excess, 2));
  }

  private Timed replay() {
    long started = System.nanoTime();
    String printed = Program.output(Program.pobga("replay", spec, log, "--json"), "-Xmx512m");
    return new Timed(
        (System.nanoTime() - started) / 1e9,
        Json.read(printed.substring(printed.indexOf("{\"")).getBytes(UTF_8)));
  }
}
