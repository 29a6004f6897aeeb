package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Vectors;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every kind of set, under every kind of feedback, with random minimums, floors, units, guards and
 * outlooks. Limits are checked from the spec's own numbers.
 */
class LimitsPropertyTest {
  private static final List<String> ITEMS = List.of("a", "b", "c", "d", "e", "f");
  private static final double NONE = Double.POSITIVE_INFINITY;

  /** Bounds on a weighted sum of the amounts. */
  private record Row(double min, double max, double... weights) {}

  private static final class Drawn {
    final Random random;
    final double total;
    final double[] least = new double[6];
    final double[] unit = new double[6];
    final double[] max = new double[6];
    final List<Row> rows = new ArrayList<>();
    final String yaml;

    Drawn(Random random, String set, String feedback) {
      this.random = random;
      total = 10 * (3 + random.nextInt(10));
      int units = random.nextInt(3);
      double same = pick(1.0, 0.1, 5.0);
      boolean minimums = units == 0 || random.nextBoolean();
      for (int i = 0; i < 6; i++) {
        least[i] = minimums && random.nextInt(5) > 0 ? pick(3.3, 10.0, 21.0) : 0;
        unit[i] = units == 0 ? 0 : units == 1 ? same : pick(0.0, 1.0, 2.5);
        max[i] = random.nextInt(4) == 0 ? 25.5 + random.nextInt(30) : 1000;
      }
      String guard = pick("", "", "max_change: 0.02", "max_change: 0.2", "shadow: true");
      yaml =
          "items: %s; set: {%s, max: %s, min_if_used: %s, unit: %s}; guard: {%s}; algorithm: {every: day, max_calls: 5}; %s"
              .formatted(
                  ITEMS, set(set), byItem(max), byItem(least), byItem(unit), guard, feedback);
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
      return choices[random.nextInt(choices.length)];
    }

    private static String byItem(double[] values) {
      return IntStream.range(0, 6)
          .filter(i -> values[i] != 0)
          .mapToObj(i -> ITEMS.get(i) + ": " + values[i])
          .collect(Collectors.joining(", ", "{", "}"));
    }

    private String set(String kind) {
      return switch (kind) {
        case "polytope" -> polytope();
        case "assignment" -> assignment();
        case "flow" -> flow();
        default -> budget(kind);
      };
    }

    private String budget(String kind) {
      double[] cost = IntStream.range(0, 6).mapToDouble(i -> pick(1.0, 1.0, 0.3, 2.0)).toArray();
      rows.add(new Row(0, total, cost));
      List<String> groups = new ArrayList<>();
      for (int[] span :
          new int[][] {
            {0, 4}, {kind.equals("crossing") ? 3 : 0, kind.equals("crossing") ? 5 : 2}
          }) {
        double[] weights = new double[6];
        System.arraycopy(cost, span[0], weights, span[0], span[1] - span[0]);
        Row row =
            new Row(
                kind.equals("budget") ? 0 : total * pick(0.0, 0.17, 0.3),
                total * pick(0.35, 0.6, NONE),
                weights);
        rows.add(row);
        groups.add(
            "{items: %s, min: %s%s}"
                .formatted(
                    ITEMS.subList(span[0], span[1]),
                    row.min(),
                    row.max() < NONE ? ", max: " + row.max() : ""));
      }
      return "total: %s, cost: %s, groups: %s, spend: %s"
          .formatted(total, byItem(cost), groups, pick("exactly", "at-most"));
    }

    private String polytope() {
      rows.add(new Row(0, total, 1, 2, 1, 0.5, 3, 1));
      rows.add(new Row(0, pick(0.0, 30.0), 1, -2, 0, 0, 0, 0));
      rows.add(new Row(pick(0.0, 7.3), total / 2, 0, 0, 1, 1, 1, 0));
      return "kind: polytope, constraints: "
          + rows.stream()
              .map(
                  row ->
                      "{weights: %s, min: %s, max: %s}"
                          .formatted(byItem(row.weights()), row.min(), row.max()))
              .toList();
    }

    private String assignment() {
      double row = total / 2 + 0.25;
      double column = total * 0.4;
      rows.addAll(
          List.of(
              new Row(0, row, 1, 1, 1, 0, 0, 0),
              new Row(0, row, 0, 0, 0, 1, 1, 1),
              new Row(0, column, 1, 0, 0, 1, 0, 0),
              new Row(0, column, 0, 1, 0, 0, 1, 0),
              new Row(0, column, 0, 0, 1, 0, 0, 1)));
      return "kind: assignment, row_max: %s, column_max: %s, pairs: %s"
          .formatted(
              row,
              column,
              IntStream.range(0, 6)
                  .mapToObj(
                      i ->
                          "{item: %s, row: r%d, column: c%d}".formatted(ITEMS.get(i), i / 3, i % 3))
                  .toList());
    }

