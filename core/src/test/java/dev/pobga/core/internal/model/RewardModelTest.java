package dev.pobga.core.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.RandomBudgets;
import dev.pobga.core.internal.solver.SeparableHindsight;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RewardModelTest {
  static Stream<Arguments> models() {
    BiFunction<Random, Integer, Separable> demand =
        (random, d) -> new Demand(random.doubles(d, 0.5, 3).toArray());
    BiFunction<Random, Integer, Separable> saturation =
        (random, d) ->
            new Saturation(
                random.doubles(d, 0.5, 3).toArray(), random.doubles(d, 0.2, 3).toArray());
    return Stream.of(Arguments.of("demand", demand), Arguments.of("saturation", saturation));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void gradientMatchesFiniteDifferences(String name, BiFunction<Random, Integer, Separable> draw) {
    Random random = new Random(1);
    for (int n = 0; n < 100; n++) {
      Separable model = draw.apply(random, 5);
      double[] plan = random.doubles(5, 0, 2).toArray();
      double[] observation = random.doubles(5, 0, 2).toArray();
      double[] gradient = new double[5];
      model.gradient(plan, observation, gradient);
      for (int i = 0; i < 5; i++) {
        double[] more = plan.clone();
        more[i] += 1e-7;
        assertThat((model.reward(more, observation) - model.reward(plan, observation)) / 1e-7)
            .isCloseTo(gradient[i], within(1e-4));
      }
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void noMoveImprovesOnTheBestFixedPlan(String name, BiFunction<Random, Integer, Separable> draw) {
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed);
      Budget set = RandomBudgets.draw(random, 8);
      Separable model = draw.apply(random, set.dimension());
      SeparableHindsight hindsight = model.hindsight();
      List<double[]> rounds = new ArrayList<>();
      for (int t = 0; t < 20; t++) {
        rounds.add(random.doubles(set.dimension()).map(u -> Math.max(0, 3 * u - 1)).toArray());
        hindsight.add(rounds.get(t));
      }
      double[] best = hindsight.best(set);
      double reward = rounds.stream().mapToDouble(round -> model.reward(best, round)).sum();
      assertThat(set.contains(best, 1e-12)).isTrue();
      assertThat(hindsight.reward(best)).isCloseTo(reward, within(1e-9));
      assertThat(hindsight.gap(set, best)).isLessThan(1e-9);
      for (int n = 0; n < 100; n++) {
        double[] other = best.clone();
        Vectors.moveToward(
            other, Math.pow(random.nextDouble(), 4), RandomBudgets.member(random, set));
        assertThat(hindsight.reward(other)).as("seed %d", seed).isLessThanOrEqualTo(reward + 1e-9);
      }
    }
  }
}
