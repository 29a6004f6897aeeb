package dev.pobga.replay.internal.rival;

import dev.pobga.core.internal.Boosting;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * OGA, and with boosted gradients OBGA, which in a network is DOBGA: {@code x = Proj(sum a x + eta
 * g)} with {@code eta = step D / (G sqrt t)}. G is the longest gradient that any agent has had so
 * far, which also absorbs boosting's constant factor.
 */
final class ProjectedAscent implements Rival {
  private final PlanSet set;
  private final CountedOperations operations;
  private final int block;
  private final double reach;
  private final @Nullable SeededRandom boosting;
  private final double[][] x;
  private final double[][] mixed;
  private final double[][] sums;
  private final double[] probe;
  private final double[] gradient;
  private double longest;
  private long draws;
  private long blocks;

  ProjectedAscent(Spec spec, CountedOperations operations, double step, boolean boost) {
    this.operations = operations;
    set = spec.set();
    block = spec.algorithm().block();
    int items = set.dimension();
    // Two points of the set lie in one orthant from the floors, so D is at most sqrt(2) R.
    reach = step * Math.sqrt(2) * set.radius(Vectors.filled(items, 1));
    boosting = boost ? new SeededRandom(spec.algorithm().seed(), spec.learner(), "z") : null;
    x = new double[operations.agents()][];
    Arrays.setAll(x, a -> spec.algorithm().start().clone());
    mixed = new double[x.length][items];
    sums = new double[x.length][items];
    probe = new double[items];
    gradient = new double[items];
  }

  @Override
  public int block() {
    return block;
  }

  @Override
  public double[] point(int agent) {
    return x[agent];
  }

  @Override
  public void observe(int agent, double[] observation) {
    if (boosting != null) {
      Boosting.shrink(set.lower(), x[agent], Boosting.z(boosting.uniform(draws++)), probe);
    }
    operations.gradient(agent, boosting == null ? x[agent] : probe, observation, gradient);
    Vectors.addScaled(sums[agent], 1, gradient);
  }

  @Override
  public void endBlock() {
    blocks++;
    for (double[] sum : sums) {
      longest = Math.max(longest, Vectors.norm(sum));
    }
    operations.mix(x, mixed);
    for (int a = 0; a < x.length; a++) {
      if (longest > 0) {
        Vectors.addScaled(mixed[a], reach / Math.sqrt((double) blocks) / longest, sums[a]);
      }
      operations.project(mixed[a], x[a]);
      Arrays.fill(sums[a], 0);
    }
  }
}
