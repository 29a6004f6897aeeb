package dev.pobga.core.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.RandomBudgets;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.solver.SummedRounds;
import dev.pobga.core.internal.solver.UpperBound;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SubmodularModelTest {
  private static Model draw(String name, Random random, int items) {
    double[][] matrix = new double[items][];
    Arrays.setAll(matrix, i -> random.doubles(items, -0.3, 0).toArray());
    return switch (name) {
      case "coverage" -> new Coverage();
      case "facility" -> new Facility(random.doubles(items, 0.5, 3).toArray());
      default -> new Quadratic(matrix);
    };
  }

  /** Numbers from 0 to 1 that are often at either end. */
  private static double[] chances(Random random, int items) {
    return random.doubles(items, -0.3, 1.3).map(u -> Vectors.clamp(u, 0, 1)).toArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"coverage", "facility", "quadratic"})
  void gradientMatchesFiniteDifferences(String name) {
    Random random = new Random(1);
    for (int n = 0; n < 200; n++) {
      Model model = draw(name, random, 6);
      double[] plan = chances(random, 6);
      double[] observation = chances(random, 6);
      double[] gradient = Vectors.filled(6, Double.NaN);
      model.gradient(plan, observation, gradient);
      for (int i = 0; i < 6; i++) {
        double[] more = plan.clone();
        more[i] += 1e-7;
        assertThat((model.reward(more, observation) - model.reward(plan, observation)) / 1e-7)
            .isCloseTo(gradient[i], within(1e-5));
      }
    }
  }

  @Test
  void facilityIsTheMeanOverEveryPick() {
    Random random = new Random(2);
    double[] plan = random.doubles(6).toArray();
    double[] observation = chances(random, 6);
    double[] value = random.doubles(6, 0.5, 3).toArray();
    double mean = 0;
    for (int pick = 0; pick < 64; pick++) {
      double chance = 1;
      double best = 0;
      for (int i = 0; i < 6; i++) {
        boolean picked = (pick >> i & 1) == 1;
        chance *= picked ? plan[i] : 1 - plan[i];
        best = Math.max(best, picked ? value[i] * observation[i] : 0);
      }
      mean += chance * best;
    }
    assertThat(new Facility(value).reward(plan, observation)).isCloseTo(mean, within(1e-12));
  }

  @Test
  void aQuadraticKnowsWhetherItIsConcave() {
    assertThat(new Quadratic(new double[][] {{-1, -1}, {-1, -1}}).isConcave()).isTrue();
    assertThat(new Quadratic(new double[][] {{-1, -2}, {-2, -1}}).isConcave()).isFalse();
  }

  /** These rewards fall as well as rise, and the bound must hold all the same. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noPlanPassesTheBound(boolean asOwnModel) {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      Budget set = RandomBudgets.draw(random, 6);
      Model quadratic = draw("quadratic", random, set.dimension());
      Hindsight rounds = (asOwnModel ? new OwnModel(quadratic) : quadratic).hindsight();
      for (int t = 0; t < 5; t++) {
        rounds.add(chances(random, set.dimension()));
      }
      Hindsight.Best best = rounds.solve(set);
      assertThat(set.contains(best.plan(), 1e-9)).as("seed %d", seed).isTrue();
      // A ceiling that has seen only a poor plan must still lie above the best one.
      double[] leastSlope = new double[set.dimension()];
      ((SummedRounds) rounds).gradient(set.upper(), leastSlope);
      UpperBound ceiling = new UpperBound(set, ((SummedRounds) rounds).convexity(), leastSlope);
      double[] gradient = new double[set.dimension()];
      for (int n = 0; n < 50; n++) {
        double[] other = RandomBudgets.member(random, set);
        ((SummedRounds) rounds).gradient(other, gradient);
        ceiling.learn(other, rounds.reward(other), gradient);
        assertThat(rounds.reward(other)).as("seed %d", seed).isLessThan(best.upperBound() + 1e-9);
      }
      assertThat(ceiling.bound())
          .as("seed %d", seed)
          .isGreaterThan(rounds.reward(best.plan()) - 1e-9);
    }
  }

  @Test
  void theSearchMatchesAnExactSolverOnAConcaveModel() {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      Budget set = RandomBudgets.draw(random, 8);
      int items = set.dimension();
      Model model =
          new Saturation(Vectors.filled(items, 1), random.doubles(items, 0.5, 3).toArray());
      Hindsight exact = model.hindsight();
      Hindsight general = new OwnModel(model).hindsight();
      double[] round = chances(random, items);
      exact.add(round);
      general.add(round);
      double optimum = exact.reward(exact.solve(set).plan());
      Hindsight.Best found = general.solve(set);
      assertThat(general.reward(found.plan())).as("seed %d", seed).isCloseTo(optimum, within(1e-5));
      assertThat(found.upperBound()).as("seed %d", seed).isBetween(optimum - 1e-9, optimum + 1e-3);
    }
  }
}
