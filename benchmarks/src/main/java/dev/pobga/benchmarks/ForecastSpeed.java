package dev.pobga.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.forecast.Forecast;
import dev.pobga.core.internal.forecast.Forecaster;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A replay with {@code forecast} of the bakery panel, against a script that forecasts it with
 * LightGBM. Each reads the same cells, plans every day under the same total, and scores its plans.
 */
final class ForecastSpeed {
  private static final String PYTHON =
      Objects.requireNonNullElse(System.getenv("POBGA_PYTHON"), "python3");
  private static final String QUICK_COMPILER = "-XX:TieredStopAtLevel=1";

  private final Path file;
  private final Path script;
  private final Panel panel;
  private final Spread peersForecasts = new Spread();
  private String peersLoss = "";
  private String replayed = "";

  private ForecastSpeed(Path file, Path script) {
    this.file = file;
    this.script = script;
    panel = Panel.read(file);
  }

  static void run(Effort effort) {
    Path file = Benchmarks.shared("data/panels/bakery.csv");
    Path script = file == null ? null : Benchmarks.shared("prototypes/lightgbm_peer.py");
    if (file == null || script == null) {
      return;
    }
    try {
      Program.output(List.of(PYTHON, "-c", "import lightgbm"), "");
    } catch (UncheckedIOException | IllegalStateException e) {
      System.out.println(
          "Skipped: " + PYTHON + " has no LightGBM. Set POBGA_PYTHON to a Python that has.");
      return;
    }
    Program.inFolder(
        folder -> {
          try {
            new ForecastSpeed(file, script).compare(folder, effort.size(2, 5));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private void compare(Path folder, int repeats) throws IOException {
    // The script's total: 80% of the mean demand, to two digits.
    double total = Double.parseDouble(Text.number(0.8 * panel.meanTotal(), 2));
    List<String> demand = Files.readAllLines(file);
    List<String> known = Files.readAllLines(file.resolveSibling("bakery.features.csv"));
    Path log =
        Files.write(
            folder.resolve("bakery.csv"),
            IntStream.range(0, demand.size())
                .mapToObj(t -> demand.get(t) + known.get(t).substring(known.get(t).indexOf(',')))
                .toList());
    String text = specText(total, known.get(0));
    List<String> replay =
        Program.pobga("replay", Program.write(folder.resolve("spec.yaml"), text), log, "--json");
    Spec spec = SpecFile.parse("bakery", text).withItems(headings(demand.get(0))).resolve();
    replayed = Program.output(replay, "");
    List<Spread> whole =
        Spread.inTurns(
            0,
            repeats,
            List.of(
                () -> Program.seconds(replay),
                this::secondsOfPeer,
                () -> Program.seconds(() -> Program.output(replay, QUICK_COMPILER))));
    Spread forecasts = Spread.inTurns(10, repeats, List.of(() -> secondsOfForecasts(spec))).get(0);
    Benchmarks.header("Work", "Seconds", "With LightGBM", "Times faster");
    Benchmarks.row("a whole process", whole.get(0), whole.get(1), whole.get(1).over(whole.get(0)));
    Benchmarks.row(
        "with " + QUICK_COMPILER, whole.get(2), whole.get(1), whole.get(1).over(whole.get(2)));
    Benchmarks.row(
        "the forecasts alone, once warm",
        forecasts,
        peersForecasts,
        peersForecasts.over(forecasts));
    Benchmarks.header("Loss over the best re-solver's", "With LightGBM");
    Benchmarks.row(loss(total), peersLoss);
  }

  private static List<String> headings(String header) {
    return Arrays.stream(header.split(",")).skip(1).toList();
  }

  /** A heading such as {@code promo:ITEM} belongs to one item, and any other to all. */
  private static String specText(double total, String featuresHeader) {
    Map<String, Object> features = new LinkedHashMap<>();
    Map<String, Map<String, String>> byItem = new LinkedHashMap<>();
    for (String heading : headings(featuresHeader)) {
      String[] parts = heading.split(":", 2);
      if (parts.length == 1) {
        features.put(heading, heading);
      } else {
        byItem.computeIfAbsent(parts[0], name -> new LinkedHashMap<>()).put(parts[1], heading);
      }
    }
    features.putAll(byItem);
    return """
    learner: bakery
    set: {total: %s, spend: exactly}
    reward: {model: demand}
    algorithm: {every: day}
    forecast: {}
    log: {time: time, features: %s}
    """
        .formatted(total, Json.write(features));
  }

  /** The script goes on to other totals, so its time ends when it has scored the fixed one. */
  private double secondsOfPeer() {
    long started = System.nanoTime();
    Process process =
        Program.start(
            List.of("env", "OMP_NUM_THREADS=1", PYTHON, "-B", script.toString(), file.toString()),
            "");
    try {
      List<String> printed = new ArrayList<>();
      for (Iterator<String> lines = process.inputReader(UTF_8).lines().iterator();
          lines.hasNext(); ) {
        printed.add(lines.next());
        String[] words = printed.get(printed.size() - 1).split(" +", -1);
        if (words.length == 5 && words[1].equals("forecasts")) {
          peersForecasts.add(Double.parseDouble(words[3]));
        } else if (words.length == 3 && words[1].equals("fixed")) {
          peersLoss = words[2];
          return (System.nanoTime() - started) / 1e9;
        }
      }
      throw new IllegalStateException(script + " failed: " + String.join("\n", printed));
    } finally {
      Program.stop(process);
    }
  }

  /** Forecasts each day and then learns from it, with no plans. */
  private double secondsOfForecasts(Spec spec) {
    List<String> names = List.copyOf(panel.features().get(0).keySet());
    List<List<double[]>> given =
        panel.features().stream()
            .map(
                day ->
                    day.values().stream()
                        .map(amounts -> amounts.values())
                        .map(own -> own.length > 1 ? own : Vectors.filled(panel.items(), own[0]))
                        .toList())
            .toList();
    return Program.seconds(
        () -> {
          ItemPages pages = new ItemPages(new Pages.InMemory(), Pages.Kind.FORECAST, spec.items());
          Forecaster forecaster = new Forecaster(spec, pages, () -> names);
          for (int t = 0; t < given.size(); t++) {
            long day = panel.calendar().index(panel.times()[t]);
            Forecast forecast = forecaster.predict(day, given.get(t));
            forecaster.learn(day, forecast, panel.demand()[t], null);
          }
        });
  }

  /** The replay's loss against foresight, over that of the re-solver that the script divides by. */
  private double loss(double total) throws IOException {
    ObjectMapper json = new ObjectMapper();
    JsonNode rivals = json.readTree(file.resolveSibling("rivals.json").toFile());
    double resolver = rivals.requiredAt("/bakery/fixed/rolling").asDouble();
    double earned =
        json.readTree(replayed.substring(replayed.indexOf('{')))
            .requiredAt("/results/0/reward")
            .asDouble();
    double foresight =
        Arrays.stream(panel.demand()).mapToDouble(day -> Math.min(total, Vectors.sum(day))).sum();
    return (foresight - earned) / (foresight - resolver);
  }
}
