package dev.pobga.benchmarks;

import java.nio.file.Path;

/**
 * Whole runs of {@code pobga replay} on a year of many products, with and without a forecast, each
 * in a new JVM with a 2 GB heap.
 */
final class ManyForecasts {
  private static final int STORES = 60;
  private static final int DAYS = 365;

  private ManyForecasts() {}

  /** The quick size is 200 products, and the full one 5,000, whose log takes 2.5 GB of disk. */
  static void run(Effort effort) {
    int products = effort.size(200, 5000);
    Program.inFolder(
        folder -> {
          Path log = folder.resolve("log.csv");
          LogWriter.productLog(log, products, STORES, DAYS);
          double plain = seconds(folder, log, "");
          double forecast = seconds(folder, log, ", forecast: {}");
          Benchmarks.header("Products", "Rows", "Seconds without", "With forecast", "Ratio");
          Benchmarks.row(products, products * STORES * DAYS, plain, forecast, forecast / plain);
        });
  }

  private static double seconds(Path folder, Path log, String keys) {
    Path spec =
        Program.write(
            folder.resolve("spec.yaml"),
            "{learner: stock, set: {total: 300}, reward: {model: demand}, algorithm: {every: day}, log: {time: date, learner: product, item: store, value: units}%s}"
                .formatted(keys));
    return Program.seconds(
        () -> Program.output(Program.pobga("replay", spec, log, "--json"), "-Xmx2g"));
  }
}
