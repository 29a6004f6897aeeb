package dev.pobga.core.internal.curve;

import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.report.Ages;
import dev.pobga.core.internal.report.Maturity;
import dev.pobga.core.internal.report.RecentReports;
import dev.pobga.core.internal.report.ReportedRound;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The recent rounds as arrays by item and round, oldest first, with each outcome's share and
 * weight.
 */
final class Window {
  /** A report whose share is only a guess counts for this much. */
  private static final double GUESSED_WEIGHT = 0.3;

  /** Larger outcomes are taken as this, as they are squared and summed. */
  private static final double HUGE = 1e100;

  /** A figure this many times the median round's sum cannot be right. */
  private static final double IMPOSSIBLE = 1000;

  /** Nor can an outcome this many times the item's next largest, once it has had a few. */
  private static final double UNEXPLAINED = 10;

  private static final int FEW_OUTCOMES = 8;

  final int size;
  final List<ReportedRound> rounds;

  /** What each item used, or NaN if that is not known. */
  final double[][] spent;

  /** Each item's budget, or NaN unless both it and the spend are known. */
  final double[][] budgets;

  // These have a row for each item, or one for the total. An outcome that is missing has no weight.
  final double[][] outcomes;
  final double[][] shares;
  final double[][] weights;

  /** The outcomes, as rows of the above, whose figure in the last few rounds was held back. */
  final BitSet clipped = new BitSet();

  /** Whether most of the outcomes rest on a share that is only a guess. */
  final boolean restsOnGuess;

  Window(Spec spec, RecentReports reports, long current) {
    rounds = reports.before(current);
    size = rounds.size();
    int items = spec.items().size();
    int rows = spec.feedback().isOneNumber() ? 1 : items;
    spent = new double[items][size];
    budgets = new double[items][size];
    outcomes = new double[rows][size];
    shares = new double[rows][size];
    weights = new double[rows][size];

    Calendar calendar = spec.algorithm().every();
    Ages ages = reports.ages();
    long now = calendar == null ? 0 : calendar.startOf(current);
    boolean replaces = spec.replacesReports();
    Maturity maturity =
        new Maturity(rounds, rows, ages.mature(), !replaces, round -> ages.of(round.round, now));
    double keep = StrictMath.pow(0.5, 1 / spec.algorithm().curveMemory());
    double memory = 1;
    long guesses = 0;
    for (int t = size - 1; t >= 0; t--, memory *= keep) {
      ReportedRound round = rounds.get(t);
      for (int i = 0; i < items; i++) {
        spent[i][t] = round.figures.used(i, round.plan);
        budgets[i][t] =
            Double.isNaN(round.figures.spent[i]) ? Double.NaN : round.figures.budget(i, round.plan);
      }
      double[] given = round.outcomes();
      double[] times = round.outcomeTimes();
      long end =
          calendar == null || ages.mature() == 0
              ? Long.MIN_VALUE
              : calendar.startOf(round.round + 1);
      long time = Long.MIN_VALUE;
      int age = 0;
      for (int i = 0; i < rows; i++) {
        shares[i][t] = 1;
        long asOf = replaces ? (long) times[i] : Math.max(now, (long) times[i]);
        // A figure from within its round has only a part of the spend behind it.
        if (Double.isNaN(given[i]) || asOf < end) {
          continue;
        }
        age = asOf == time ? age : ages.of(round.round, asOf);
        time = asOf;
        outcomes[i][t] = Vectors.clamp(given[i], -HUGE, HUGE);
        shares[i][t] = maturity.share(i, age);
        weights[i][t] = memory * (maturity.isGuessed(age) ? GUESSED_WEIGHT : 1);
        guesses += maturity.isGuessed(age) ? 1 : -1;
      }
    }
    restsOnGuess = guesses > 0;
    dropUnpaired(rows == items && !spec.feedback().isOneNumber());
    double most = IMPOSSIBLE * medianSum(outcomes);
    IntStream.range(0, rows).forEach(row -> clip(row, most));
  }

