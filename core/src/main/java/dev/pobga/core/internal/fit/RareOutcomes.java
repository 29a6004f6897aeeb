package dev.pobga.core.internal.fit;

import dev.pobga.core.internal.Vectors;
import java.util.Arrays;

/**
 * Tells which series of outcomes have rare large ones, as an item has that now and then wins a big
 * order. One outcome far above its curve may be a mistake. A second of about that size, some
 * reports later, is explained by the first, and from then on such outcomes are part of the series'
 * mean.
 */
final class RareOutcomes {
  /** A large outcome is this many standard deviations above what was expected. */
  static final double DEVIATIONS = 4;

  /** What the past keeps at each block that has a large outcome: a half-life of 34 of them. */
  static final double KEEP = 0.98;

  /** Two outcomes are alike if neither is more than this many times the other. */
  private static final double ALIKE = 30;

  /** A lone large outcome explains another for this many reports. */
  private static final double REMEMBERED = 2000;

  /** Large outcomes that come closer together than this are a new level, and are not rare. */
  private static final double LEAST_GAP = 4;

  /**
   * So are this many in a row that are near the largest, as when an item that earned nothing starts
   * to.
   */
  private static final int NEW_LEVEL_RUN = 4;

  /** The second is this many times the mean size of those between the two, or else it is noise. */
  private static final double STANDS_OUT = 10;

  /**
   * They have ceased after this many of their usual gaps, which chance does once in 3,000 times.
   */
  private static final double CEASED = 8;

  /** An outcome counts as no more than this many times the largest before it. */
  private static final double MAX_JUMP = 5;

  // Positions in a series' row, which is all zeros until it has had a large outcome.
  private static final int LARGEST = 0;
  private static final int SINCE = 1;
  private static final int USUAL_GAP = 2;
  private static final int BETWEEN = 3;
  private static final int RUN = 4;
  private static final int WIDTH = 5;

  final double[] rows;

  RareOutcomes(int series) {
    rows = new double[WIDTH * series];
  }

  boolean isInUse() {
    return Vectors.maxAbs(rows) > 0;
  }

  /** Whether the series is known to have rare large outcomes. */
  boolean has(int series) {
    return usualGap(series) > 0;
  }

  /** How many reports there usually are from one to the next. */
  double usualGap(int series) {
    return rows[series * WIDTH + USUAL_GAP];
  }

  /** How many reports there have been since the last large one. */
  double since(int series) {
    return rows[series * WIDTH + SINCE];
  }

  double largest(int series) {
    return rows[series * WIDTH + LARGEST];
  }

  /** The most that an outcome of such a series can count as. */
  double limit(int series) {
    return MAX_JUMP * largest(series);
  }

  /** Notes a report, with its size. */
  void add(int series, double size, boolean isLarge) {
    int at = series * WIDTH;
    double largest = rows[at + LARGEST];
    if (largest == 0) {
      rows[at + LARGEST] = isLarge ? size : 0;
      return;
    }
    rows[at + RUN] = has(series) && MAX_JUMP * size >= largest ? rows[at + RUN] + 1 : 0;
    if (rows[at + RUN] >= NEW_LEVEL_RUN) {
      clear(series);
      return;
    }
    double gap = ++rows[at + SINCE];
    if (!isLarge) {
      rows[at + BETWEEN] += Math.min(Math.abs(size), Math.abs(largest));
      if (gap > (has(series) ? CEASED * Math.max(usualGap(series), 30) : REMEMBERED)) {
        clear(series);
      }
      return;
    }
    boolean standsOut = size * (gap - 1) >= STANDS_OUT * rows[at + BETWEEN];
    rows[at + SINCE] = 0;
    rows[at + BETWEEN] = 0;
    if (has(series)) {
      rows[at + LARGEST] = Math.max(KEEP * largest, size);
      rows[at + USUAL_GAP] += 0.15 * (gap - usualGap(series));
      if (usualGap(series) < LEAST_GAP / 2) {
        clear(series);
      }
    } else if (gap >= LEAST_GAP && standsOut && size < ALIKE * largest && largest < ALIKE * size) {
      rows[at + LARGEST] = Math.max(largest, size);
      rows[at + USUAL_GAP] = gap;
    } else {
      // A run of large outcomes explains nothing later, so the negative size is like no other.
      rows[at + LARGEST] = gap < LEAST_GAP ? -1 : size;
    }
  }

  /** Takes a series to have rare large outcomes on the evidence of its first. */
  void begin(int series, double size, double gap) {
    rows[series * WIDTH + LARGEST] = size;
    rows[series * WIDTH + SINCE] = 0;
    rows[series * WIDTH + USUAL_GAP] = gap;
  }

  void clear(int series) {
    Arrays.fill(rows, series * WIDTH, (series + 1) * WIDTH, 0);
  }
}
