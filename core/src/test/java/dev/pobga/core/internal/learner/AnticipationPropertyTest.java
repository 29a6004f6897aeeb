package dev.pobga.core.internal.learner;

import static dev.pobga.core.internal.learner.TestShops.DAY;
import static dev.pobga.core.internal.learner.TestShops.FIRST_DAY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.outlook.Outlook;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random settings, outlooks, late events, gaps and revisions on every kind of set, from a seed. */
class AnticipationPropertyTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "items: [a, b, c]; set: {total: 2, max: 1, min: {a: 0.1}}",
        "items: [a, b, c]; set: {total: 2, max: 1, spend: exactly, unit: 0.25, groups: [{items: [a,"
            + " b], max: 1.5}]}",
        "items: [a, b, c]; set: {total: 2, max: 1, cost: {b: 2}, groups: [{items: [a, b], max:"
            + " 1.5}, {items: [b, c], max: 1.5}]}",
        "items: [a, b, c]; set: {kind: polytope, max: 1, constraints: [{weights: {a: 1, b: 2, c:"
            + " 1}, max: 2}]}",
        "set: {kind: flow, source: s, sink: t, total: 1, spend: at-most, edges: [{item: a, from: s,"
            + " to: t, max: 1}, {item: b, from: s, to: m, max: 1}, {item: c, from: m, to: t, max:"
            + " 1}]}",
        "set: {kind: assignment, row_max: 1, column_max: 1, pairs: [{item: a, row: r, column: x},"
            + " {item: b, row: q, column: x}, {item: c, row: q, column: y}]}"
      })
  void everyPlanKeepsItsRoundsLimitsAndNoRestartChangesABit(String set) {
    boolean solver = set.contains("polytope") || set.contains("[b, c]");
    for (int seed = 0; seed < Integer.getInteger("pobga.seeds", 20) / (solver ? 10 : 1); seed++) {
      try {
        assertThat(play(set, seed, true)).isEqualTo(play(set, seed, false));
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static String settings(Random random, String set) {
    String model =
        pick(
            random,
            "demand",
            "demand",
            "demand, censored: true",
            "saturation",
            "coverage",
            "facility");
    return set
        + "; algorithm: {every: day, late_blocks: 6}; reward: {model: "
        + model
        + "}"
        + pick(
            random,
            "",
            "; forecast: {}",
            "; forecast: {lead: 2}",
            "; forecast: {seasons: [2, 3], lead: 1}")
        + pick(random, "", "", "; guard: {max_change: 0.3}", "; guard: {shadow: true}")
        + (set.contains("exactly") ? "" : pick(random, "", "; objective: {min_return: 0.2}"));
  }

  private static List<String> play(String set, int seed, boolean restarts) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    TestLearner tested = new TestLearner(settings(random, set), FIRST_DAY * DAY);
    Map<Long, Double> totals = new HashMap<>();
    Map<Long, Double> caps = new HashMap<>();
    for (int step = 0; step < 70; step++) {
      long today = tested.learner.round() - FIRST_DAY;
      long day = today + random.nextInt(5) - 1;
      int checked = tested.decisions.size();
      try {
        switch (random.nextInt(12)) {
          case 0 -> {
            double total = random.nextInt(4) * 0.75;
            TestShops.announce(tested, TestShops.total(day, total));
            totals.put(day, total);
          }
          case 1 -> {
            double cap = random.nextInt(2) * 0.5;
            TestShops.announce(tested, TestShops.max(day, "a", cap));
            caps.put(day, cap);
          }
          case 2 ->
              TestShops.announce(
                  tested,
                  new Outlook(
                      TestShops.date(day),
                      null,
                      null,
                      null,
                      null,
                      null,
                      Map.of(
                          pick(random, "rain", "sale"),
                          Amounts.inOrder(random.doubles(3).toArray()))));
          case 3 ->
              tested.revise(
                  settings(
                      random, random.nextBoolean() ? set : set.replace("[a, b, c]", "[c, a, b]")));
          case 4, 5, 6 -> {
            tested.now = tested.learner.deadline() + (random.nextInt(9) == 0 ? 3 * DAY : 0);
            tested.learner.accept(Input.TICK, tested.now);
          }
          default -> {
            Map<String, Double> values =
                Map.of(
                    "a", random.nextDouble() / 4, pick(random, "b", "c"), random.nextInt(2) / 4.0);
            tested.feed(
                Event.of(Amounts.byName(values))
                    .withTime(tested.now - (random.nextInt(4) == 0 ? random.nextInt(5) * DAY : 0)));
          }
        }
      } catch (InvalidInputException e) {
        assertThat(e).hasMessageMatching(".*(has no total|too old to pair|no path with room).*");
      }
      for (Decision decision : tested.decisions.subList(checked, tested.decisions.size())) {
        long planned =
            (decision.period() == null ? tested.learner.round() : decision.period() / DAY)
                - FIRST_DAY;
        check(tested, decision, totals.get(planned), caps.get(planned), set);
      }
      if (restarts) {
        tested.restart();
      }
    }
    return tested.transcript();
  }

  private static void check(
      TestLearner tested, Decision decision, Double total, Double cap, String set) {
    Map<String, Double> plan = decision.items().label(decision.amounts());
    assertThat(TestLearner.spell(decision)).doesNotContain("NaN", "Infinity");
    assertThat(plan.get("a")).isBetween(0.0, cap == null ? 1 + 1e-9 : cap);
    if (total == null && cap == null) {
      assertThat(tested.learner.spec().set().contains(decision.amounts(), 1e-7)).isTrue();
    } else if (total != null) {
      double used =
          set.contains("flow")
              ? plan.get("a") + plan.get("b")
              : Vectors.dot(tested.learner.spec().set().cost(), decision.amounts());
      assertThat(used).isLessThanOrEqualTo(total * (1 + 1e-7));
    }
  }
}
