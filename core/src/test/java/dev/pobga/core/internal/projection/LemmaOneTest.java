package dev.pobga.core.internal.projection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.RandomBudgets;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LemmaOneTest {
  @ParameterizedTest
  @EnumSource(names = "POTENTIALS", mode = EnumSource.Mode.EXCLUDE)
  void holdsWithoutACallLimit(Projection.Kind kind) {
    check(kind, Integer.MAX_VALUE);
  }

  @ParameterizedTest
  @EnumSource(names = "POTENTIALS", mode = EnumSource.Mode.EXCLUDE)
  void allButTheClosenessHoldsAtACallLimit(Projection.Kind kind) {
    check(kind, 2);
  }

  private static void check(Projection.Kind kind, int maxCalls) {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      Budget set = RandomBudgets.draw(random, 12);
      int d = set.dimension();
      double[] metric = seed % 2 == 0 ? Vectors.filled(d, 1) : random.doubles(d, 0.2, 4).toArray();
      double epsilon = 0.002 + 0.02 * random.nextDouble();
      double[] x = RandomBudgets.member(random, set);
      double[] y0 = x.clone();
      Vectors.addScaled(y0, 1, RandomBudgets.gaussian(random, d, random.nextDouble()));
      double[] y = y0.clone();

      int calls = kind.on(set, Double.NaN, maxCalls).apply(x, y, metric, epsilon);

      assertThat(calls).as("calls, seed %d", seed).isLessThanOrEqualTo(maxCalls);
      assertThat(set.contains(x, 1e-9)).as("x is feasible, seed %d", seed).isTrue();
      if (calls < maxCalls) {
        assertThat(Vectors.squaredDistance(x, y, metric))
            .as("x is near y, seed %d", seed)
            .isLessThanOrEqualTo(3 * epsilon);
      }
      // How much further y is than y0 is linear in the feasible point, so the oracle finds the
      // worst.
      double[] worst = new double[d];
      set.maximise(
          IntStream.range(0, d).mapToDouble(i -> (y0[i] - y[i]) / metric[i]).toArray(), worst);
      assertThat(Vectors.squaredDistance(y, worst, metric))
          .as("y is no further, seed %d", seed)
          .isLessThanOrEqualTo(Vectors.squaredDistance(y0, worst, metric) + 1e-9);
    }
  }
}