  /** An outcome teaches nothing without its spend, nor does an item's own where it had nothing. */
  private void dropUnpaired(boolean byItem) {
    double most = IMPOSSIBLE * medianSum(spent);
    for (int i = 0; i < spent.length; i++) {
      for (int t = 0; t < size; t++) {
        if (spent[i][t] > most) {
          spent[i][t] = budgets[i][t] = Double.NaN;
          weights[byItem ? i : 0][t] = 0;
        } else if (byItem && !(spent[i][t] > 0)) {
          weights[i][t] = 0;
        }
      }
    }
  }

  /** The median of the rounds' sums that are above 0, or infinity if there are too few to tell. */
  private double medianSum(double[][] rows) {
    double[] sums = new double[size];
    for (double[] row : rows) {
      for (int t = 0; t < size; t++) {
        sums[t] += Double.isNaN(row[t]) ? 0 : Math.abs(row[t]);
      }
    }
    double[] sorted = Arrays.stream(sums).filter(sum -> sum > 0).sorted().toArray();
    return sorted.length < 2 ? Double.POSITIVE_INFINITY : sorted[(sorted.length - 1) / 2];
  }

  /**
   * A rare large outcome is a part of the mean. One is held back only until the item has had its
   * like.
   */
  private void clip(int row, double most) {
    int largest = -1;
    int second = -1;
    int count = 0;
    for (int t = 0; t < size; t++) {
      if (weights[row][t] > 0 && Math.abs(outcomes[row][t]) > most) {
        weights[row][t] = 0;
        noteClipped(row, t);
      } else if (weights[row][t] > 0 && outcomes[row][t] != 0) {
        count++;
        if (largest < 0 || Math.abs(outcomes[row][t]) > Math.abs(outcomes[row][largest])) {
          second = largest;
          largest = t;
        } else if (second < 0 || Math.abs(outcomes[row][t]) > Math.abs(outcomes[row][second])) {
          second = t;
        }
      }
    }
    if (count >= FEW_OUTCOMES) {
      double moreSpend =
          outcomes.length == spent.length ? spent[row][largest] / spent[row][second] : 1;
      double explained = Math.abs(outcomes[row][second]) * (moreSpend > 1 ? moreSpend : 1);
      if (Math.abs(outcomes[row][largest]) > UNEXPLAINED * explained) {
        outcomes[row][largest] = Math.copySign(explained, outcomes[row][largest]);
        noteClipped(row, largest);
      }
    }
  }

  private void noteClipped(int row, int t) {
    if (t >= size - FEW_OUTCOMES) {
      clipped.set(row);
    }
  }

  long round(int t) {
    return rounds.get(t).round;
  }

  /** Whether the outcomes that count add up to more than 0, without which there is no curve. */
  boolean hasOutcomes() {
    return IntStream.range(0, outcomes.length)
            .anyMatch(row -> Vectors.dot(weights[row], outcomes[row]) > 0)
        && Arrays.stream(spent).flatMapToDouble(Arrays::stream).anyMatch(amount -> amount > 0);
  }

  /**
   * The amount that each item has lately used in a round of the ordinary size, when it used any.
   * One that never has is given the money that the others use on average.
   */
  double[] usualAmounts(double[][] sizes, double[] cost) {
    double[] usual = new double[spent.length];
    double money = 0;
    int known = 0;
    for (int i = 0; i < usual.length; i++) {
      double weight = 0;
      for (int t = 0; t < size; t++) {
        if (spent[i][t] > 0) {
          // A half-life of about 100 of the item's own rounds.
          weight = 0.993 * weight + 1;
          usual[i] += (spent[i][t] / sizes[i][t] - usual[i]) / weight;
        }
      }
      money += cost[i] * usual[i];
      known += weight > 0 ? 1 : 0;
    }
    for (int i = 0; i < usual.length; i++) {
      usual[i] = usual[i] > 0 ? usual[i] : money / known / cost[i];
    }
    return usual;
  }

  /**
   * Each round's weights on evenly spaced knots in time, between which a level can drift in
   * straight lines.
   */
  double[][] knotWeights(int knots) {
    double[][] rows = new double[size][knots];
    for (int t = 0; t < size; t++) {
      double position = (knots - 1.0) * t / Math.max(1, size - 1);
      for (int k = 0; k < knots; k++) {
        rows[t][k] = Math.max(0, 1 - Math.abs(position - k));
      }
    }
    return rows;
  }
}
