package dev.pobga.core.internal.report;

import dev.pobga.core.internal.Vectors;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * The share of a round's final outcome that has usually arrived by each age.
 *
 * <p>From the greatest age down, each report is compared with the last report of its own round,
 * scaled up by the share that is already known for that one. Each item's shares are drawn toward
 * those of all the items together.
 */
public final class Maturity {
  /** The shares of all items count for an item as this many of its own rounds. */
  private static final double POOLED_ROUNDS = 5;

  private static final double LEAST_SHARE = 0.01;

  /** Figures may be restated downwards too, as when orders are returned. */
  private static final double MOST_SHARE = 3;

  /** A pair of reports that differ by more than this is a correction, and no growth. */
  private static final double CORRECTION = 5;

  private final double[][] shares;
  private final boolean[] guessed;

  /** Where there is no evidence, the share is taken to be in proportion to age / (age + this). */
  private final double halfAge;

  /**
   * Learns from these rounds.
   *
   * @param added whether each report is an increment, and not the figure so far
   * @param present how old a round is now
   */
  public Maturity(
      List<ReportedRound> rounds,
      int outcomes,
      int mature,
      boolean added,
      ToIntFunction<ReportedRound> present) {
    shares = new double[mature + 1][];
    guessed = new boolean[mature + 1];
    shares[mature] = Vectors.filled(outcomes, 1);
    List<double[][]> reports =
        rounds.stream()
            .filter(round -> round.byAge.length > 0)
            .map(round -> added ? summed(round.byAge, present.applyAsInt(round)) : round.byAge)
            .toList();
    halfAge = halfAge(reports, mature);
    for (int age = mature - 1; age >= 0; age--) {
      learn(age, reports);
    }
  }

  /** Increments as the figures so far, from each outcome's first report up to the present age. */
  private static double[][] summed(double[][] increments, int present) {
    double[][] sums = new double[increments.length][];
    for (int age = 0; age < sums.length; age++) {
      sums[age] = increments[age].clone();
      for (int i = 0; age > 0 && i < sums[age].length; i++) {
        double before = sums[age - 1][i];
        double more = sums[age][i];
        if (!Double.isNaN(before) && (age <= present || !Double.isNaN(more))) {
          sums[age][i] = before + (Double.isNaN(more) ? 0 : more);
        }
      }
    }
    return sums;
  }

  /**
   * Fits the guess to the growth up to the greatest age that has been reached, from half that age.
   */
  private static double halfAge(List<double[][]> reports, int mature) {
    for (int old = mature; old >= 2; old--) {
      int young = old / 2;
      double then = 0;
      double later = 0;
      for (double[][] byAge : reports) {
        for (int i = 0; i < byAge[old].length; i++) {
          if (!Double.isNaN(byAge[young][i] + byAge[old][i])) {
            then += byAge[young][i];
            later += byAge[old][i];
          }
        }
      }
      if (later > 0) {
        double ratio = then / later;
        return ratio * old <= young
            ? mature
            : Vectors.clamp(young * old * (1 - ratio) / (ratio * old - young), 0, mature);
      }
    }
    return mature / 6.0;
  }

  private void learn(int age, List<double[][]> reports) {
    int outcomes = shares[age + 1].length;
    double[] young = new double[outcomes];
    double[] last = new double[outcomes];
    double[] pairs = new double[outcomes];
    boolean restsOnGuess = true;
    for (int i = 0; i < outcomes; i++) {
      double usual = usualSize(reports, i);
      for (double[][] byAge : reports) {
        int later = lastAge(byAge, i);
        double then = byAge[age][i];
        if (later > age && !Double.isNaN(then)) {
          double whole = byAge[later][i] / shares[later][i];
          if (Math.abs(then - whole)
              <= CORRECTION * Math.max(usual, Math.min(then, whole))
                  + (usual == 0 ? Math.abs(whole) : 0)) {
            young[i] += then;
            last[i] += whole;
            pairs[i]++;
            restsOnGuess &= guessed[later];
          }
        }
      }
    }
    double all = Vectors.sum(last);
    guessed[age] = restsOnGuess || !(all > 0);
    shares[age] = new double[outcomes];
    for (int i = 0; i < outcomes; i++) {
      double some = Math.max(age, 0.25);
      double share = shares[age + 1][i] * some / (some + halfAge) * (age + 1 + halfAge) / (age + 1);
      if (all > 0) {
        double weight = POOLED_ROUNDS * all / Vectors.sum(pairs);
        share = (young[i] + weight * Vectors.sum(young) / all) / (Math.max(0, last[i]) + weight);
      }
      shares[age][i] = Vectors.clamp(share, LEAST_SHARE, MOST_SHARE);
    }
  }

  /** The second largest of an outcome's last reports, which one wild figure cannot set. */
  private static double usualSize(List<double[][]> reports, int outcome) {
    double largest = 0;
    double second = 0;
    for (double[][] byAge : reports) {
      int age = lastAge(byAge, outcome);
      double size = age < 0 ? 0 : Math.abs(byAge[age][outcome]);
      second = Math.max(second, Math.min(size, largest));
      largest = Math.max(largest, size);
    }
    return second;
  }

  private static int lastAge(double[][] byAge, int outcome) {
    int age = byAge.length - 1;
    while (age >= 0 && Double.isNaN(byAge[age][outcome])) {
      age--;
    }
    return age;
  }

  public double share(int outcome, int age) {
    return shares[age][outcome];
  }

  /** Whether no report of this age has yet been followed to its final figure. */
  public boolean isGuessed(int age) {
    return guessed[age];
  }
}
