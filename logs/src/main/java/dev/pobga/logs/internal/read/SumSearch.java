package dev.pobga.logs.internal.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Searches a table of numbers for columns that are the sum of other columns beyond chance. The
 * parts may be all the other columns, a run of neighbours, or any that a least-squares fit picks.
 */
final class SumSearch {
  /** The fit takes time in the square of the columns, and needs more rows than columns. */
  private static final int MAX_FITTED_COLUMNS = 200;

  private static final int MAX_RUN = 200;

  /** The odds against a chance match that are asked for, for each column of the table. */
  private static final double ODDS = 1000;

  /**
   * A column and its parts.
   *
   * @param unit what the table's numbers are rounded to
   */
  @SuppressWarnings("ArrayRecordComponent") // Sums are never compared.
  record Sum(int total, int[] parts, double unit) {
    boolean holdsIn(double[] row) {
      double sum = 0;
      for (int part : parts) {
        sum += row[part];
      }
      return Math.abs(row[total] - sum) <= tolerance(row);
    }

    /** The parts may have been rounded after their total was taken. */
    private double tolerance(double[] row) {
      double size = Math.abs(row[total]);
      return Math.min(unit * (parts.length + 1) / 2, 0.01 * size) + 1e-9 * size;
    }
  }

  private final List<double[]> rows;
  private final double[] sums;
  private final double[] sizes;
  private final boolean[] isTotal;
  private final double unit;

  /** Orthonormal vectors, and each as a combination of the columns that are no totals. */
  private final List<double[]> basis = new ArrayList<>();

  private final List<double[]> combinations = new ArrayList<>();

  SumSearch(List<double[]> rows) {
    this.rows = rows;
    sums = new double[rows.get(0).length];
    sizes = sums.clone();
    isTotal = new boolean[sums.length];
    double scale = 1;
    for (double[] row : rows) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += row[i];
        sizes[i] += Math.abs(row[i]);
        while (scale < 1e4 && Math.abs(row[i] * scale - Math.rint(row[i] * scale)) > 1e-4) {
          scale *= 10;
        }
      }
    }
    unit = 1 / scale;
  }

  /** The smaller columns are tried first, so that a total is found as the sum of real items. */
  List<Sum> find() {
    List<Integer> bySize =
        IntStream.range(0, sums.length)
            .filter(this::isPart)
            .boxed()
            .sorted(Comparator.comparingDouble(column -> sizes[column]))
            .toList();
    List<Sum> found = new ArrayList<>();
    for (int i = 0; i < bySize.size(); i++) {
      int column = bySize.get(i);
      Sum sum = i == bySize.size() - 1 ? believed(column, other -> true) : null;
      sum = sum != null ? sum : ofRun(column, -1);
      sum = sum != null ? sum : ofRun(column, 1);
      sum = sum != null || sums.length > MAX_FITTED_COLUMNS ? sum : ofFit(column);
      if (sum != null) {
        isTotal[column] = true;
        found.add(sum);
      }
    }
    return found;
  }

  private boolean isPart(int column) {
    return sizes[column] > 0 && !isTotal[column];
  }

  private @Nullable Sum ofRun(int column, int step) {
    double run = 0;
    for (int length = 1; length <= MAX_RUN; length++) {
      int end = column + step * length;
      if (end < 0 || end >= sums.length) {
        break;
      }
      run += isTotal[end] ? 0 : sums[end];
      if (length > 1 && Math.abs(run - sums[column]) <= 0.01 * sizes[column]) {
        Sum sum = believed(column, i -> i >= Math.min(column, end) && i <= Math.max(column, end));
        if (sum != null) {
          return sum;
        }
      }
    }
    return null;
  }

  /** Fits the column to the smaller ones (Gram-Schmidt), and adds it to them if it is no sum. */
  private @Nullable Sum ofFit(int column) {
    double[] rest = rows.stream().mapToDouble(row -> row[column]).toArray();
    double[] weights = new double[sums.length];
    for (int k = 0; k < basis.size(); k++) {
      double along = dot(rest, basis.get(k));
      addTo(rest, basis.get(k), -along);
      addTo(weights, combinations.get(k), along);
    }
    Sum sum = believed(column, i -> weights[i] > 0.5);
    double length = Math.sqrt(dot(rest, rest));
    if (sum == null && length > 1e-9 * sizes[column]) {
      weights[column] = -1;
      basis.add(Arrays.stream(rest).map(each -> each / length).toArray());
      combinations.add(Arrays.stream(weights).map(each -> -each / length).toArray());
    }
    return sum;
  }

  /**
   * The sum of the chosen columns, if it holds in every row and is unlikely to do so by chance.
   * Rows that split it alike count once, so that fixed shares such as 1 : 2 : 3 prove nothing.
   */
  private @Nullable Sum believed(int total, IntPredicate chosen) {
    int[] parts =
        IntStream.range(0, sums.length)
            .filter(i -> chosen.test(i) && i != total && isPart(i))
            .toArray();
    Sum sum = new Sum(total, parts, unit);
    Set<Long> shares = new HashSet<>();
    double odds = 1;
    for (double[] row : rows) {
      if (parts.length < 2 || !sum.holdsIn(row)) {
        return null;
      }
      double all = 0;
      double largest = 0;
      for (int part : parts) {
        all += Math.abs(row[part]);
        largest = Math.max(largest, Math.abs(row[part]));
      }
      double tolerance = sum.tolerance(row);
      if (all - largest > 2 * tolerance && shares.add(Math.round(50 * largest / all))) {
        odds *= 1 + (all - largest) / Math.max(unit, tolerance);
      }
    }
    return shares.size() >= 3 && odds >= ODDS * sums.length ? sum : null;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static void addTo(double[] sum, double[] vector, double times) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += times * vector[i];
    }
  }
}
