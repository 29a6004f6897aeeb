package dev.pobga.replay.internal.hindsight;

import dev.pobga.core.RewardModel;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.solver.StoredRounds;
import dev.pobga.core.internal.solver.UpperBound;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The rounds of any model in bounded memory. While they fit, all are kept. Past that the best plan
 * is sought on a random sample, and then scored and bounded on all of them, read again.
 */
final class SampledRounds implements Hindsight {
  static final long MAX_BYTES = 32L << 20;

  /** A search reads its rounds thousands of times, so a sample gets only this part of the room. */
  private static final int SAMPLE_PART = 4;

  /** Where the bound's planes touch, as shares of the way from the floors to the plan. */
  private static final double[] TOUCHES = {1, 0.75, 0.5, 0.25, 0};

  private final RewardModel model;
  private final Rounds again;
  private final long maxBytes;
  private final StoredRounds kept;
  private final SplittableRandom coin = new SplittableRandom(0);

  /** Each round is kept with this chance. */
  private double chance = 1;

  SampledRounds(RewardModel model, Rounds again, long maxBytes) {
    this.model = model;
    this.again = again;
    this.maxBytes = maxBytes;
    kept = new StoredRounds(model);
  }

  @Override
  public void add(double[] observation) {
    if (chance == 1 || coin.nextDouble() < chance) {
      kept.add(observation);
      while (kept.bytes() > (chance == 1 ? maxBytes : maxBytes / SAMPLE_PART)) {
        chance /= 2;
        kept.thin(coin::nextBoolean);
      }
    }
  }

  @Override
  public double reward(double[] plan) {
    return rewards(plan)[0];
  }

  @Override
  public double[] rewards(double[]... plans) {
    if (chance == 1) {
      return kept.rewards(plans);
    }
    double[] sums = new double[plans.length];
    again.forEach(
        observation -> {
          for (int p = 0; p < plans.length; p++) {
            sums[p] += model.reward(plans[p], observation);
          }
        });
    return sums;
  }

  @Override
  public Best solve(PlanSet set) {
    Best found = kept.solve(set);
    return chance == 1 ? found : new Best(found.plan(), bound(set, found.plan()));
  }

  private double bound(PlanSet set, double[] plan) {
    int touches = model.isConcave() ? 1 : TOUCHES.length;
    double[][] points = new double[touches + 1][];
    for (int k = 0; k < touches; k++) {
      points[k] = set.lower().clone();
      Vectors.moveToward(points[k], TOUCHES[k], plan);
      set.clampToBounds(points[k]);
    }
    points[touches] = set.upper();
    double[][] gradients = new double[points.length][plan.length];
    double[] one = new double[plan.length];
    again.forEach(
        observation -> {
          for (int k = 0; k < points.length; k++) {
            model.gradient(points[k], observation, one);
            Vectors.addScaled(gradients[k], 1, one);
          }
        });
    double[] rewards = rewards(Arrays.copyOf(points, touches));
    UpperBound ceiling = new UpperBound(set, kept.convexity(), gradients[touches]);
    for (int k = 0; k < touches; k++) {
      ceiling.learn(points[k], rewards[k], gradients[k]);
    }
    return ceiling.bound();
  }
}
