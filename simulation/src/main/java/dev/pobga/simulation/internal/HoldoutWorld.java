package dev.pobga.simulation.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.gain.Gain;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.spec.internal.SpecFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Three campaigns whose true curves are known, run day by day by a learner with a holdout. The true
 * gain is what the plans that were played are expected to earn, less what the start is.
 */
public enum HoldoutWorld {
  /** The campaigns are alike, so the even start is the best plan. */
  NO_GAIN,
  /** The best plan earns about a fifth more than the start. */
  GAIN,
  /** The same, with some weekdays twice as busy as others. */
  SEASONS,
  /** The market grows and wanders, and the best campaign slowly becomes the worst. */
  DRIFT,
  /** On one day in thirty the best campaign earns ten times as much as on the others. */
  RARE;

  private static final long DAY = 86_400_000;
  private static final int TOTAL = 300;
  private static final double[] START = {100, 100, 100};
  private static final double[] HEIGHTS = {900, 300, 100};
  private static final double SCALE = 150;
  private static final double[] WEEK = {0.7, 0.8, 0.9, 1, 1.1, 1.4, 1.1};
  private static final double RARE_CHANCE = 1.0 / 30;
  private static final double RARE_FACTOR = 10;

  /** The standard deviations of the logarithm of each campaign's noise, and of the day's. */
  private static final double OWN_NOISE = 0.15;

  private static final double SHARED_NOISE = 0.05;

  /** What the learner reported at the end of a day, beside the true gain of the same rounds. */
  public record Look(int day, Gain gain, double truth) {
    public Gain.Against start() {
      return requireNonNull(gain.against().get(Gain.START));
    }

    public boolean misses() {
      return start().low() > truth || start().high() < truth;
    }
  }

  /** The spec of a learner with this holdout, which solves curves or else steps. */
  public static Spec spec(double holdout, boolean solvesCurves) {
    return SpecFile.parse(
            "holdout",
            "{learner: ads, items: [a, b, c], set: {total: %d}, feedback: rewards, algorithm: {every: day, late_blocks: 7}, guard: {holdout: %s}%s}"
                .formatted(TOTAL, holdout, solvesCurves ? ", forecast: {}" : ""))
        .resolve();
  }

  /** Runs a learner, and gives a look for each day on which its gain is a holdout's. */
  public List<Look> run(Spec spec, long seed, int days) {
    Random random = new Random(new Random(seed).nextLong());
    Learner learner = Learner.inMemory(spec, name() + seed, null);
    double[] gainBy = new double[days + 1];
    List<Look> looks = new ArrayList<>();
    double market = 1;
    for (int day = 0; day < days; day++) {
      market *= this == DRIFT ? Math.exp(0.002 + 0.02 * random.nextGaussian()) : 1;
      double[] outcomes = new double[START.length];
      double shared = noise(random, SHARED_NOISE);
      gainBy[day + 1] = gainBy[day];
      for (int i = 0; i < outcomes.length; i++) {
        double expected = market * expected(day, i, learner.played()[i]);
        gainBy[day + 1] += expected - market * expected(day, i, START[i]);
        outcomes[i] = expected * shared * noise(random, OWN_NOISE) * luck(random, i);
      }
      learner.accept(Event.of(outcomes), day * DAY + DAY / 2);
      learner.accept(Input.TICK, learner.deadline());
      Gain gain = learner.gain();
      if (gain != null && gain.method().equals(Gain.HOLDOUT)) {
        looks.add(new Look(day + 1, gain, gainBy[day + 1] - gainBy[day + 1 - (int) gain.rounds()]));
      }
    }
    return looks;
  }

  /** The looks at the sum of several runs, on the days when all of them have one. */
  public static List<Look> sum(List<List<Look>> runs) {
    int shortest = runs.stream().mapToInt(List::size).min().orElseThrow();
    return IntStream.range(0, shortest)
        .mapToObj(k -> runs.stream().map(run -> run.get(run.size() - shortest + k)).toList())
        .map(
            looks ->
                new Look(
                    looks.get(0).day,
                    Gain.sums(looks.stream().map(Look::gain).toList()).get(0),
                    looks.stream().mapToDouble(Look::truth).sum()))
        .toList();
  }

  private double expected(int day, int item, double amount) {
    double height = this == NO_GAIN ? HEIGHTS[1] : HEIGHTS[item];
    if (this == DRIFT) {
      height += Math.min(1, day / 365.0) * (HEIGHTS[HEIGHTS.length - 1 - item] - height);
    }
    return (this == SEASONS ? WEEK[day % WEEK.length] : 1) * height * -Math.expm1(-amount / SCALE);
  }

  private static double noise(Random random, double deviation) {
    return Math.exp(deviation * random.nextGaussian() - deviation * deviation / 2);
  }

  /** A factor whose mean is 1. */
  private double luck(Random random, int item) {
    return this != RARE || item != 0
        ? 1
        : (random.nextDouble() < RARE_CHANCE ? RARE_FACTOR : 1)
            / (1 + RARE_CHANCE * (RARE_FACTOR - 1));
  }
}
