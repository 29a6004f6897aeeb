package dev.pobga.core.internal.algorithm;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.projection.Projection;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.spec.Algorithm;
import dev.pobga.core.internal.spec.Schedule;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Algorithm 1 of Liao, Wan, Yao and Song (2023): {@code x} is their feasible x_m, and {@code y}
 * their infeasible y-tilde_m. Both are in the user's units, and the set's floor stands for the
 * paper's origin. The constructor is line 2, and {@link #step} is lines 9 and 10. The loop over a
 * block, lines 4 to 8, is the learner's gradient estimator.
 */
public final class Pobga {
  private final PlanSet set;
  private final StepRule rule;
  private final Projection projection;
  private final int maxCalls;
  private final double[] x;
  private final double[] y;
  private final double[] metric;
  private long oracleCalls;
  private long cutShort;

  public Pobga(PlanSet set, Algorithm algorithm) {
    this.set = set;
    maxCalls = algorithm.maxCalls();
    double radius = Double.NaN;
    if (algorithm.schedule() instanceof Schedule.Fixed fixed) {
      rule = new FixedStep(fixed, algorithm.boost());
      radius = fixed.radius();
    } else {
      rule = new AdaptiveStep(set, (Schedule.Adaptive) algorithm.schedule());
    }
    projection = algorithm.projection().on(set, radius, maxCalls);
    x = algorithm.start().clone();
    y = x.clone();
    metric = new double[x.length];
  }

  /** The feasible point. Callers must not change it. */
  public double[] x() {
    return x;
  }

  public long oracleCalls() {
    return oracleCalls;
  }

  /** How many projections the call limit ended. */
  public long cutShort() {
    return cutShort;
  }

  /** Starts again from a feasible point. */
  public void moveTo(double[] point) {
    Vectors.copy(point, x);
    Vectors.copy(point, y);
  }

  /** A copy of what neighbours mix. */
  public Iterates iterates() {
    return new Iterates(x.clone(), y.clone(), rule.pace());
  }

  /**
   * The sums in lines 11 and 12 of the paper's Algorithm 2. Whatever the weights leave of 1 stays
   * with this agent.
   */
  public void mix(List<Iterates> others, double[] weights) {
    double own = Math.max(0, 1 - Vectors.sum(weights));
    Vectors.scale(x, own);
    Vectors.scale(y, own);
    for (int k = 0; k < others.size(); k++) {
      Vectors.addScaled(x, weights[k], others.get(k).x());
      Vectors.addScaled(y, weights[k], others.get(k).y());
    }
    set.clampToBounds(x);
    rule.mix(others, weights);
  }

  /** Steps along a block's gradient and projects. */
  public void step(BlockGradient gradient) {
    // Line 9: y = y-tilde + eta times the sum of the gradients.
    double epsilon = rule.step(gradient, x, y, metric);
    if (Double.isNaN(epsilon)) {
      return;
    }
    // Line 10: (x, y-tilde) = O_IP(set, x, y, epsilon).
    int calls = projection.apply(x, y, metric, epsilon);
    set.clampToBounds(x);
    oracleCalls += calls;
    if (calls >= maxCalls && Vectors.squaredDistance(x, y, metric) > 3 * epsilon) {
      cutShort++;
    }
  }

  /**
   * Fits a point that was learnt in another set into this one. New items get their part of the even
   * split as a trial, and the others keep their proportions in what is left.
   *
   * @param stays for each item, whether it was in the other set
   * @param used the share of what could be spent there that the point spent
   */
  public void refit(IntPredicate stays, double used) {
    double[] even = set.even();
    double kept = 0;
    double wanted = used * set.reach();
    for (int i = 0; i < x.length; i++) {
      x[i] = stays.test(i) ? Math.max(x[i], set.lower()[i]) : even[i];
      double money = set.cost()[i] * (x[i] - set.lower()[i]);
      if (stays.test(i)) {
        kept += money;
      } else {
        wanted -= money;
      }
    }
    double growth = kept > 1e-9 * wanted && kept > 0 ? Math.max(0, wanted) / kept : 1;
    for (int i = 0; i < x.length; i++) {
      y[i] = stays.test(i) ? set.lower()[i] + growth * (x[i] - set.lower()[i]) : x[i];
    }
    // Each item gives way in proportion to its size.
    double least = 0.1 * set.reach() / x.length + Limits.MIN_AMOUNT;
    Arrays.setAll(metric, i -> (y[i] - set.lower()[i] + least / set.cost()[i]) / set.cost()[i]);
    set.nearest(y, metric, x);
    Vectors.copy(x, y);
  }

  public void transfer(Transfer io) {
    io.byItem(x);
    io.byItem(y);
    oracleCalls = io.whole(oracleCalls);
    cutShort = io.whole(cutShort);
    io.section(
        rule.tag(),
        fields -> {
          rule.transfer(fields);
          projection.transfer(fields);
        });
  }
}
