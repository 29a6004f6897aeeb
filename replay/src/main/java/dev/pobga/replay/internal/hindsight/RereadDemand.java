package dev.pobga.replay.internal.hindsight;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.solver.Bins;
import dev.pobga.core.internal.solver.DemandHindsight;
import dev.pobga.core.internal.solver.Histogram;
import dev.pobga.core.internal.solver.SeparableHindsight;
import java.util.stream.IntStream;

/**
 * The best fixed stock in bounded memory. It solves on bins, which overstate every plan, and reads
 * the rounds again to split the bins around the answer. An answer at which the bins are exact is
 * the true best; if the passes run out first, the bins' best still bounds it.
 */
final class RereadDemand implements SeparableHindsight {
  /** The most bins that one pass makes, over all items. They take about 40 MB. */
  static final int BINS = 1 << 19;

  /** An item's most bins in the first pass, few enough to stay in the processor's cache. */
  private static final int FIRST_BINS = 1024;

  private static final int LEAST_BINS = 32;
  private static final int MAX_PASSES = 8;

  /** How many bins are split on each side of an amount, since splitting moves the answer. */
  private static final int MARGIN = 2;

  private final Demand model;
  private final Rounds again;
  private final int binsAnItem;
  private final DemandHindsight binned;

  RereadDemand(Demand model, Rounds again, int bins) {
    this.model = model;
    this.again = again;
    binsAnItem = Math.max(LEAST_BINS, Integer.highestOneBit(bins / model.value().length));
    binned = new DemandHindsight(model.value(), Math.min(FIRST_BINS, binsAnItem));
  }

  @Override
  public void add(double[] observation) {
    binned.add(observation);
  }

  /** Exact near the best plan once that is found, and elsewhere perhaps a little high. */
  @Override
  public double earned(int item, double amount) {
    return binned.earned(item, amount);
  }

  @Override
  public double reward(double[] plan) {
    return rewards(plan)[0];
  }

  @Override
  public double[] rewards(double[]... plans) {
    int[] open = IntStream.range(0, plans.length).filter(p -> !isExactAt(plans[p])).toArray();
    double[][] sold = new double[open.length][model.value().length];
    if (open.length > 0) {
      again.forEach(
          demand -> {
            for (int k = 0; k < open.length; k++) {
              double[] plan = plans[open[k]];
              double[] sum = sold[k];
              for (int i = 0; i < sum.length; i++) {
                sum[i] += Math.min(plan[i], demand[i]);
              }
            }
          });
    }
    double[] rewards = binned.rewards(plans);
    for (int k = 0; k < open.length; k++) {
      rewards[open[k]] = Vectors.dot(model.value(), sold[k]);
    }
    return rewards;
  }

  @Override
  public Best solve(PlanSet set) {
    Best best = binned.solve(set);
    for (int pass = 0; pass < MAX_PASSES && !isExactAt(best.plan()); pass++) {
      splitAround(best.plan());
      best = binned.solve(set);
    }
    return best;
  }

  @Override
  public double[] best(Budget set) {
    return solve(set).plan();
  }

  @Override
  public double gap(Budget set, double[] best) {
    return Math.max(0, binned.solve(set).upperBound() - reward(best));
  }

  private boolean isExactAt(double[] plan) {
    return IntStream.range(0, plan.length).allMatch(i -> binned.bins()[i].isExactAt(plan[i]));
  }

  private void splitAround(double[] plan) {
    Bins[] bins = binned.bins();
    int[] from = new int[plan.length];
    int[] to = new int[plan.length];
    double[] least = Vectors.filled(plan.length, Double.POSITIVE_INFINITY);
    double[] most = new double[plan.length];
    Histogram[] finer = new Histogram[plan.length];
    for (int i = 0; i < plan.length; i++) {
      finer[i] = new Histogram(binsAnItem);
      if (!bins[i].isExactAt(plan[i])) {
        int above = bins[i].firstAbove(plan[i]);
        from[i] = Math.max(0, above - MARGIN);
        to[i] = Math.min(bins[i].size(), above + MARGIN);
        least[i] = Math.max(Double.MIN_VALUE, bins[i].low(from[i]));
        most[i] = bins[i].high(to[i] - 1);
      }
    }
    again.forEach(
        demand -> {
          for (int i = 0; i < demand.length; i++) {
            // One test, which seldom holds, is predicted far better than one for each end.
            if (Math.min(demand[i] - least[i], most[i] - demand[i]) >= 0) {
              finer[i].add(demand[i]);
            }
          }
        });
    for (int i = 0; i < plan.length; i++) {
      if (to[i] > from[i]) {
        bins[i] = bins[i].replacing(from[i], to[i], finer[i].bins(least[i], most[i]));
      }
    }
  }
}
