package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Vectors;
import dev.pobga.spec.internal.SpecFile;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Agents whose mean observations differ log-normally, in size and by item, with 30% noise. */
final class TestSites {
  private final Random random;
  private final double[][] means;

  TestSites(int agents, int items, long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    means = new double[agents][items];
    for (double[] own : means) {
      double size = StrictMath.exp(random.nextGaussian());
      Arrays.setAll(own, i -> size * StrictMath.exp(random.nextGaussian()));
    }
  }

  /** A ring of these agents, with half a unit of budget for each item. */
  SpecFile spec() {
    int items = means[0].length;
    return SpecFile.parse(
            "sites",
            "{learner: sites, set: {total: %s}, reward: {model: saturation}, network: {agents: %d}}"
                .formatted(items / 2.0, means.length))
        .withItems(IntStream.rangeClosed(1, items).mapToObj(i -> "item" + i).toList());
  }

  double[] observe(int agent) {
    return Arrays.stream(means[agent])
        .map(mean -> mean * StrictMath.exp(0.3 * random.nextGaussian() - 0.045))
        .toArray();
  }

  /** The sum of the agents' means, on which a plan for the whole is judged. */
  double[] whole() {
    double[] whole = new double[means[0].length];
    Arrays.stream(means).forEach(own -> Vectors.addScaled(whole, 1, own));
    return whole;
  }
}
