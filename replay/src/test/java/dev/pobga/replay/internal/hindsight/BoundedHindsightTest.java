package dev.pobga.replay.internal.hindsight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Coverage;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.model.Facility;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.solver.Hindsight;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BoundedHindsightTest {
  private static Budget budget(int items, double total, double max, Random random) {
    return new Budget(
        new Items(IntStream.range(0, items).mapToObj(i -> "i" + i).toList()),
        total,
        new double[items],
        Vectors.filled(items, max),
        random.doubles(items, 0.5, 2).toArray(),
        List.of());
  }

  private static double earned(Model model, double[] plan, List<double[]> rounds) {
    return rounds.stream().mapToDouble(round -> model.reward(plan, round)).sum();
  }

  @Test
  void fewBinsStillFindTheExactBestStock() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      int items = 1 + random.nextInt(5);
      Demand model = new Demand(random.doubles(items, 0.1, 10).toArray());
      DoubleSupplier demand =
          switch (seed % 4) {
            case 0 -> () -> 20 * random.nextDouble();
            case 1 -> () -> Math.exp(8 * random.nextGaussian());
            case 2 -> () -> random.nextBoolean() ? 5 * random.nextInt(3) : 9 * random.nextDouble();
            default -> () -> 5 + 1e-9 * random.nextDouble();
          };
      List<double[]> rounds =
          Stream.generate(() -> DoubleStream.generate(demand).limit(items).toArray())
              .limit(3000)
              .toList();
      Budget set = budget(items, items * 10 * random.nextDouble(), 12, random);
      Hindsight whole = model.hindsight();
      Hindsight bounded = new RereadDemand(model, rounds::forEach, 1);
      rounds.forEach(whole::add);
      rounds.forEach(bounded::add);
      double exact = earned(model, whole.solve(set).plan(), rounds);
      Hindsight.Best best = bounded.solve(set);
      assertThat(
              new double[] {
                earned(model, best.plan(), rounds), best.upperBound(), bounded.reward(best.plan())
              })
          .as("seed %d", seed)
          .containsExactly(new double[] {exact, exact, exact}, within(1e-11 * exact));
      assertThat(bounded.reward(set.even()))
          .isCloseTo(earned(model, set.even(), rounds), within(1e-11 * exact));
    }
  }

  @Test
  void wholeDemandsAreNeverReadAgain() {
    Random random = new Random(1);
    int[] readings = {0};
    Rounds again = action -> readings[0]++;
    Hindsight hindsight = again.hindsight(new Demand(new double[] {1, 1}));
    for (int round = 0; round < 100_000; round++) {
      hindsight.add(new double[] {round % 1000, round % 10});
    }
    Budget set = budget(2, 1e6, 1e4, random);
    assertThat(hindsight.reward(hindsight.solve(set).plan())).isEqualTo(100_000 * (499.5 + 4.5));
    assertThat(readings[0]).isZero();
  }

  @Test
  void aSampleGivesANearPlanWithAnExactScoreAndATrueBound() {
    for (Model model : List.of(new Coverage(), new Facility(Vectors.filled(4, 1)))) {
      Random random = new Random(2);
      List<double[]> rounds = new ArrayList<>();
      for (int n = 0; n < 2048; n++) {
        // Every other round is alike, which would mislead a sample taken at even steps.
        double[] round = new double[4];
        round[n % 2 == 0 ? 0 : 1 + random.nextInt(3)] =
            random.nextDouble() * (n % 2 == 0 ? 0.1 : 1);
        rounds.add(round);
      }
      Budget set = budget(4, 2, 1, random);
      int[] readings = {0};
      Hindsight whole = model.hindsight();
      Hindsight sampled =
          new SampledRounds(
              model,
              action -> {
                readings[0]++;
                rounds.forEach(action);
              },
              100_000);
      rounds.forEach(whole::add);
      rounds.forEach(sampled::add);
      double exact = whole.reward(whole.solve(set).plan());
      Hindsight.Best best = sampled.solve(set);
      assertThat(readings[0]).isEqualTo(2);
      assertThat(sampled.reward(best.plan()))
          .isCloseTo(earned(model, best.plan(), rounds), within(1e-9))
          .isGreaterThan(0.9 * exact);
      assertThat(best.upperBound()).isBetween(exact - 1e-9, 1.5 * exact);
    }
  }
}
