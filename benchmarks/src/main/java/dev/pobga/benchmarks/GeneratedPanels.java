package dev.pobga.benchmarks;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.spec.Calendar;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Seeded logs of demand of kinds that the forecast's settings were not chosen on. */
final class GeneratedPanels {
  /**
   * A kind of demand. The last five numbers are standard deviations of logarithms.
   *
   * @param name what tables call it
   * @param unit its period
   * @param rounds how many rounds it has
   * @param items how many items
   * @param size a typical item's mean
   * @param counts whether demand is a Poisson count
   * @param promoted the chance that an item's demand doubles in a round, which a feature announces
   * @param season the size of each item's seasonal pattern
   * @param noise of each value
   * @param shock of what all items share in a round
   * @param drift of each round's step in an item's level
   * @param jump of a change of level that comes once in a hundred rounds
   */
  private record Kind(
      String name,
      ChronoUnit unit,
      int rounds,
      int items,
      double size,
      boolean counts,
      double promoted,
      double season,
      double noise,
      double shock,
      double drift,
      double jump) {}

  private static final ChronoUnit DAYS = ChronoUnit.DAYS;

  private static final List<Kind> STEADY =
      List.of(
          new Kind("steady, 30% noise", DAYS, 365, 20, 50, false, 0, 0, 0.3, 0, 0, 0),
          new Kind("steady, 3% noise", DAYS, 365, 5, 50, false, 0, 0, 0.03, 0, 0, 0),
          new Kind("steady, heavy tails", DAYS, 730, 8, 50, false, 0, 0, 1.2, 0, 0, 0),
          new Kind("steady, rare sales", DAYS, 730, 60, 0.3, true, 0, 0, 0, 0, 0, 0),
          new Kind("steady, two items", DAYS, 1500, 2, 6, true, 0, 0, 0, 0, 0, 0));

  private static final List<Kind> CHANGING =
      List.of(
          new Kind(
              "weekdays and promotions", DAYS, 365, 30, 20, true, 0.05, 0.3, 0.1, 0.1, 0.01, 0),
          new Kind("slow sellers", DAYS, 365, 60, 1, true, 0, 0.3, 0.2, 0.1, 0.01, 0),
          new Kind("random walks", DAYS, 500, 10, 100, false, 0, 0, 0.1, 0, 0.08, 0),
          new Kind("sudden changes", DAYS, 500, 10, 100, false, 0, 0.1, 0.15, 0.05, 0, 0.8),
          new Kind("hours", ChronoUnit.HOURS, 1000, 12, 8, true, 0, 0.7, 0.1, 0.2, 0.005, 0),
          new Kind("months", ChronoUnit.MONTHS, 96, 15, 500, false, 0, 0.3, 0.1, 0.05, 0.03, 0));

  private GeneratedPanels() {}

  /** Demand with no season and no change. */
  static List<Panel> steady(long seed) {
    return STEADY.stream().map(kind -> draw(kind, seed)).toList();
  }

  static List<Panel> changing(long seed) {
    return CHANGING.stream().map(kind -> draw(kind, seed)).toList();
  }

  private static Panel draw(Kind kind, long seed) {
    SplittableRandom random = new SplittableRandom(seed + kind.name().hashCode());
    Calendar calendar = Panel.calendar(kind.unit());
    long first = calendar.index(calendar.parse("time", "2024-01-01"));
    int phases = kind.unit() == DAYS ? 7 : kind.unit() == ChronoUnit.HOURS ? 24 : 12;
    double[] levels = new double[kind.items()];
    double[][] pattern = new double[kind.items()][phases];
    for (int i = 0; i < levels.length; i++) {
      levels[i] = kind.size() * factor(random, 0.7);
      for (int p = 0; p < phases; p++) {
        pattern[i][p] = factor(random, kind.season());
      }
    }
    double[][] demand = new double[kind.rounds()][levels.length];
    List<Map<String, Amounts>> features = new ArrayList<>();
    for (int t = 0; t < demand.length; t++) {
      double shock = factor(random, kind.shock());
      double[] promotion = new double[levels.length];
      for (int i = 0; i < levels.length; i++) {
        levels[i] *= factor(random, random.nextInt(100) == 0 ? kind.jump() : kind.drift());
        promotion[i] = random.nextDouble() < kind.promoted() ? 1 : 0;
        double mean =
            levels[i]
                * pattern[i][t % phases]
                * shock
                * (1 + promotion[i])
                * factor(random, kind.noise());
        demand[t][i] = kind.counts() ? poisson(random, mean) : mean;
      }
      features.add(
          kind.promoted() > 0 ? Map.of("promotion", Amounts.inOrder(promotion)) : Map.of());
    }
    long[] times =
        IntStream.range(0, demand.length).mapToLong(t -> calendar.startOf(first + t)).toArray();
    return new Panel(kind.name(), calendar, times, demand, features);
  }

  static double factor(SplittableRandom random, double spread) {
    return StrictMath.exp(spread * random.nextGaussian());
  }

  static int poisson(SplittableRandom random, double mean) {
    int count = 0;
    for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
      count++;
    }
    return count;
  }
}
