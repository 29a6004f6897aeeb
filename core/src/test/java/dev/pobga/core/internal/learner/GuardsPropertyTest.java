package dev.pobga.core.internal.learner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random specs, guards, revisions and events, from a seed. Limits are checked from the spec's own
 * numbers.
 */
class GuardsPropertyTest {
  private static final List<String> NAMES = List.of("a", "b", "c", "d", "e", "f");

  /** A spec as drawn, before pobga has read it. */
  private record Drawn(
      List<String> items,
      double total,
      Map<String, Double> min,
      Map<String, Double> max,
      Map<String, Double> cost,
      List<Map<String, Object>> groups,
      Double unit,
      boolean exactly,
      Double maxChange,
      boolean shadow,
      String kind,
      Map<String, Object> algorithm) {

    static Drawn draw(Random random, String kind) {
      List<String> items = new ArrayList<>(NAMES);
      Collections.shuffle(items, random);
      items = List.copyOf(items.subList(0, 1 + random.nextInt(6)));
      double total = random.nextInt(12) == 0 ? 0 : 5 + random.nextInt(400) / 10.0;
      Map<String, Double> min = new HashMap<>();
      Map<String, Double> max = new HashMap<>();
      Map<String, Double> cost = new HashMap<>();
      boolean costs = random.nextBoolean();
      for (String item : items) {
        min.put(item, random.nextInt(4) == 0 ? random.nextInt(40) / 10.0 : 0);
        max.put(item, random.nextInt(3) == 0 ? random.nextInt(120) / 10.0 : 1000);
        cost.put(item, costs ? pick(random, 0.3, 1.0, 2.5) : 1.0);
      }
      List<Map<String, Object>> groups = new ArrayList<>();
      for (int size = items.size() - 1; size > 0 && random.nextBoolean(); size -= 2) {
        groups.add(Map.of("items", items.subList(0, size), "max", random.nextInt(250) / 10.0));
      }
      Map<String, Object> algorithm =
          new HashMap<>(
              Map.of(
                  "block",
                  1 + random.nextInt(3),
                  "projection",
                  pick(random, "auto", "exact", "cuts")));
      algorithm.put("start", pick(random, "even", "zero", Map.of(items.get(0), 7)));
      return new Drawn(
          items,
          total,
          min,
          max,
          cost,
          groups,
          pick(random, null, null, 1.0, 0.1, 2.5),
          random.nextBoolean(),
          pick(random, null, 0.02, 0.1, 0.4),
          random.nextInt(6) == 0,
          kind,
          algorithm);
    }

    Spec resolve() {
      Map<String, Object> reward =
          switch (kind) {
            case "demand", "saturation" -> Map.of("model", kind);
            case "sales" -> Map.of("model", "demand", "censored", true);
            default -> null;
          };
      String json =
          Json.write(
              Json.object(
                  "learner",
                  "test",
                  "items",
                  items,
                  "reward",
                  reward,
                  "feedback",
                  reward == null ? kind : null,
                  "algorithm",
                  algorithm,
                  "set",
                  Json.object(
                      "total",
                      total,
                      "min",
                      min,
                      "max",
                      max,
                      "cost",
                      cost,
                      "groups",
                      groups,
                      "unit",
                      unit,
                      "spend",
                      exactly ? "exactly" : "at-most"),
                  "guard",
                  Json.object("max_change", maxChange, "shadow", shadow)));
      return SpecFile.parse("drawn", json).resolve();
    }

    double spend(Map<String, Double> plan, Collection<?> of) {
      return of.stream().mapToDouble(item -> cost.get(item) * plan.get(item)).sum();
    }

    /** The money that an item could still be given. */
    double room(Map<String, Double> plan, String item) {
      double room =
          Math.min(total - spend(plan, items), cost.get(item) * (max.get(item) - plan.get(item)));
      for (Map<String, Object> group : groups) {
        List<?> members = (List<?>) group.get("items");
        room =
            members.contains(item)
                ? Math.min(room, (Double) group.get("max") - spend(plan, members))
                : room;
      }
      return room;
    }

    void checkLimits(Map<String, Double> plan) {
      assertThat(plan.keySet()).containsExactlyElementsOf(items);
      for (String item : items) {
        assertThat(plan.get(item)).isBetween(min.get(item), max.get(item));
        assertThat(room(plan, item)).isGreaterThan(-1e-9);
        if (unit != null) {
          assertThat(BigDecimal.valueOf(plan.get(item)).remainder(BigDecimal.valueOf(unit)))
              .isZero();
        }
        // Under max_change, the last whole unit may have to wait for a later decision.
        if (exactly && (unit == null || maxChange == null)) {
          assertThat(room(plan, item))
              .isLessThan(unit == null ? 1e-8 : unit * cost.get(item) - 1e-9);
        }
      }
    }
  }

