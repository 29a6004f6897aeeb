package dev.pobga.replay.internal;

import java.util.Arrays;

/** Sums what some plans earn by bucket, in memory that does not grow with the log. */
public final class BucketRewards implements PlanSink {
  private final Buckets buckets;
  private final long[] seen;
  private final double[][] sums;

  public BucketRewards(Buckets buckets, int agents, int plans) {
    this.buckets = buckets;
    seen = new long[agents];
    sums = new double[buckets.count()][plans];
  }

  @Override
  public void accept(long block, long rounds, int agent, double[] plan) {}

  @Override
  public void scored(int seenBy, double[] earned) {
    double[] sum = sums[buckets.holding(seen[seenBy]++)];
    for (int p = 0; p < sum.length; p++) {
      sum[p] += earned[p];
    }
  }

  /** One plan's rewards by bucket; in a network, on average over the agents' rounds. */
  public double[] of(int plan) {
    return Arrays.stream(sums).mapToDouble(sum -> sum[plan] / seen.length).toArray();
  }
}
