package dev.pobga.simulation.internal;

import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.read.ListLog;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Seeded sets of each kind that needs a real oracle, with noisy demand for their items. */
public final class OracleSets {
  private OracleSets() {}

  /** Items that each draw on a few of some shared resources. */
  public static SpecFile polytope(int items, long seed) {
    Random random = new Random(seed);
    List<String> names = IntStream.range(0, items).mapToObj(i -> "i" + i).toList();
    List<Object> constraints = new ArrayList<>();
    for (int c = 0; c < Math.max(2, items / 4); c++) {
      Map<String, Double> weights = new LinkedHashMap<>();
      names.stream()
          .filter(name -> random.nextBoolean())
          .forEach(name -> weights.put(name, random.nextDouble(0.2, 1.8)));
      weights.put(names.get(c), 1.0);
      constraints.add(Json.object("weights", weights, "max", 0.6 * weights.size()));
    }
    return spec(Json.object("kind", "polytope", "max", 3, "constraints", constraints))
        .withItems(names);
  }

  /** Every row with every column. */
  public static SpecFile assignment(int rows, int columns) {
    List<Object> pairs = new ArrayList<>();
    IntStream.range(0, rows * columns)
        .forEach(
            n -> pairs.add(Json.object("row", "r" + n / columns, "column", "c" + n % columns)));
    return spec(Json.object("kind", "assignment", "pairs", pairs, "row_max", 1, "column_max", 1));
  }

  /** Rows that each reach five columns, where the caps differ and the columns have less room. */
  public static SpecFile sparseAssignment(int rows, int columns, long seed) {
    Random random = new Random(seed);
    List<Object> pairs = new ArrayList<>();
    Map<String, Double> rowMax = new LinkedHashMap<>();
    Map<String, Double> columnMax = new LinkedHashMap<>();
    for (int r = 0; r < rows; r++) {
      rowMax.put("r" + r, Sites.noise(random, 0.5));
      for (int c : random.ints(0, columns).distinct().limit(5).toArray()) {
        pairs.add(Json.object("row", "r" + r, "column", "c" + c));
        columnMax.computeIfAbsent("c" + c, name -> 0.9 * rows / columns * Sites.noise(random, 0.5));
      }
    }
    return spec(
        Json.object(
            "kind", "assignment", "pairs", pairs, "row_max", rowMax, "column_max", columnMax));
  }

  /** Layers of nodes, each with narrow edges to the nearest three of the next, which often fill. */
  public static SpecFile roads(int layers, int width, long seed) {
    Random random = new Random(seed);
    List<Object> edges = new ArrayList<>();
    for (int a = 0; a < width; a++) {
      edges.add(Json.object("from", "s", "to", "n0." + a));
      edges.add(Json.object("from", "n" + (layers - 1) + "." + a, "to", "t"));
      for (int n = 0; n < (layers - 1) * 3; n++) {
        String to = "n" + (n / 3 + 1) + "." + (a + n % 3) % width;
        double max = random.nextDouble(0.2, 1);
        edges.add(Json.object("from", "n" + n / 3 + "." + a, "to", to, "max", max));
      }
    }
    return spec(
        Json.object("kind", "flow", "edges", edges, "source", "s", "sink", "t", "total", width));
  }

  /** Layers of nodes, each with an edge to every node of the next. */
  public static SpecFile flow(int layers, int width, long seed) {
    Random random = new Random(seed);
    List<Object> edges = new ArrayList<>();
    for (int a = 0; a < width; a++) {
      edges.add(Json.object("from", "s", "to", "n0." + a));
      edges.add(Json.object("from", "n" + (layers - 1) + "." + a, "to", "t"));
      for (int n = 0; n < (layers - 1) * width; n++) {
        edges.add(
            Json.object(
                "from",
                "n" + n / width + "." + a,
                "to",
                "n" + (n / width + 1) + "." + n % width,
                "max",
                random.nextDouble(0.5, 1.5)));
      }
    }
    return spec(
        Json.object("kind", "flow", "edges", edges, "source", "s", "sink", "t", "total", width));
  }

  private static SpecFile spec(Map<String, @Nullable Object> set) {
    return SpecFile.parse(
        "hard",
        Json.write(
            Json.object("learner", "hard", "set", set, "reward", Map.of("model", "demand"))));
  }

  /**
   * Each item's mean demand is log-normal about the even plan's mean, and each round has 30% noise.
   */
  public static ListLog demand(Spec spec, int rounds, long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    double usual = Arrays.stream(spec.set().even()).average().orElseThrow();
    double[] means =
        DoubleStream.generate(() -> 1.3 * usual * Sites.noise(random, 1))
            .limit(spec.items().size())
            .toArray();
    Supplier<Round> round =
        () ->
            new Round(
                Arrays.stream(means).map(mean -> mean * Sites.noise(random, 0.3)).toArray(),
                null,
                1);
    return new ListLog(spec.items().names(), Stream.generate(round).limit(rounds).toList());
  }
}
