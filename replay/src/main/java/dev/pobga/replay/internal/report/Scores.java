package dev.pobga.replay.internal.report;

import static java.util.Objects.requireNonNull;

import dev.pobga.replay.internal.Buckets;
import dev.pobga.replay.internal.Figures;
import dev.pobga.spec.internal.RivalName;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What each way of planning earned, bucket by bucket. The verdict and the plots of reward need
 * nothing else, so it may as well hold the sum over many learners.
 *
 * @param buckets what the series are cut into
 * @param own the algorithm under test
 * @param series rewards by name: its own, those of {@code start}, {@code even} and {@code rolling}
 *     that are known, and any other rival's
 * @param ceiling the rewards of foresight, or else of the best fixed plan in hindsight
 * @param foresight whether they are those of foresight
 * @param modelBased whether rewards come from fitted curves, whose error no resampling shows
 * @param seed the seed of the resampling
 */
public record Scores(
    Buckets buckets,
    String own,
    Map<String, double[]> series,
    double[] ceiling,
    boolean foresight,
    boolean modelBased,
    long seed) {

  double[] of(String name) {
    return requireNonNull(series.get(name));
  }

  /** The sum with another learner's, of the ways of planning that both have. */
  public Scores plus(Scores other) {
    Map<String, double[]> sums = new LinkedHashMap<>(series);
    sums.keySet().retainAll(other.series.keySet());
    sums.replaceAll((name, mine) -> plus(mine, other.of(name)));
    return new Scores(
        buckets, own, sums, plus(ceiling, other.ceiling), foresight, modelBased, seed);
  }

  private static double[] plus(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] + b[i]).toArray();
  }

  /** The heading of a column of shares of the ceiling. */
  String shareHeading() {
    return foresight ? "of foresight" : "of best fixed";
  }

  boolean startsEven() {
    double[] start = of(RivalName.START.key());
    double[] even = of(RivalName.EVEN.key());
    return IntStream.range(0, start.length)
        .allMatch(b -> Figures.difference(start[b], even[b]) == 0);
  }

  /** The gain over each of the others: the baselines, and then the rivals. */
  List<Gain> gains() {
    return Stream.concat(Gain.BASELINES.stream(), series.keySet().stream())
        .distinct()
        .filter(name -> series.containsKey(name) && !name.equals(own))
        .map(this::gainOver)
        .toList();
  }

  private Gain gainOver(String name) {
    double[] theirs = of(name);
    double[] lead = minus(of(own), theirs);
    double reward = DoubleStream.of(theirs).sum();
    // What is left of two equal sums that were added up in different orders is no gain.
    double gain = Figures.difference(DoubleStream.of(of(own)).sum(), reward);
    if (Figures.difference(reward + DoubleStream.of(lead).map(Math::abs).sum(), reward) == 0) {
      Arrays.fill(lead, 0);
    }
    double[] ends =
        modelBased ? new double[] {Double.NaN, Double.NaN} : Bootstrap.interval(lead, seed);
    return new Gain(name, reward, gain, ends[0], ends[1]);
  }

  static double[] minus(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] - b[i]).toArray();
  }
}
