package dev.pobga.replay.internal.hindsight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.spec.Spec;
import dev.pobga.spec.internal.SpecFile;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ForesightTest {
  @Test
  void underMinimumsItIsAsGoodAsEveryWholePlan() {
    Spec spec =
        SpecFile.parse(
                "s",
                "{learner: x, items: [a, b, c], set: {total: 12, min_if_used: {a: 5, b: 4, c: 6}},"
                    + " reward: {model: demand, value: {a: 3, b: 1, c: 2}}}")
            .resolve();
    Random random = new Random(1);
    for (int n = 0; n < 50; n++) {
      double[] demand = random.ints(3, 0, 9).asDoubleStream().toArray();
      double best = 0;
      for (int a = 0; a <= 12; a = Math.max(5, a + 1)) {
        for (int b = 0; a + b <= 12; b = Math.max(4, b + 1)) {
          for (int c = 0; a + b + c <= 12; c = Math.max(6, c + 1)) {
            best = Math.max(best, spec.netModel().reward(new double[] {a, b, c}, demand));
          }
        }
      }
      double[] plan = Foresight.plan(spec, spec.separable(), demand);
      assertThat(spec.netModel().reward(plan, demand)).isCloseTo(best, within(1e-9));
      for (int i = 0; i < 3; i++) {
        assertThat(plan[i] == 0 || plan[i] >= spec.minIfUsed()[i]).isTrue();
      }
    }
  }
}