  @SafeVarargs
  private static <T> T pick(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static Drawn valid(Random random, String kind) {
    while (true) {
      Drawn drawn = Drawn.draw(random, kind);
      try {
        drawn.resolve();
        return drawn;
      } catch (InvalidInputException e) {
        assertThat(e).hasMessageMatching(".*(minimums of|above its max|no whole).*");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"demand", "saturation", "sales", "gradients", "rewards", "totals"})
  void noPlanLeavesItsLimitsOrDiffersAfterARestart(String kind) {
    for (int seed = 0; seed < Integer.getInteger("pobga.seeds", 100); seed++) {
      try {
        assertThat(play(kind, seed, true)).isEqualTo(play(kind, seed, false));
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
  }

  private static List<String> play(String kind, int seed, boolean restarts) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    Drawn drawn = valid(random, kind);
    TestLearner tested = new TestLearner(drawn.resolve(), 0);
    check(drawn, null, tested.last());
    for (int step = 0; step < 60; step++) {
      Decision before = tested.last();
      if (random.nextInt(12) == 0) {
        drawn = valid(random, random.nextInt(8) == 0 ? pick(random, "demand", "rewards") : kind);
        tested.learner.accept(new Input.Revision(drawn.resolve()), 0);
      } else {
        Decision answered =
            tested.decisions.get(Math.max(0, tested.decisions.size() - 1 - random.nextInt(3)));
        double[] values =
            random
                .doubles(answered.items().size(), 0, random.nextInt(30) == 0 ? 1e200 : 10)
                .toArray();
        tested.feed(
            (drawn.kind().equals("totals") ? Event.ofTotal(values[0]) : Event.of(values))
                .withBlock(answered.block()));
      }
      if (tested.last().block() > before.block()) {
        check(drawn, before, tested.last());
      }
      if (restarts) {
        tested.restart();
      }
    }
    return tested.transcript();
  }

  private static void check(Drawn spec, Decision before, Decision decision) {
    Map<String, Double> plan = decision.items().label(decision.amounts());
    spec.checkLimits(plan);
    Stream.of(decision.base(), decision.proposed())
        .filter(other -> other.length > 0)
        .forEach(other -> spec.checkLimits(decision.items().label(other)));
    assertThat(Vectors.sum(decision.explanation().marginal()) + decision.explanation().worth())
        .isFinite();
    if (before != null && spec.maxChange() != null) {
      Map<String, Double> last = before.items().label(before.amounts());
      double largest =
          spec.items().stream()
              .mapToDouble(
                  item ->
                      spec.cost().get(item)
                          * Math.abs(plan.get(item) - last.getOrDefault(item, 0.0)))
              .max()
              .orElseThrow();
      boolean broke = largest > (spec.maxChange() + 1e-10) * spec.total();
      assertThat(decision.warnings().stream().anyMatch(warning -> warning.contains("max_change")))
          .isEqualTo(broke);
      assertThat(broke && decision.reason() != Reason.REVISION)
          .as("only a revision may break max_change")
          .isFalse();
    }
  }
}
