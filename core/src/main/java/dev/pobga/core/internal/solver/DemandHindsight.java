package dev.pobga.core.internal.solver;

import dev.pobga.core.internal.Ranking;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.RemainingCaps;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The best fixed stock. An item's total reward is piecewise linear, with a slope of its value times
 * the number of rounds whose demand was higher, so taking the steepest piece first is exact. Where
 * an item has more distinct demands than bins, rewards are those of its {@link Bins}.
 */
public final class DemandHindsight implements SeparableHindsight {
  private final double[] value;
  private final Histogram[] demands;
  private Bins @Nullable [] bins;

  public DemandHindsight(double[] value, int maxBins) {
    this.value = value;
    demands = new Histogram[value.length];
    Arrays.setAll(demands, i -> new Histogram(maxBins));
  }

  @Override
  public void add(double[] observation) {
    bins = null;
    for (int i = 0; i < value.length; i++) {
      if (observation[i] > 0) {
        demands[i].add(observation[i]);
      }
    }
  }

  /** Each item's bins. One that is replaced stays so until the next round is added. */
  public Bins[] bins() {
    if (bins == null) {
      bins = new Bins[value.length];
      Arrays.setAll(bins, i -> demands[i].bins(0, Double.MAX_VALUE));
    }
    return bins;
  }

  @Override
  public double earned(int item, double amount) {
    return value[item] * bins()[item].sold(amount);
  }

  @Override
  public double[] best(Budget set) {
    double[] plan = new double[value.length];
    RemainingCaps remaining = set.remainingCaps(plan);
    Ranking ranking = new Ranking(value.length);
    int[] met = new int[value.length];
    for (int i = 0; i < value.length; i++) {
      offerNextPiece(i, plan, met, set, ranking);
    }
    while (!ranking.isEmpty() && !remaining.isEmpty()) {
      int i = ranking.take();
      if (remaining.raise(i, bins()[i].mean(met[i]))) {
        offerNextPiece(i, plan, met, set, ranking);
      }
    }
    return plan;
  }

  @Override
  public double gap(Budget set, double[] best) {
    return 0;
  }

  private void offerNextPiece(int i, double[] plan, int[] met, Budget set, Ranking ranking) {
    Bins own = bins()[i];
    while (met[i] < own.size() && own.mean(met[i]) <= plan[i]) {
      met[i]++;
    }
    if (met[i] < own.size() && value[i] > 0) {
      ranking.add(i, value[i] * (double) own.countFrom(met[i]) / set.cost()[i]);
    }
  }
}