    private String flow() {
      boolean exactly = random.nextBoolean();
      rows.addAll(
          List.of(
              new Row(exactly ? total : 0, total, 1, 1, 0, 0, 0, 1),
              new Row(0, 0, 1, 0, -1, -1, 0, 0),
              new Row(0, 0, 0, 1, 1, 0, -1, 0)));
      List<String> ends = List.of("su", "sv", "uv", "ut", "vt", "st");
      return "kind: flow, source: s, sink: t, total: %s, spend: %s, edges: %s"
          .formatted(
              total,
              exactly ? "exactly" : "at-most",
              IntStream.range(0, 6)
                  .mapToObj(
                      i ->
                          "{item: %s, from: %s, to: %s}"
                              .formatted(
                                  ITEMS.get(i), ends.get(i).charAt(0), ends.get(i).charAt(1)))
                  .toList());
    }

    /** {@code lastCap} is the day's cap on the last item. */
    void check(double[] plan, double lastCap) {
      for (int i = 0; i < plan.length; i++) {
        assertThat(plan[i]).isBetween(plan[i] == 0 ? 0 : least[i], i == 5 ? lastCap : max[i]);
        if (unit[i] > 0) {
          assertThat(BigDecimal.valueOf(plan[i]).remainder(BigDecimal.valueOf(unit[i]))).isZero();
        }
      }
      for (Row row : rows) {
        assertThat(Vectors.dot(row.weights(), plan)).isBetween(row.min() - 1e-6, row.max() + 1e-6);
      }
    }
  }

  static Stream<Arguments> setsAndFeedback() {
    return Stream.of("budget", "floors", "crossing", "polytope", "assignment", "flow")
        .flatMap(
            set ->
                Stream.of(
                        "reward: {model: demand}; forecast: {}",
                        "reward: {model: demand, censored: true}",
                        "feedback: gradients",
                        "feedback: rewards",
                        "feedback: totals",
                        "feedback: rewards; forecast: {}")
                    .map(feedback -> Arguments.of(set, feedback)));
  }

  @ParameterizedTest
  @MethodSource("setsAndFeedback")
  void everyPublishedPlanKeepsEveryLimit(String set, String feedback) {
    int seeds = Integer.getInteger("pobga.seeds", 3);
    int played = 0;
    for (int seed = 0; seed < seeds; seed++) {
      Drawn drawn =
          new Drawn(
              new Random(
                  new SplittableRandom(seed + 1000L * (set + feedback).hashCode()).nextLong()),
              set,
              feedback);
      try {
        TestLearner tested;
        try {
          tested = TestShops.learner(drawn.yaml);
        } catch (InvalidInputException e) {
          assertThat(e).hasMessageMatching(".*(no plan|can carry only).*");
          continue;
        }
        play(drawn, tested);
        played++;
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError(drawn.yaml, e);
      }
    }
    assertThat(played).isGreaterThanOrEqualTo(seeds / 2);
  }

  private static void play(Drawn drawn, TestLearner tested) {
    for (int day = 0; day < 12; day++) {
      // The last item is in no group and alone on its path, so any cap on it but a flow's leaves a
      // plan.
      boolean capped = day % 4 == 2 && !drawn.yaml.contains("exactly, edges");
      double cap = capped ? drawn.random.nextInt(25) : drawn.max[5];
      if (capped) {
        TestShops.announce(tested, TestShops.max(day, "f", cap));
      }
      Decision decision = tested.last();
      Stream.of(decision.amounts(), decision.base(), decision.proposed())
          .filter(plan -> plan.length > 0)
          .forEach(plan -> drawn.check(plan, cap));
      assertThat(Vectors.sum(decision.explanation().marginal()) + decision.explanation().worth())
          .isFinite();
      double[] values = new double[6];
      Arrays.setAll(
          values,
          i ->
              Math.min(
                  decision.amounts()[i] + (drawn.yaml.contains("censored") ? 0 : 5),
                  8 * (i + 1) * drawn.random.nextDouble()));
      tested.feed(
          drawn.yaml.endsWith("totals") ? Event.ofTotal(Vectors.sum(values)) : Event.of(values));
      TestShops.close(tested);
    }
  }
}
