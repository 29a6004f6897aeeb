package dev.pobga.benchmarks;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.Calendar;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A log of demand with one row for each period.
 *
 * @param name what tables call it
 * @param calendar its periods
 * @param times each round's time
 * @param demand each round's demand, by item
 * @param features what is known before each round
 */
record Panel(
    String name,
    Calendar calendar,
    long[] times,
    double[][] demand,
    List<Map<String, Amounts>> features) {
  static Calendar calendar(ChronoUnit unit) {
    return new Calendar(unit, ZoneOffset.UTC, 0, null);
  }

  /** Reads a wide file whose first column is the time, and the file of features beside it. */
  static Panel read(Path file) {
    String name = file.getFileName().toString().replace(".csv", "");
    List<List<String>> rows = rows(file);
    List<String> items = rows.get(0).subList(1, rows.get(0).size());
    List<List<String>> body = rows.subList(1, rows.size());
    long[] times =
        body.stream()
            .mapToLong(row -> calendar(ChronoUnit.DAYS).parse("time", row.get(0)))
            .toArray();
    long hours =
        IntStream.range(1, times.length).mapToLong(t -> times[t] - times[t - 1]).min().orElseThrow()
            / 3_600_000;
    ChronoUnit unit =
        hours < 24
            ? ChronoUnit.HOURS
            : hours < 168 ? ChronoUnit.DAYS : hours < 672 ? ChronoUnit.WEEKS : ChronoUnit.MONTHS;
    Path extra = file.resolveSibling(name + ".features.csv");
    List<List<String>> known = Files.exists(extra) ? rows(extra) : List.of();
    List<Map<String, Amounts>> features = new ArrayList<>();
    for (int t = 0; t < times.length; t++) {
      features.add(known.isEmpty() ? Map.of() : features(known.get(0), known.get(t + 1), items));
    }
    return new Panel(
        name,
        calendar(unit),
        times,
        body.stream().map(Panel::numbers).toArray(double[][]::new),
        features);
  }

  /** A heading such as {@code promo:ITEM} belongs to one item, and any other to all. */
  private static Map<String, Amounts> features(
      List<String> header, List<String> row, List<String> items) {
    Map<String, Amounts> features = new TreeMap<>();
    double[] values = numbers(row);
    for (int c = 0; c < values.length; c++) {
      String[] parts = header.get(c + 1).split(":", 2);
      double[] byItem =
          features
              .computeIfAbsent(
                  parts[0],
                  name -> Amounts.inOrder(new double[parts.length == 1 ? 1 : items.size()]))
              .values();
      byItem[parts.length == 1 ? 0 : items.indexOf(parts[1])] = values[c];
    }
    return features;
  }

  private static double[] numbers(List<String> row) {
    return row.stream().skip(1).mapToDouble(Double::parseDouble).toArray();
  }

  private static List<List<String>> rows(Path file) {
    try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(file)) {
      return reader.stream().map(CsvRecord::getFields).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  int items() {
    return demand[0].length;
  }

  double meanTotal() {
    return Arrays.stream(demand).mapToDouble(Vectors::sum).average().orElseThrow();
  }
}
