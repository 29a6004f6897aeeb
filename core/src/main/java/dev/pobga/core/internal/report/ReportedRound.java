package dev.pobga.core.internal.report;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Transfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One round as curves are fitted to it: its figures, its features, and how its outcomes grew. */
public final class ReportedRound {
  public final long round;
  public final Figures figures;

  /** The learner's own plan, once the round has closed; NaN if it made none. */
  public final double[] plan;

  /** Each feature's values: one for all the items, or one for each. NaN stands for none given. */
  public double[][] features = {};

  /**
   * The {@link #outcomes} as they were reported at each age, with NaN for no report. It is dropped
   * in time.
   */
  double[][] byAge = {};

  private final boolean oneNumber;

  ReportedRound(long round, Spec spec) {
    this.round = round;
    figures = new Figures(spec.items().size());
    plan = Vectors.filled(spec.items().size(), Double.NaN);
    oneNumber = spec.feedback().isOneNumber();
  }

  /** Each item's outcome, or the total alone. */
  public double[] outcomes() {
    return oneNumber ? new double[] {figures.total} : figures.values;
  }

  /** When each of those was last reported. */
  public double[] outcomeTimes() {
    return oneNumber ? new double[] {figures.totalTime} : figures.valueTimes;
  }

  /** Whether any outcome or spend has been reported. */
  public boolean isReported() {
    for (int i = 0; i < plan.length; i++) {
      if (!Double.isNaN(figures.values[i]) || !Double.isNaN(figures.spent[i])) {
        return true;
      }
    }
    return !Double.isNaN(figures.total);
  }

  /** Whether any item's spend has been reported. */
  public boolean hasSpend() {
    return !Arrays.stream(figures.spent).allMatch(Double::isNaN);
  }

  /** Takes a report that was made at the given age. */
  Figures.Change take(Sample sample, boolean replace, int age, int mature) {
    Figures.Change change = figures.take(sample, replace);
    if (mature == 0) {
      return change;
    }
    double[] given = oneNumber ? new double[] {sample.total} : sample.values();
    if (byAge.length == 0) {
      byAge = blankAges(mature + 1);
    }
    double[] times = outcomeTimes();
    for (int i = 0; i < given.length; i++) {
      if (Double.isNaN(given[i])) {
        continue;
      }
      double old = byAge[age][i];
      if (!replace) {
        byAge[age][i] = Double.isNaN(old) ? given[i] : old + given[i];
      } else if (times[i] == (double) sample.reported) {
        byAge[age][i] = given[i];
        // The same figure at a greater age is news, as it was expected to grow.
        change =
            Double.isNaN(old) && change == Figures.Change.CONFIRMED
                ? Figures.Change.CHANGED
                : change;
      }
    }
    return change;
  }

  /** A copy of the outcomes as they were reported at this age; empty if none are kept. */
  double[] reportedAt(int age) {
    return byAge.length == 0 ? new double[0] : byAge[age].clone();
  }

  private double[][] blankAges(int count) {
    double[][] blank = new double[count][];
    Arrays.setAll(blank, age -> Vectors.filled(oneNumber ? 1 : plan.length, Double.NaN));
    return blank;
  }

  /** Takes the values of features that are given, and returns whether that changed any. */
  boolean addFeatures(List<double[]> given) {
    double[][] old = features;
    List<double[]> merged = new ArrayList<>();
    for (int k = 0; k < Math.max(old.length, given.size()); k++) {
      double[] row =
          k < given.size() ? given.get(k).clone() : Vectors.filled(plan.length, Double.NaN);
      for (int i = 0; k < old.length && i < row.length; i++) {
        row[i] = Double.isNaN(row[i]) ? old[k][old[k].length == 1 ? 0 : i] : row[i];
      }
      merged.add(row);
    }
    features = compact(merged);
    return !Arrays.deepEquals(old, features);
  }

  /** Features in the form of {@link #features}. */
  public static double[][] compact(List<double[]> byItem) {
    double[][] rows = new double[byItem.size()][];
    for (int k = 0; k < rows.length; k++) {
      double[] row = byItem.get(k);
      boolean same = true;
      for (int i = 1; same && i < row.length; i++) {
        same = Double.compare(row[i], row[0]) == 0;
      }
      rows[k] = same ? new double[] {row[0]} : row.clone();
    }
    return rows;
  }

  /** Moves its fields. Reports by age are loaded only where they are of the same {@code kind}. */
  void transfer(Transfer io, String kind) {
    figures.transfer(io);
    io.byItem(plan);
    features = Arrays.copyOf(features, io.length(features.length, Double.BYTES));
    for (int k = 0; k < features.length; k++) {
      boolean shared = io.flag(features[k] != null && features[k].length == 1);
      if (features[k] == null) {
        features[k] = Vectors.filled(shared ? 1 : plan.length, Double.NaN);
      }
      transferRow(io, features[k], shared);
    }
    io.section(
        kind,
        same -> {
          int count = same.length(byAge.length, Double.BYTES);
          byAge = count == byAge.length ? byAge : blankAges(count);
          for (double[] row : byAge) {
            transferRow(same, row, oneNumber);
          }
        });
  }

  private static void transferRow(Transfer io, double[] row, boolean oneNumber) {
    if (oneNumber) {
      io.numbers(row);
    } else {
      io.byItem(row);
    }
  }
}
