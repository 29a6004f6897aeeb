package dev.pobga.replay.internal.hindsight;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.spec.Spec;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The best plan under {@code min_if_used} where the reward is known, by branch and bound on which
 * items are used. It is exact if it ends within its count of solves, and otherwise the best found.
 */
final class BestSwitches {
  /** Solves times items. Foresight pays this in every round. */
  private static final int MAX_WORK = 1000;

  private final Spec spec;
  private final Function<Spec, double[]> relaxed;
  private final ToDoubleFunction<double[]> reward;
  private int solvesLeft;
  private double[] best;
  private double earned;

  private BestSwitches(
      Spec spec,
      Function<Spec, double[]> relaxed,
      ToDoubleFunction<double[]> reward,
      double[] first) {
    this.spec = spec;
    this.relaxed = relaxed;
    this.reward = reward;
    solvesLeft = MAX_WORK / first.length;
    best = first;
    earned = reward.applyAsDouble(first);
  }

  /** {@code relaxed} gives the best plan in a spec's set without regard to the minimums. */
  static double[] of(
      Spec spec, Function<Spec, double[]> relaxed, ToDoubleFunction<double[]> reward) {
    double[] point = relaxed.apply(spec);
    BestSwitches search = new BestSwitches(spec, relaxed, reward, published(spec, point));
    search.branch(spec, point);
    return search.best;
  }

  private static double[] published(Spec spec, double[] point) {
    return new PlanPublisher(spec, spec.learner()).plain(point);
  }

  private void branch(Spec limited, double[] point) {
    if (reward.applyAsDouble(point) <= earned) {
      return;
    }
    double[] least = spec.minIfUsed();
    OptionalInt undecided =
        IntStream.range(0, point.length)
            .filter(i -> point[i] > 0 && point[i] < least[i] * (1 - 1e-9))
            .findFirst();
    if (undecided.isEmpty()) {
      double[] plan = published(spec, point);
      double gain = reward.applyAsDouble(plan);
      best = gain > earned ? plan : best;
      earned = Math.max(gain, earned);
      return;
    }
    int item = undecided.getAsInt();
    boolean nearerOn = point[item] >= least[item] / 2;
    solveWith(limited, item, nearerOn);
    solveWith(limited, item, !nearerOn);
  }

  private void solveWith(Spec limited, int item, boolean on) {
    double[] min = Vectors.filled(spec.items().size(), Double.NaN);
    double[] max = min.clone();
    if (on) {
      min[item] = spec.minIfUsed()[item];
    } else {
      max[item] = 0;
    }
    if (solvesLeft-- > 0 && (!on || min[item] <= limited.set().upper()[item])) {
      Spec narrower = limited.limitedTo(new RoundLimits(Double.NaN, min, max));
      branch(narrower, relaxed.apply(narrower));
    }
  }
}
