package dev.pobga.simulation.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Vectors;
import dev.pobga.logs.internal.read.ListLog;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.spec.internal.SpecFile;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Unlike sites for the saturation model. Each has a size, and a taste for each item, both drawn
 * log-normally; each round's observation is their product with 30% noise.
 */
public final class Sites {
  private static final double NOISE = 0.3;

  private final Random random;
  private final double[][] means;

  /**
   * Draws the sites.
   *
   * @param spread the standard deviation of the logarithms of sizes and tastes
   */
  public Sites(int sites, int items, double spread, long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    means = new double[sites][items];
    for (double[] site : means) {
      double size = StrictMath.exp(spread * random.nextGaussian());
      Arrays.setAll(site, i -> size * StrictMath.exp(spread * random.nextGaussian()));
    }
  }

  /** A factor with mean 1 whose logarithm has the given standard deviation. */
  static double noise(Random random, double spread) {
    return StrictMath.exp(spread * random.nextGaussian() - spread * spread / 2);
  }

  /** A spec for these sites on a ring, with half a unit of budget for each item. */
  public SpecFile spec() {
    int items = means[0].length;
    return SpecFile.parse(
            "sites",
            "{learner: sites, set: {total: %s}, reward: {model: saturation}, network: {agents: %d}}"
                .formatted(items / 2.0, means.length))
        .withItems(IntStream.rangeClosed(1, items).mapToObj(i -> "item" + i).toList());
  }

  /** One round at a site. */
  public double[] observe(int site) {
    return Arrays.stream(means[site]).map(mean -> mean * noise(random, NOISE)).toArray();
  }

  /** The sum of the sites' mean observations, on which a plan for the whole is judged. */
  public double[] whole() {
    double[] whole = new double[means[0].length];
    Arrays.stream(means).forEach(site -> Vectors.addScaled(whole, 1, site));
    return whole;
  }

  /** So many rounds for each site, one for each site after another. */
  public ListLog log(int rounds) {
    return new ListLog(
        requireNonNull(spec().items()),
        IntStream.range(0, rounds * means.length)
            .mapToObj(n -> new Round(observe(n % means.length), null, n + 1))
            .toList());
  }
}
