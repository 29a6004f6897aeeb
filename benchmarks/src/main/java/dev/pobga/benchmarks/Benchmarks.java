package dev.pobga.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Text;
import dev.pobga.spec.internal.json.Json;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs the benchmarks that are named, or all of them, and prints their tables. */
final class Benchmarks {
  /** Figures of quality are means over these seeds. */
  static final List<Long> SEEDS = List.of(1L, 2L, 3L, 4L, 5L);

  private static final List<Map<String, @Nullable Object>> ROWS = new ArrayList<>();
  private static List<String> columns = List.of();

  private Benchmarks() {}

  private static Map<String, Runnable> ofSpeed(Effort effort) {
    Map<String, Runnable> all = new LinkedHashMap<>();
    all.put("live", () -> Throughput.run(effort));
    all.put("latency", () -> Latency.run(effort));
    all.put("replay", () -> ReplaySpeed.run(effort));
    all.put("decision", () -> DecisionSpeed.run(effort));
    all.put("event", () -> Allocation.run(effort));
    all.put("scaling", () -> Scaling.run(effort));
    all.put("startup", () -> StartUp.run(effort));
    return all;
  }

  private static Map<String, Runnable> others(Effort effort) {
    Map<String, Runnable> all = new LinkedHashMap<>();
    for (Throughput.Row row : Throughput.Row.values()) {
      all.put(row.benchmark(), () -> Throughput.run(effort, List.of(row)));
    }
    all.put("source", () -> SourceSpeed.run(effort));
    all.put("learners", ManyLearners::run);
    all.put("threads", () -> ScaleOut.run(effort));
    all.put("failover", Failover::run);
    all.put("messages", MessageGrowth::run);
    all.put("agents", UnlikeAgents::run);
    all.put("outages", Outages::run);
    all.put("thousand", ThousandAgents::run);
    all.put("panels", Anticipation::panels);
    all.put("generated", Anticipation::generated);
    all.put("pool", NewProducts::run);
    all.put("ads", () -> AdAccounts.quality(effort));
    all.put("exports", () -> AdAccounts.speed(effort));
    all.put("busy", BusyWeeks::run);
    all.put("outcomes", Outcomes::run);
    all.put("late", LateRewards::run);
    all.put("holdout", () -> Holdouts.stepping(effort));
    all.put("holdout-curves", () -> Holdouts.onCurves(effort));
    all.put("guards", Guards::run);
    all.put("sets", Sets::run);
    all.put("blocks", BlockSpeed::run);
    all.put("calls", OracleCalls::run);
    all.put("table1", TableOne::run);
    all.put("theorem", TheoremOne::run);
    all.put("mono", EqualCalls::run);
    all.put("movielens", MovieLens::run);
    all.put("trap", LocalOptimum::run);
    all.put("logs", LargeLogs::run);
    all.put("formats", LargeFormats::run);
    all.put("forecasts", () -> ManyForecasts.run(effort));
    all.put("lightgbm", () -> ForecastSpeed.run(effort));
    return all;
  }

  public static void main(String[] args) {
    List<String> names = new ArrayList<>(List.of(args));
    boolean json = names.remove("--json");
    Effort effort = new Effort(names.remove("--quick"));
    Map<String, Runnable> all = ofSpeed(effort);
    Set<String> quick = new LinkedHashSet<>(all.keySet());
    all.putAll(others(effort));
    if (names.isEmpty()) {
      names.addAll(effort.quick() ? quick : all.keySet());
      // A single row, such as live:json, is part of its table.
      names.removeIf(name -> name.contains(":"));
    }
    for (String name : names) {
      if (!all.containsKey(name)) {
        System.err.println(
            "error: no benchmark is called "
                + Text.quote(name)
                + ". "
                + Text.suggest(name, all.keySet()));
        System.exit(2);
      }
    }
    PrintStream out = System.out;
    System.setOut(json ? System.err : out);
    Map<String, Object> tables = new LinkedHashMap<>();
    for (String name : names) {
      System.out.printf("%n## %s%n", name);
      requireNonNull(all.get(name)).run();
      tables.put(name, List.copyOf(ROWS));
      ROWS.clear();
    }
    if (json) {
      out.println(
          Json.write(
              Json.object(
                  "quick",
                  effort.quick(),
                  "java",
                  Runtime.version().toString(),
                  "cores",
                  Runtime.getRuntime().availableProcessors(),
                  "benchmarks",
                  tables)));
    }
  }

  /** A file of the optional shared data, or null, with a message, if it is absent. */
  static @Nullable Path shared(String name) {
    Path file =
        Path.of(Objects.requireNonNullElse(System.getenv("POBGA_SHARED"), "../shared"), name);
    if (!Files.exists(file)) {
      System.out.println("Skipped: " + file + " is absent. Set POBGA_SHARED to its folder.");
      return null;
    }
    return file;
  }

  static void header(String... names) {
    columns = List.of(names);
    System.out.println();
    print((Object[]) names);
    System.out.println("|---".repeat(names.length) + "|");
  }

  static void row(Object... cells) {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    for (int k = 0; k < cells.length; k++) {
      row.put(
          columns.get(k),
          cells[k] instanceof Spread spread
              ? spread.toJson()
              : cells[k] instanceof Number ? cells[k] : cell(cells[k]));
    }
    ROWS.add(row);
    print(cells);
  }

  private static void print(Object... cells) {
    System.out.println(
        Arrays.stream(cells).map(Benchmarks::cell).collect(Collectors.joining(" | ", "| ", " |")));
  }

  private static String cell(Object value) {
    String format = value instanceof Double ? "%.3f" : value instanceof Number ? "%,d" : "%s";
    return String.format(Locale.ROOT, format, value);
  }

  /** The mean over the seeds, and in brackets the lowest. */
  static String overSeeds(ToDoubleFunction<Long> figure) {
    return over(SEEDS, figure);
  }

  /** The same over runs that have been made. */
  static <T> String over(List<T> runs, ToDoubleFunction<T> figure) {
    DoubleSummaryStatistics figures = runs.stream().mapToDouble(figure).summaryStatistics();
    return cell(figures.getAverage()) + " (" + cell(figures.getMin()) + ")";
  }
}
