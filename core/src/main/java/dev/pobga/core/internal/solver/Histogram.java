package dev.pobga.core.internal.solver;

import dev.pobga.core.internal.Vectors;
import java.util.Arrays;

/**
 * Counts positive numbers in bounded memory. Each distinct number has its own bin until there are
 * too many; from then on a bin holds the numbers that share their leading bits.
 */
public final class Histogram {
  /** A slot of the open-addressed table: the leading bits, the count (0 if free) and the sum. */
  private static final int SLOT = 3;

  private static final int FIRST_SLOTS = 16;
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private final int maxBins;
  private long[] table = new long[FIRST_SLOTS * SLOT];
  private int mask = FIRST_SLOTS - 1;
  private int size;
  private int droppedBits;

  public Histogram(int maxBins) {
    this.maxBins = maxBins;
  }

  public void add(double number) {
    add(Double.doubleToRawLongBits(number) >>> droppedBits, 1, number);
    while (size > maxBins) {
      rebuild(mask + 1, 1);
    }
    if (2 * size > mask + 1) {
      rebuild(2 * (mask + 1), 0);
    }
  }

  private void add(long key, long count, double sum) {
    int at = find(key);
    if (table[at + 1] == 0) {
      table[at] = key;
      size++;
    }
    table[at + 1] += count;
    table[at + 2] = Double.doubleToRawLongBits(Double.longBitsToDouble(table[at + 2]) + sum);
  }

  private int find(long key) {
    int slot = (int) ((key * GOLDEN_RATIO) >>> Long.numberOfLeadingZeros(mask));
    while (table[slot * SLOT + 1] != 0 && table[slot * SLOT] != key) {
      slot = (slot + 1) & mask;
    }
    return slot * SLOT;
  }

  private void rebuild(int slots, int drop) {
    long[] old = table;
    table = new long[slots * SLOT];
    mask = slots - 1;
    size = 0;
    droppedBits += drop;
    for (int at = 0; at < old.length; at += SLOT) {
      if (old[at + 1] != 0) {
        add(old[at] >>> drop, old[at + 1], Double.longBitsToDouble(old[at + 2]));
      }
    }
  }

  /** The bins in order, for numbers that all lie from {@code least} to {@code most}. */
  public Bins bins(double least, double most) {
    long[] keys = new long[size];
    for (int at = 0, k = 0; at < table.length; at += SLOT) {
      if (table[at + 1] != 0) {
        keys[k++] = table[at];
      }
    }
    Arrays.sort(keys);
    Bins bins = new Bins(size);
    for (long key : keys) {
      int at = find(key);
      double low = Math.max(least, Double.longBitsToDouble(key << droppedBits));
      double high = Math.min(most, Double.longBitsToDouble(((key + 1) << droppedBits) - 1));
      long count = table[at + 1];
      double mean = Double.longBitsToDouble(table[at + 2]) / (double) count;
      bins.append(low, Vectors.clamp(mean, low, high), high, count);
    }
    return bins;
  }
}
