package dev.pobga.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import blue.strategic.parquet.ParquetWriter;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/**
 * Whole runs of {@code pobga init} and {@code pobga replay} on a large workbook and a large Parquet
 * file, beside the same rows as CSV, each in a new JVM with a 512 MB heap.
 */
record LargeFormats(Path folder) {
  private static final int MILLION = 1_000_000;
  private static final int DAYS = 1000;
  private static final int STORES = 10;
  private static final int ROWS_PER_FLUSH = 10_000;
  private static final String HEAP = "-Xmx512m";
  private static final LocalDate FIRST_DAY = LocalDate.of(2023, 1, 1);
  private static final List<String> HEADER = List.of("order_id", "date", "store", "units");

  /** Each has an id of its own, so a workbook has as many shared strings as rows. */
  private record Sale(String order, LocalDate date, String store, int units) {
    static Sale of(int row, int rows) {
      return new Sale(
          "SO-" + (100_000_000 + row),
          FIRST_DAY.plusDays(row / (rows / DAYS)),
          "store " + (char) ('A' + row % STORES),
          1 + new SplittableRandom(row).nextInt(5 + 4 * (row % STORES)));
    }
  }

  private record Run(double initSeconds, double replaySeconds, double reward) {}

  static void run() {
    Program.inFolder(folder -> new LargeFormats(folder).measure());
  }

  private void measure() {
    Benchmarks.header(
        "File", "Rows", "MB", "init, s", "Times CSV's", "replay, s", "Times CSV's", "Best fixed");
    try {
      compare(workbook(MILLION), MILLION);
      compare(parquet(10 * MILLION), 10 * MILLION);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void compare(Path file, int rows) throws IOException {
    Path csv = csv(rows);
    Run plain = timed(csv);
    Run other = timed(file);
    row(csv, rows, plain, plain);
    row(file, rows, other, plain);
    if (other.reward() != plain.reward()) {
      throw new IllegalStateException(file + " gave another result than the same rows as CSV.");
    }
  }

  private static void row(Path file, int rows, Run run, Run plain) throws IOException {
    Benchmarks.row(
        String.valueOf(file.getFileName()),
        rows,
        Files.size(file) / 1e6,
        run.initSeconds(),
        run.initSeconds() / plain.initSeconds(),
        run.replaySeconds(),
        run.replaySeconds() / plain.replaySeconds(),
        run.reward());
  }

  private Run timed(Path log) {
    Path spec = folder.resolve("spec.yaml");
    // The shell keeps the spec apart from the notes, which go to standard error.
    List<String> init = List.of("sh", "-c", "./pobga init \"$0\" > \"$1\"", "" + log, "" + spec);
    double initSeconds = Program.seconds(() -> Program.output(init, HEAP));
    long started = System.nanoTime();
    String printed = Program.output(Program.pobga("replay", spec, log, "--json"), HEAP);
    double replaySeconds = (System.nanoTime() - started) / 1e9;
    Fields result = Json.read(printed.substring(printed.indexOf("{\"")).getBytes(UTF_8));
    return new Run(initSeconds, replaySeconds, result.object("best_fixed").number("reward"));
  }

  private Path csv(int rows) throws IOException {
    Path file = folder.resolve("sales.csv");
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(String.join(",", HEADER) + "\n");
      for (int row = 0; row < rows; row++) {
        Sale sale = Sale.of(row, rows);
        out.write(
            sale.order() + "," + sale.date() + "," + sale.store() + "," + sale.units() + "\n");
      }
    }
    return file;
  }

  private Path workbook(int rows) throws IOException {
    Path file = folder.resolve("sales.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        Workbook book = new Workbook(out, "pobga", "1.0")) {
      Worksheet sheet = book.newWorksheet("Sales");
      for (int i = 0; i < HEADER.size(); i++) {
        sheet.value(0, i, HEADER.get(i));
      }
      for (int row = 1; row <= rows; row++) {
        Sale sale = Sale.of(row - 1, rows);
        sheet.value(row, 0, sale.order());
        sheet.value(row, 1, sale.date());
        sheet.style(row, 1).format("dd/mm/yyyy").set();
        sheet.value(row, 2, sale.store());
        sheet.value(row, 3, sale.units());
        if (row % ROWS_PER_FLUSH == 0) {
          sheet.flush();
        }
      }
    }
    return file;
  }

  private Path parquet(int rows) throws IOException {
    Path file = folder.resolve("sales.parquet");
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message sale { optional binary order_id (STRING); optional int32 date (DATE);"
                + " optional binary store (STRING); optional int32 units; }");
    try (ParquetWriter<Sale> out =
        ParquetWriter.writeFile(
            schema,
            file.toFile(),
            (sale, cells) -> {
              cells.write("order_id", sale.order());
              cells.write("date", (int) sale.date().toEpochDay());
              cells.write("store", sale.store());
              cells.write("units", sale.units());
            })) {
      for (int row = 0; row < rows; row++) {
        out.write(Sale.of(row, rows));
      }
    }
    return file;
  }
}
