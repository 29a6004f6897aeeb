package dev.pobga.core.internal.fit;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Fits each item's curve to that item's own rewards. */
final class ItemFits implements Fit {
  private static final int TERMS = ItemSums.TERMS;
  private static final int GENTLE = ItemSums.GENTLE;

  /** However exact an item's reports seem, they count as having this share of the usual noise. */
  private static final double LEAST_NOISE = 0.01;

  /** As a share of the usual amount: small enough to follow a square root. */
  private static final double SMALLEST_SCALE = 0.05;

  /** The prior's weight, as a share of the noise. */
  private static final double PRIOR_WEIGHT = 0.3;

  private final PlanSet set;
  private final double keep;
  private final Curves curves;
  private final double[] rows;
  private final ItemSums[] sums;
  private final double[] features = new double[TERMS];

  ItemFits(PlanSet set, double keep) {
    this.set = set;
    this.keep = keep;
    curves = Curves.spanning(set, TERMS, GENTLE, SMALLEST_SCALE);
    rows = new double[set.dimension() * ItemSums.WIDTH];
    sums =
        IntStream.range(0, set.dimension())
            .mapToObj(i -> new ItemSums(rows, i))
            .toArray(ItemSums[]::new);
  }

  @Override
  public Curves curves() {
    return curves;
  }

  @Override
  public void add(Sample sample) {
    double[] rewards = sample.values();
    for (int i = 0; i < sums.length; i++) {
      // Every curve is zero at zero, so an item that had nothing tells nothing.
      if (!Double.isNaN(rewards[i]) && sample.spent[i] > 0) {
        curves.features(i, sample.spent[i], features, 0);
        double expected = 0;
        for (int k = 0; k < TERMS; k++) {
          expected += features[k] * curves.heights()[i * TERMS + k];
        }
        sums[i].add(features, rewards[i], expected, keep);
      }
    }
  }

  @Override
  public void solve() {
    double[] usual = usualOutcomeAndNoise();
    double[] heights = new double[TERMS];
    for (int i = 0; i < sums.length; i++) {
      if (sums[i].isFresh()) {
        sums[i].followLevel();
        double size = Math.max(usual[0], Math.abs(sums[i].meanOutcome()));
        double noise = Math.max(sums[i].noise(), LEAST_NOISE * usual[1]);
        double ridge = size == 0 ? 0 : PRIOR_WEIGHT * (noise > 0 ? noise / size / size : 1);
        System.arraycopy(curves.heights(), i * TERMS, heights, 0, TERMS);
        sums[i].solve(heights, ridge, Prior.heights(curves, set, i, usual[0]));
        System.arraycopy(heights, 0, curves.heights(), i * TERMS, TERMS);
      }
    }
  }

  private double[] usualOutcomeAndNoise() {
    double[] usual = new double[2];
    int known = 0;
    for (ItemSums item : sums) {
      if (item.weight() > 0) {
        usual[0] += Math.abs(item.meanOutcome());
        usual[1] += item.noise();
        known++;
      }
    }
    Vectors.scale(usual, 1.0 / Math.max(1, known));
    return usual;
  }

  @Override
  public boolean knows(int item) {
    return sums[item].weight() > 0;
  }

  @Override
  public double baseline() {
    return 0;
  }

  @Override
  public void forgetAbove(double size) {
    for (int i = 0; i < sums.length; i++) {
      if (sums[i].rootMeanSquare() > size) {
        forget(i);
      }
    }
  }

  private void forget(int item) {
    sums[item].clear();
    Arrays.fill(curves.heights(), item * TERMS, (item + 1) * TERMS, 0);
  }

  @Override
  public void transfer(Transfer io) {
    io.byItem(rows);
    io.byItem(curves.heights());
    io.byItem(curves.scales());
  }

  @Override
  public void respan() {
    Curves fresh = Curves.spanning(set, TERMS, GENTLE, SMALLEST_SCALE);
    for (int i = 0; i < sums.length; i++) {
      if (curves.adoptScalesIfFar(fresh, i)) {
        forget(i);
      }
    }
  }
}
