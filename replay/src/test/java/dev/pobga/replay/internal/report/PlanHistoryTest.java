package dev.pobga.replay.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.spec.Spec;
import dev.pobga.spec.internal.SpecFile;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PlanHistoryTest {
  private static Spec spec(String more) {
    return SpecFile.parse(
            "spec", "learner: a\nitems: [a, b]\nset: {total: 10, max: {a: 8}}\n" + more)
        .resolve();
  }

  @Test
  void blocksAreSpreadOverBucketsAndLimitsWeighedByRounds() {
    PlanHistory history = new PlanHistory(spec(""), 10_000_000);
    history.accept(1, 2_520_000, 0, new double[] {8, 2});
    history.accept(2, 7_480_000, 0, new double[] {3, 7});
    history.endBlock();
    assertThat(history.amounts(0)).hasSize(200);
    assertThat(Arrays.copyOfRange(history.amounts(0), 49, 52))
        .containsExactly(new double[] {8, 5, 3}, within(1e-9));
    assertThat(history.limits())
        .containsExactly(Map.entry("total", 1.0), Map.entry("max:a", 0.252));
  }

  @Test
  void disagreementIsTheShareThatWouldHaveToMove() {
    PlanHistory history = new PlanHistory(spec("network: {agents: 3}"), 1);
    history.accept(1, 1, 0, new double[] {6, 4});
    history.accept(1, 1, 1, new double[] {6, 4});
    history.accept(1, 1, 2, new double[] {0, 10});
    history.endBlock();
    assertThat(history.furthest()[0]).isCloseTo(0.4, within(1e-12));
    assertThat(history.typical()[0]).isCloseTo(0.8 / 3, within(1e-12));
  }
}
