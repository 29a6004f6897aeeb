package dev.pobga.logs.internal.read;

import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The sums of some rows' amounts. They are kept under both decimal marks, since neither is settled
 * yet, and apart for each of a few buckets into which the rows' times fall. A row of totals for
 * each time thus agrees with the other rows in every bucket, without a sum for each time.
 */
final class Sums {
  static final int BUCKETS = 8;

  /** So many columns of amounts are compared. */
  static final int COLUMNS = 4;

  /** The files that the rows are in. */
  final BitSet files = new BitSet();

  long rows;
  private int lastFile = -1;
  private final int width;
  private final double[] sums;

  /** Takes how many figures a row has: for each column, its value under a point and a comma. */
  Sums(int width) {
    this.width = width;
    sums = new double[BUCKETS * width];
  }

  void add(double[] figures, int bucket, int file) {
    rows++;
    if (file != lastFile) {
      lastFile = file;
      files.set(file);
    }
    for (int i = 0; i < width; i++) {
      sums[bucket * width + i] += figures[i];
    }
  }

  /** These sums and so many times the others, which may be -1. */
  Sums plus(Sums other, int times) {
    Sums result = new Sums(width);
    result.rows = rows + times * other.rows;
    for (int i = 0; i < sums.length; i++) {
      result.sums[i] = sums[i] + times * other.sums[i];
    }
    return result;
  }

  /** Whether these are the totals of those rows, in most of the columns where these have any. */
  boolean areTotalsOf(Sums parts, boolean byTime) {
    return IntStream.range(0, 2).anyMatch(mark -> agree(parts, byTime, mark));
  }

  private boolean agree(Sums parts, boolean byTime, int mark) {
    int votes = 0;
    for (int i = mark; i < width; i += 2) {
      boolean same = isNear(total(i), parts.total(i), parts.rows);
      for (int at = i; byTime && same && at < sums.length; at += width) {
        same = isNear(sums[at], parts.sums[at], parts.rows);
      }
      votes += total(i) == 0 ? 0 : same ? 1 : -1;
    }
    return votes > 0;
  }

  /** Allows for rows that were rounded to cents after their total was taken. */
  private static boolean isNear(double total, double sum, long rows) {
    return Math.abs(total - sum) <= Math.min(0.005 * (double) (rows + 1), 1e-3 * Math.abs(total));
  }

  /** Whether the part's share of these sums changes with the time, as no fixed split's does. */
  boolean isUnevenlyShared(Sums part) {
    long uneven =
        IntStream.range(0, sums.length)
            .filter(at -> total(at % width) != 0)
            .filter(
                at ->
                    !isNear(
                        part.sums[at], sums[at] * part.total(at % width) / total(at % width), rows))
            .map(at -> at / width)
            .distinct()
            .count();
    return uneven > 2;
  }

  /** The product of the columns' sums. The larger it is, the less likely is a match by chance. */
  double size() {
    return IntStream.range(0, width / 2)
        .mapToDouble(column -> Math.max(1, Math.abs(total(2 * column))))
        .reduce(1, (a, b) -> a * b);
  }

  private double total(int figure) {
    double total = 0;
    for (int at = figure; at < sums.length; at += width) {
      total += sums[at];
    }
    return total;
  }
}
