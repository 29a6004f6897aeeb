package dev.pobga.simulation.internal;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The demo's world: three advertising channels in each of two regions. Customers start out in the
 * north and on search; after a shift they are in the south and on video.
 */
public final class AdMarket {
  /** The days in a block. */
  public static final int BLOCK = 5;

  public static final String SPEC =
      """
      learner: demo
      items: [north-search, north-social, north-video, south-search, south-social, south-video]
      set:
        total: 1000
        spend: exactly
        groups:
          - {name: north, items: [north-search, north-social, north-video], max: 700}
          - {name: south, items: [south-search, south-social, south-video], max: 700}
      reward: {model: saturation, scale: 250}
      algorithm: {block: %d}
      """
          .formatted(BLOCK);

  private static final double[] BEFORE = {3600, 1700, 600, 800, 450, 250};
  private static final double[] AFTER = {700, 400, 650, 450, 1500, 3700};
  private static final double NOISE = 0.3;
  private static final double TASTES = 0.6;

  private final Random random;

  /** How far each shop's customers differ from the market's, by channel. */
  private final double[][] tastes;

  public AdMarket(int shops, long seed) {
    random = new Random(seed);
    tastes = new double[shops][BEFORE.length];
    for (double[] shop : tastes) {
      Arrays.setAll(shop, i -> shops == 1 ? 1 : Sites.noise(random, TASTES));
    }
  }

  /** One day's observation at a shop: what each channel would sell with unlimited spend. */
  public double[] day(int shop, boolean shifted) {
    double[] means = shifted ? AFTER : BEFORE;
    return IntStream.range(0, means.length)
        .mapToDouble(i -> means[i] * tastes[shop][i] * Sites.noise(random, NOISE))
        .toArray();
  }
}
