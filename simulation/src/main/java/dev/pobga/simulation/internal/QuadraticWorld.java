package dev.pobga.simulation.internal;

import dev.pobga.core.internal.Vectors;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.spec.internal.SpecFile;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Rounds for the quadratic model, made afresh at each reading so that any horizon fits in memory.
 * H's entries are uniform on [-1, 0]. Each h is just enough to keep the reward rising throughout
 * the set, plus a uniform draw around the item's taste, which swings through one cycle over the
 * log. Each agent has tastes of its own.
 */
public final class QuadraticWorld implements Log {
  private static final int ITEMS = 10;
  private static final int TOTAL = 3;

  private final long horizon;
  private final double drift;
  private final long noiseSeed;
  private final double[][] hessian = new double[ITEMS][ITEMS];
  private final double[] least = new double[ITEMS];
  private final double[][] tastes;
  private final double[] phases;

  /**
   * Draws the world.
   *
   * @param horizon the rounds of each agent
   * @param drift how far tastes swing either way, as a share of their mean
   */
  public QuadraticWorld(long horizon, int agents, double drift, long seed) {
    this.horizon = horizon;
    this.drift = drift;
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < ITEMS; i++) {
      for (int j = 0; j <= i; j++) {
        hessian[i][j] = -random.nextDouble();
        hessian[j][i] = hessian[i][j];
      }
    }
    Arrays.setAll(least, i -> -Arrays.stream(hessian[i]).sorted().limit(TOTAL).sum());
    phases = random.doubles(ITEMS, 0, 2 * Math.PI).toArray();
    noiseSeed = random.nextLong();
    tastes = new double[agents][];
    Arrays.setAll(tastes, a -> random.doubles(ITEMS, 0, 2).toArray());
  }

  /** A spec with default settings, on a ring if there are several agents. */
  public SpecFile spec() {
    SpecFile lone =
        SpecFile.parse(
                "quadratic",
                "{learner: quadratic, set: {total: %d, max: 1}, reward: {model: quadratic, H: %s}}"
                    .formatted(TOTAL, Arrays.deepToString(hessian)))
            .withItems(items());
    return tastes.length == 1 ? lone : lone.with("network.agents", String.valueOf(tastes.length));
  }

  /** G: in the set a gradient lies between 0 and h, so none is longer than the largest h. */
  public double gradientBound() {
    double bound = 0;
    for (double[] taste : tastes) {
      double[] largest = least.clone();
      Vectors.addScaled(largest, 2 * (1 + drift), taste);
      bound = Math.max(bound, Vectors.norm(largest));
    }
    return bound;
  }

  @Override
  public List<String> items() {
    return IntStream.rangeClosed(1, ITEMS).mapToObj(i -> "item" + i).toList();
  }

  @Override
  public long rounds() {
    return horizon * tastes.length;
  }

  @Override
  public void forEach(Consumer<Round> action) {
    SplittableRandom random = new SplittableRandom(noiseSeed);
    double[] h = new double[ITEMS];
    double[] swing = new double[ITEMS];
    long stretch = Math.max(1, horizon / 1000);
    long line = 0;
    for (long t = 0; t < horizon; t++) {
      for (int i = 0; t % stretch == 0 && i < ITEMS; i++) {
        swing[i] = 1 + drift * StrictMath.sin(phases[i] + 2 * Math.PI * t / horizon);
      }
      for (double[] taste : tastes) {
        for (int i = 0; i < ITEMS; i++) {
          h[i] = least[i] + 2 * random.nextDouble() * taste[i] * swing[i];
        }
        action.accept(new Round(h, null, ++line));
      }
    }
  }
}
