package dev.pobga.core.internal.solver;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the best fixed plan through a set's oracle alone: continuous greedy, which earns about
 * 1 - 1/e of a monotone optimum, and then ascents from there and from other starts.
 */
final class PlanSearch {
  private static final int GREEDY_STEPS = 50;
  private static final int ASCENT_STEPS = 200;
  private static final int QUICK_STEPS = 10;
  private static final int RANDOM_STARTS = 4;
  private static final int MAX_HALVINGS = 30;

  /** An ascent ends when its tangent promises less than this share of the reward. */
  private static final double TOLERANCE = 1e-7;

  private final SummedRounds total;
  private final PlanSet set;
  private final @Nullable UpperBound upperBound;
  private final BiConsumer<double[], double[]> oracle;
  private final double[] gradient;
  private double[] best;
  private double bestReward = Double.NEGATIVE_INFINITY;

  private PlanSearch(SummedRounds total, PlanSet set, @Nullable UpperBound upperBound) {
    this.total = total;
    this.set = set;
    this.upperBound = upperBound;
    oracle = set.warmOracle();
    gradient = new double[set.dimension()];
    best = set.even().clone();
  }

  static Hindsight.Best thorough(SummedRounds total, PlanSet set) {
    double[] leastSlope = new double[set.dimension()];
    total.gradient(set.upper(), leastSlope);
    UpperBound upperBound = new UpperBound(set, total.convexity(), leastSlope);
    PlanSearch search = new PlanSearch(total, set, upperBound);
    search.ascend(search.greedy(GREEDY_STEPS), ASCENT_STEPS);
    search.ascend(List.of(set.even()), ASCENT_STEPS);
    SeededRandom random = new SeededRandom(0, "", "hindsight");
    for (int n = 0; n < RANDOM_STARTS && total.convexity() > 0; n++) {
      long first = (long) n * set.dimension();
      double[] direction = new double[set.dimension()];
      Arrays.setAll(direction, i -> set.cost()[i] * random.uniform(first + i));
      search.ascend(List.of(search.vertex(direction)), ASCENT_STEPS);
    }
    set.repair(search.best);
    return new Hindsight.Best(search.best, Math.max(search.bestReward, upperBound.bound()));
  }

  static double[] quick(SummedRounds total, PlanSet set) {
    PlanSearch search = new PlanSearch(total, set, null);
    search.ascend(search.greedy(QUICK_STEPS), QUICK_STEPS);
    set.repair(search.best);
    return search.best;
  }

  /** The vertices whose mean is continuous greedy's plan. */
  private List<double[]> greedy(int steps) {
    List<double[]> vertices = new ArrayList<>();
    double[] x = set.lower().clone();
    for (int k = 0; k < steps; k++) {
      total.gradient(x, gradient);
      if (upperBound != null) {
        upperBound.learn(x, total.reward(x), gradient);
      }
      vertices.add(vertex(gradient));
      Vectors.addScaled(x, 1.0 / steps, vertices.get(k));
      Vectors.addScaled(x, -1.0 / steps, set.lower());
      set.clampToBounds(x);
    }
    return vertices;
  }

  /**
   * Pairwise Frank-Wolfe from the mean of some members: weight moves from the worst member in the
   * mixture to the oracle's answer, so it does not zigzag near a face as plain steps do.
   */
  private void ascend(List<double[]> members, int steps) {
    Mixture mixture = new Mixture(members);
    double[] x = mixture.point();
    set.clampToBounds(x);
    double reward = total.reward(x);
    double stride = 1;
    for (int k = 0; k < steps; k++) {
      total.gradient(x, gradient);
      if (upperBound != null) {
        upperBound.learn(x, reward, gradient);
      }
      double[] to = vertex(gradient);
      if (!(Vectors.dot(gradient, to) - Vectors.dot(gradient, x) > TOLERANCE * Math.abs(reward))) {
        break;
      }
      int from = mixture.worst(gradient);
      double[] direction = to.clone();
      Vectors.addScaled(direction, -1, mixture.member(from));
      double promised = Vectors.dot(gradient, direction);
      double weight = Math.min(mixture.weight(from), 4 * stride);
      double[] next = moved(x, weight, direction);
      double earned = total.reward(next);
      // A weight that is mere rounding error is moved whatever it earns, or it would block others.
      for (int n = 0; n < MAX_HALVINGS && weight > PlanSet.ROUNDING; n++) {
        if (earned - reward >= 0.4 * weight * promised) {
          break;
        }
        weight /= 2;
        stride = weight;
        next = moved(x, weight, direction);
        earned = total.reward(next);
      }
      stride = Math.max(stride, weight);
      mixture.move(from, to, weight);
      x = next;
      reward = earned;
    }
    if (reward > bestReward) {
      best = x;
      bestReward = reward;
    }
  }

  private double[] moved(double[] x, double weight, double[] direction) {
    double[] next = x.clone();
    Vectors.addScaled(next, weight, direction);
    set.clampToBounds(next);
    return next;
  }

  private double[] vertex(double[] direction) {
    double[] vertex = new double[direction.length];
    oracle.accept(direction, vertex);
    return vertex;
  }
}
