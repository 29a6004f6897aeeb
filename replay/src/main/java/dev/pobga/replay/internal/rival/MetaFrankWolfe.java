package dev.pobga.replay.internal.rival;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Meta-Frank-Wolfe and its stochastic, one-shot and decentralised forms. A plan is K steps of
 * continuous greedy from the floors, {@code x_(k+1) = sum a x_k + v_k / K}, where v_k comes from an
 * online linear maximiser that is afterwards given an estimate of the gradient at x_k. The last
 * point is a mean of vertices, so it is feasible even where the floors are not.
 */
final class MetaFrankWolfe implements Rival {
  private final PlanSet set;
  private final CountedOperations operations;
  private final FrankWolfeRule rule;
  private final int block;
  private final double[] rho;
  private final PerturbedLeaders[] leaders;
  private final SeededRandom shuffles;

  /** By step, then agent: x_k, and last the plan. */
  private final double[][][] path;

  /** By step, then agent: the sum of the block's gradients at x_k. */
  private final double[][][] sums;

  /** For a one-shot rule, the step that each of the block's rounds serves. */
  private final int[] order;

  private final int[] seen;
  private final double[] gradient;
  private long draws;

  MetaFrankWolfe(Spec spec, CountedOperations operations, double step, FrankWolfeRule rule) {
    this.operations = operations;
    this.rule = rule;
    set = spec.set();
    int steps = rule.steps();
    block = rule.oneShot() ? steps : spec.algorithm().block();
    rho = IntStream.rangeClosed(1, steps).mapToDouble(rule.rho()).toArray();
    long seed = spec.algorithm().seed();
    leaders =
        spec.keys().stream()
            .map(
                key ->
                    new PerturbedLeaders(
                        steps, set.cost(), 1 / step, new SeededRandom(seed, key, "leaders")))
            .toArray(PerturbedLeaders[]::new);
    shuffles = new SeededRandom(seed, spec.learner(), "order");
    path = new double[steps + 1][leaders.length][set.dimension()];
    Arrays.fill(path[0], set.lower());
    sums = new double[steps][leaders.length][set.dimension()];
    order = IntStream.range(0, steps).toArray();
    seen = new int[leaders.length];
    gradient = new double[set.dimension()];
    openBlock();
  }

  @Override
  public int block() {
    return block;
  }

  @Override
  public double[] point(int agent) {
    return path[rule.steps()][agent];
  }

  @Override
  public void observe(int agent, double[] observation) {
    int first = rule.oneShot() ? order[seen[agent]++] : 0;
    int end = rule.oneShot() ? first + 1 : rule.steps();
    for (int k = first; k < end; k++) {
      operations.gradient(agent, path[k][agent], observation, gradient);
      Vectors.addScaled(sums[k][agent], 1, gradient);
    }
  }

  @Override
  public void endBlock() {
    double[][] means = new double[leaders.length][gradient.length];
    double[][] estimates = new double[leaders.length][gradient.length];
    double[][] mixed = new double[leaders.length][gradient.length];
    for (int k = 0; k < rule.steps(); k++) {
      operations.mix(estimates, mixed);
      for (int a = 0; a < leaders.length; a++) {
        Vectors.moveToward(means[a], rho[k], sums[k][a]);
        Arrays.fill(sums[k][a], 0);
        Vectors.copy(mixed[a], estimates[a]);
        Vectors.moveToward(estimates[a], rule.gamma(), means[a]);
        leaders[a].observe(k, estimates[a]);
      }
    }
    openBlock();
  }

  private void openBlock() {
    double[] direction = new double[gradient.length];
    double[] vertex = new double[gradient.length];
    for (int k = 0; k < rule.steps(); k++) {
      operations.mix(path[k], path[k + 1]);
      for (int a = 0; a < leaders.length; a++) {
        leaders[a].direction(k, direction);
        operations.maximise(a, direction, vertex);
        Vectors.addScaled(vertex, -1, set.lower());
        Vectors.addScaled(path[k + 1][a], 1.0 / rule.steps(), vertex);
        set.clampToBounds(path[k + 1][a]);
      }
    }
    Arrays.fill(seen, 0);
    for (int k = order.length - 1; rule.oneShot() && k > 0; k--) {
      int other = (int) (shuffles.uniform(draws++) * (k + 1));
      int held = order[k];
      order[k] = order[other];
      order[other] = held;
    }
  }

  @Override
  public @Nullable String note() {
    return rule.note();
  }
}
