package dev.pobga.core.internal.solver;

import java.util.Arrays;

/**
 * One item's demands as ordered bins, each standing at its mean. What an amount sells is concave in
 * the demand, so the bins never understate it, and they give it exactly unless the amount lies
 * inside a bin of several demands.
 */
public final class Bins {
  private final double[] low;
  private final double[] mean;
  private final double[] high;

  /** The count and the sum of the demands in the bins before each. */
  private final long[] countBefore;

  private final double[] sumBefore;
  private int size;

  Bins(int capacity) {
    low = new double[capacity];
    mean = new double[capacity];
    high = new double[capacity];
    countBefore = new long[capacity + 1];
    sumBefore = new double[capacity + 1];
  }

  void append(double least, double average, double most, long count) {
    low[size] = least;
    mean[size] = average;
    high[size] = most;
    countBefore[size + 1] = countBefore[size] + count;
    sumBefore[size + 1] = sumBefore[size] + average * (double) count;
    size++;
  }

  public int size() {
    return size;
  }

  public double low(int bin) {
    return low[bin];
  }

  double mean(int bin) {
    return mean[bin];
  }

  public double high(int bin) {
    return high[bin];
  }

  /** How many demands this bin and the later ones hold. */
  long countFrom(int bin) {
    return countBefore[size] - countBefore[bin];
  }

  /** The first bin whose mean is above the amount, or {@link #size}. */
  public int firstAbove(double amount) {
    int found = Arrays.binarySearch(mean, 0, size, amount);
    return found < 0 ? -found - 1 : found + 1;
  }

  double sold(double amount) {
    int bin = firstAbove(amount);
    return sumBefore[bin] + amount * (double) countFrom(bin);
  }

  public boolean isExactAt(double amount) {
    int bin = firstAbove(amount);
    return (bin == size || amount <= low[bin]) && (bin == 0 || amount >= high[bin - 1]);
  }

  /** These bins, with those from {@code from} up to {@code to} replaced by finer ones. */
  public Bins replacing(int from, int to, Bins finer) {
    Bins all = new Bins(size - (to - from) + finer.size);
    copy(0, from, all);
    finer.copy(0, finer.size, all);
    copy(to, size, all);
    return all;
  }

  private void copy(int from, int to, Bins out) {
    for (int k = from; k < to; k++) {
      out.append(low[k], mean[k], high[k], countBefore[k + 1] - countBefore[k]);
    }
  }
}
