package dev.pobga.core.internal.solver;

import dev.pobga.core.RewardModel;
import dev.pobga.core.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The rounds of any model, kept without their zeros. */
public final class StoredRounds implements SummedRounds {
  private record Sparse(int[] items, double[] values) {
    long bytes() {
      return 64 + 12L * items.length;
    }
  }

  private final RewardModel model;
  private final List<Sparse> rounds = new ArrayList<>();
  private long bytes;

  public StoredRounds(RewardModel model) {
    this.model = model;
  }

  @Override
  public void add(double[] observation) {
    int[] items = IntStream.range(0, observation.length).filter(i -> observation[i] != 0).toArray();
    Sparse round =
        new Sparse(items, Arrays.stream(items).mapToDouble(i -> observation[i]).toArray());
    rounds.add(round);
    bytes += round.bytes();
  }

  /** About how much memory the rounds take. */
  public long bytes() {
    return bytes;
  }

  /** Asks once for each round whether to drop it. */
  public void thin(BooleanSupplier drop) {
    rounds.removeIf(round -> drop.getAsBoolean());
    bytes = rounds.stream().mapToLong(Sparse::bytes).sum();
  }

  @Override
  public double reward(double[] plan) {
    double[] sum = {0};
    forEach(plan.length, observation -> sum[0] += model.reward(plan, observation));
    return sum[0];
  }

  @Override
  public void gradient(double[] plan, double[] out) {
    double[] one = new double[plan.length];
    Arrays.fill(out, 0);
    forEach(
        plan.length,
        observation -> {
          model.gradient(plan, observation, one);
          Vectors.addScaled(out, 1, one);
        });
  }

  @Override
  public double convexity() {
    return model.isConcave() ? 0 : Double.POSITIVE_INFINITY;
  }

  private void forEach(int dimension, Consumer<double[]> action) {
    double[] observation = new double[dimension];
    for (Sparse round : rounds) {
      for (int k = 0; k < round.items().length; k++) {
        observation[round.items()[k]] = round.values()[k];
      }
      action.accept(observation);
      for (int item : round.items()) {
        observation[item] = 0;
      }
    }
  }
}
