package dev.pobga.spec.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Spec;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each value of some rich specs in turn is replaced by an odd one. */
class OddSpecsTest {
  private static final List<String> ODD =
      List.of(
          "0", "-1", "1", "1e30", "1e-30", "1e9", "0.5", "[]", "{}", "null", "x", "[[1]]", "{a: 1}",
          "true");
  private static final Pattern VALUE = Pattern.compile("(?<=: |\\[|, )[\\w./]++(?!:)");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "items: [a, b, c], set: {total: 9, spend: exactly, unit: 1, min: {a: 1}, max: 7, cost: {b:"
            + " 2}, groups: [{name: g, items: [a, b], max: 6}]}, reward: {model: demand, value: {c:"
            + " 2}, censored: true}, guard: {max_change: 0.3, shadow: false}, algorithm: {step: 1,"
            + " memory: 9, start: {a: 2}, seed: 1}",
        "items: [a, b, c], set: {total: 9, min: {a: 1}, max: {b: 5}, cost: {b: 2}}, feedback:"
            + " rewards, guard: {explore: 0.2}, algorithm: {curve_memory: 9, every: day, timezone:"
            + " Europe/Paris, grace: 1h, late_blocks: 5}",
        "items: [a, b, c], set: {total: 9, max: {b: 5}, cost: {b: 2}}, feedback: totals, algorithm:"
            + " {block: 1, step: 2, max_wait: 1s}, network: {agents: 3, topology: star, wait: 1s}",
        "items: [a, b, c], set: {total: 9, spend: exactly, cost: {c: 2}, groups: [{items: [a, b],"
            + " max: 6}, {items: [b, c], max: 5}]}, reward: {model: saturation, scale: 2, value:"
            + " 3}",
        "items: [a, b, c], set: {kind: polytope, min: {c: 1}, max: 5, constraints: [{weights: {a:"
            + " 1, b: 2}, min: 1, max: 6}]}, algorithm: {schedule: fixed, eta: 0.1, epsilon: 0.1,"
            + " radius: 9, max_calls: 20}",
        "set: {kind: flow, source: s, sink: t, total: 3, edges: [{from: s, to: t, max: 2}, {from:"
            + " s, to: m}, {from: m, to: t, max: 4}]}, algorithm: {projection: exact}",
        "set: {kind: assignment, row_max: 2, column_max: {c: 3}, pairs: [{row: r, column: c, max:"
            + " 1}, {row: q, column: c}]}, algorithm: {schedule: theory, horizon: 4,"
            + " gradient_bound: 2}"
      })
  void isRefusedClearlyOrGivesFeasiblePlans(String body) {
    int accepted = 0;
    for (Matcher value = VALUE.matcher(body); value.find(); ) {
      for (String odd : ODD) {
        String text =
            "{learner: x, "
                + body.substring(0, value.start())
                + odd
                + body.substring(value.end())
                + "}";
        try {
          accepted += play(text) ? 1 : 0;
        } catch (RuntimeException | AssertionError e) {
          throw new AssertionError(value.group() + " at " + value.start() + " as " + odd, e);
        }
      }
    }
    assertThat(accepted).isGreaterThan(20);
  }

  private static boolean play(String text) {
    SpecFile file;
    try {
      file = SpecFile.parse("s", text);
      file.resolve();
    } catch (InvalidInputException e) {
      return false;
    }
    Spec spec = SpecFile.parse("applied", file.toJson()).resolve();
    Learner learner = Learner.inMemory(spec, spec.keys().get(0), null);
    Random random = new Random(1);
    for (int day = 1; day <= 4; day++) {
      double[] values = random.doubles(spec.items().size()).toArray();
      learner.accept(
          spec.feedback().isOneNumber() ? Event.ofTotal(values[0]) : Event.of(values),
          day * 86_400_000L - 50_000_000);
      learner.accept(Input.TICK, day * 86_400_000L + 7_200_000);
      Decision decision = learner.decision();
      assertThat(spec.set().contains(decision.amounts(), 1e-7)).isTrue();
      assertThat(Vectors.sum(decision.explanation().marginal()) + decision.explanation().worth())
          .isFinite();
    }
    return true;
  }
}
