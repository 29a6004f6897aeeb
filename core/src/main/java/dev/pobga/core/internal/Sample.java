package dev.pobga.core.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One event, matched to the learner's present items and paired with what they had. It is reused
 * from event to event, and borrows the event's own array where it can, so that the usual event
 * needs no allocation and costs time only for the entries that it has.
 */
public final class Sample {
  private static final double[] NONE = {};

  private final int dimension;

  // The first entries of these arrays are the sample's. Every other item's value is 0.
  private int[] items = Items.EVERY_POSITION;
  private double[] entries = NONE;
  private int count;

  private double[] dense = NONE;
  private boolean isDense;

  /** What each item had when the event was measured, or NaN if that is not known. Only read it. */
  public double[] spent = NONE;

  /**
   * The budgets behind {@link #spent}, with NaN where they are not known; null if the event gives
   * neither. Until a calendar has summed its period, these are only what the event itself names.
   */
  public double @Nullable [] planned;

  /** Whether {@link #spent} is the plan in force. */
  public boolean answersPlanInForce;

  /** What the whole plan earned, where the feedback is one number. */
  public double total = Double.NaN;

  /** The index of the event's random draws: how many events came before it, or its period. */
  public long round;

  /** How many decisions were published after the one that it answers. */
  public long lag;

  /** Under a calendar, a time within the period that it belongs to. */
  public long time;

  /** Under a calendar, when its figures were read off. */
  public long reported;

  public Sample(int dimension) {
    this.dimension = dimension;
  }

  /** Takes the first {@code count} entries, which belong to these items in rising order. */
  public void borrow(int[] items, double[] entries, int count) {
    this.items = items;
    this.entries = entries;
    this.count = count;
    isDense = false;
  }

  /** Whether the values are still borrowed entries, in which case every item is reported. */
  public boolean isBorrowed() {
    return !isDense;
  }

  public int count() {
    return count;
  }

  public int[] items() {
    return items;
  }

  public double[] entries() {
    return entries;
  }

  /** Each item's value, or NaN where none was reported. The caller may overwrite them. */
  public double[] values() {
    if (!isDense && count == dimension && dense.length > 0) {
      System.arraycopy(entries, 0, dense, 0, count);
      isDense = true;
    } else if (!isDense) {
      fill(0);
      for (int k = 0; k < count; k++) {
        dense[items[k]] = entries[k];
      }
    }
    return dense;
  }

  /** Gives every item the same value, and returns {@link #values} for the caller to write. */
  public double[] fill(double value) {
    if (dense.length == 0) {
      dense = new double[dimension];
    }
    Arrays.fill(dense, value);
    isDense = true;
    return dense;
  }
}
