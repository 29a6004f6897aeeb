package dev.pobga.core.internal.curve;

import dev.pobga.core.internal.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much of its budget an item spends.
 *
 * @param rate the share that it spends while it can
 * @param ceiling the most that it can spend in an ordinary round, which may be infinite
 * @param followsMarket whether the ceiling grows with the round's market
 * @param variance that of the logarithm of the share, from one round to the next
 */
record Delivery(double rate, double ceiling, boolean followsMarket, double variance) {
  private static final double NONE = Double.POSITIVE_INFINITY;

  /** Older rounds are left out, so a ceiling that is no longer being met is tried again. */
  private static final int ROUNDS = 90;

  /** A half-life of about 20 rounds. */
  private static final double KEEP = 0.966;

  /** How far the logarithm of a rate is from the usual one, before any evidence. */
  private static final double RATE_DEVIATION = 0.2;

  /** The logarithm of the odds against a ceiling, before any evidence. */
  private static final double AGAINST_CEILING = 5;

  /**
   * A ceiling has lifted once this many budgets in a row have been spent, and is then raised by a
   * quarter.
   */
  private static final int LIFTED_ROUNDS = 3;

  /** A round's budget and spend, in an ordinary round's terms. */
  private record Point(double budget, double spent, double weight) {
    /** Nothing spent counts as a fiftieth, so that it has a logarithm. */
    double logSpent() {
      return StrictMath.log(Math.max(spent, budget / 50));
    }
  }

  /** Weighted sums of some points, and of one logarithm of each. */
  private static final class Sums {
    double weight;
    double budget;
    double spent;
    double sum;
    double squares;

    void add(Point point, double logarithm, int sign) {
      double w = sign * point.weight;
      weight += w;
      budget += w * point.budget;
      spent += w * point.spent;
      sum += w * logarithm;
      squares += w * logarithm * logarithm;
    }

    boolean isEmpty() {
      return weight < 1e-9;
    }

    double unexplained() {
      return isEmpty() ? 0 : Math.max(0, squares - sum * sum / weight);
    }
  }

  /** A way to explain an item's rounds, and the logarithm of the odds against it. */
  private record Candidate(Delivery delivery, double cost) {}

  static List<Delivery> of(Window window, double[][] sizes) {
    double[] ordinary = Vectors.filled(window.size, 1);
    List<List<Point>> points =
        IntStream.range(0, sizes.length).mapToObj(i -> pointsOf(window, i, ordinary)).toList();
    double[] rates =
        points.stream()
            .filter(own -> !own.isEmpty())
            .mapToDouble(
                own ->
                    own.stream().mapToDouble(Point::spent).sum()
                        / own.stream().mapToDouble(Point::budget).sum())
            .sorted()
            .toArray();
    double usual = rates.length < 3 ? 1 : Vectors.clamp(rates[rates.length / 2], 0.5, 2);
    List<Delivery> all = new ArrayList<>();
    for (int i = 0; i < sizes.length; i++) {
      Candidate fixed = fit(points.get(i), usual, false);
      Candidate following = fit(pointsOf(window, i, sizes[i]), usual, true);
      all.add(fixed.cost < following.cost ? fixed.delivery : following.delivery);
    }
    return all;
  }

  /** The ceiling in a round of this size. */
  double ceilingAt(double size) {
    return followsMarket ? size * ceiling : ceiling;
  }

  /** The latest first. */
  private static List<Point> pointsOf(Window window, int item, double[] sizes) {
    List<Point> points = new ArrayList<>();
    double weight = 1;
    for (int t = window.size - 1; t >= Math.max(0, window.size - ROUNDS); t--, weight *= KEEP) {
      if (window.budgets[item][t] > 0) {
        points.add(
            new Point(
                window.budgets[item][t] / sizes[t], window.spent[item][t] / sizes[t], weight));
      }
    }
    return points;
  }

  /**
   * Tries no ceiling, and then one that holds back the largest budget, the largest two, and so on.
   */
  private static Candidate fit(List<Point> latestFirst, double usual, boolean followsMarket) {
    List<Point> points = new ArrayList<>(latestFirst);
    points.sort(Comparator.comparingDouble(Point::budget).reversed());
    double[] logSpent = points.stream().mapToDouble(Point::logSpent).toArray();
    double[] logRates = new double[logSpent.length];
    Sums free = new Sums();
    Sums held = new Sums();
    for (int k = 0; k < logSpent.length; k++) {
      logRates[k] = logSpent[k] - StrictMath.log(points.get(k).budget * usual);
      free.add(points.get(k), logRates[k], 1);
    }
    double all = free.weight;
    Delivery best = new Delivery(usual, NONE, false, 0);
    double leastCost = Double.POSITIVE_INFINITY;
    for (int k = 0; k <= logSpent.length && all > 0; k++) {
      double unexplained = free.unexplained() + held.unexplained();
      // Two imagined rounds that are off by a twentieth keep a few from seeming exact.
      double variance = (unexplained + 0.005) / (all + 2);
      double apart = free.isEmpty() ? 0 : free.sum / free.weight;
      double cost =
          (all + 2) / 2 * StrictMath.log(variance)
              + (free.isEmpty()
                  ? 0
                  : apart * apart / 2 / (RATE_DEVIATION * RATE_DEVIATION + variance / free.weight))
              + (k == 0 ? 0 : AGAINST_CEILING);
      double rate =
          free.isEmpty()
              ? usual
              : Vectors.clamp(
                  (free.weight * free.spent / free.budget + 0.2 * usual) / (free.weight + 0.2),
                  0.05,
                  5);
      if (cost < leastCost && (k == 0 || held.spent < 0.9 * rate * held.budget)) {
        leastCost = cost;
        best =
            new Delivery(
                rate, k == 0 ? NONE : held.spent / held.weight, followsMarket, unexplained / all);
      }
      if (k < logSpent.length) {
        free.add(points.get(k), logRates[k], -1);
        held.add(points.get(k), logSpent[k], 1);
      }
    }
    return new Candidate(best.lifted(latestFirst), leastCost);
  }

  private Delivery lifted(List<Point> latestFirst) {
    List<Point> latest = latestFirst.subList(0, Math.min(LIFTED_ROUNDS, latestFirst.size()));
    boolean spentAll =
        latest.size() == LIFTED_ROUNDS
            && latest.stream()
                .allMatch(
                    point -> point.spent >= (0.97 - Math.sqrt(variance)) * rate * point.budget)
            && latest.stream().mapToDouble(Point::spent).sum()
                > (1.04 + Math.sqrt(variance)) * LIFTED_ROUNDS * ceiling;
    return spentAll
        ? new Delivery(rate, Math.max(ceiling, 1.25 * latest.get(0).spent), followsMarket, variance)
        : this;
  }
}
