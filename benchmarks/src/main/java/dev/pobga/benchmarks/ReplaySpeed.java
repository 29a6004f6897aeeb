package dev.pobga.benchmarks;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;

/**
 * A whole replay of a wide CSV file, against processes that only parse it with the same library.
 */
final class ReplaySpeed {
  private static final int ROWS = 1_000_000;

  /** As the launcher chooses for a replay. */
  private static final List<String> COLLECTOR = List.of("-XX:+UseParallelGC");

  private ReplaySpeed() {}

  /**
   * A baseline. It splits a file into cells, and with a second argument turns them into numbers.
   */
  static final class Parse {
    private Parse() {}

    public static void main(String[] args) throws IOException {
      double sum = 0;
      try (CsvReader<CsvRecord> rows = CsvReader.builder().ofCsvRecord(Path.of(args[0]))) {
        for (CsvRecord row : rows) {
          for (int i = 0; i < row.getFieldCount() && row.getStartingLineNumber() > 1; i++) {
            sum += args.length > 1 ? Double.parseDouble(row.getField(i)) : row.getField(i).length();
          }
        }
      }
      System.out.println(sum);
    }
  }

  static void run(Effort effort) {
    Program.inFolder(
        folder -> {
          Path log = folder.resolve("log.csv");
          LogWriter.wideLog(log, ROWS, Traffic.ITEMS, false);
          List<String> ofOne = replay(log, 1);
          Map<String, DoubleSupplier> works = new LinkedHashMap<>();
          works.put("numbers", rate(Program.of(Parse.class, COLLECTOR, log, "numbers"), ""));
          works.put("cells", rate(Program.of(Parse.class, COLLECTOR, log), ""));
          works.put("blocks of 100", rate(replay(log, Traffic.BLOCK), ""));
          works.put("blocks of 1", rate(ofOne, ""));
          if (!effort.quick()) {
            works.put("blocks of 1, on one thread", rate(ofOne, "-XX:ActiveProcessorCount=1"));
          }
          // The launcher's first replay makes its class-data archive.
          Program.output(Program.pobga("replay", "--help"), "");
          List<Spread> rates = Spread.inTurns(0, effort.size(2, 5), List.copyOf(works.values()));
          List<String> names = List.copyOf(works.keySet());
          Benchmarks.header("Work", "Rows a second", "Baseline", "Its rows a second", "Ratio");
          for (int work = 2; work < rates.size(); work++) {
            for (int baseline = 0; baseline < 2; baseline++) {
              Benchmarks.row(
                  names.get(work),
                  rates.get(work),
                  baseline == 0 ? "parse to numbers" : "split into cells",
                  rates.get(baseline),
                  rates.get(work).over(rates.get(baseline)));
            }
          }
        });
  }

  private static DoubleSupplier rate(List<String> command, String javaOptions) {
    return () -> ROWS / Program.seconds(() -> Program.output(command, javaOptions));
  }

  private static List<String> replay(Path log, int block) {
    String spec =
        "{learner: stock, set: {total: 320}, reward: {model: demand}, algorithm: {block: %d}, log: {time: time}}"
            .formatted(block);
    return Program.pobga(
        "replay", Program.write(log.resolveSibling(block + ".yaml"), spec), log, "--json");
  }
}
