package dev.pobga.logs.internal.read;

import java.util.Arrays;

/**
 * Where a row's numbers lie in {@link Entry#amounts}: its figures, its outlook's cells, and then
 * the marks by which it is compared with other rows.
 *
 * @param figures how many values, spends and budgets it has
 * @param outlook how many cells of an outlook it has
 * @param marked whether it has an {@link #identity} and a {@link #reported} time
 * @param mixed whether it has a {@link #sharedIdentity} too
 */
record EntryLayout(int figures, int outlook, boolean marked, boolean mixed) {
  int size() {
    return figures + outlook + (marked ? 2 : 0) + (mixed ? 1 : 0);
  }

  /** The slot of its {@link RowIdentity}, which is NaN if the row's item is left out. */
  int identity() {
    return figures + outlook;
  }

  /** The slot of when it was reported, in milliseconds since 1970, or NaN. */
  int reported() {
    return identity() + 1;
  }

  /** The slot of its identity by the columns that every file has. */
  int sharedIdentity() {
    return identity() + 2;
  }

  boolean isListed(Entry entry) {
    return !Double.isNaN(entry.amounts[identity()]);
  }

  boolean haveSameFigures(Entry a, Entry b) {
    return Arrays.equals(a.amounts, 0, figures, b.amounts, 0, figures);
  }

  /** What the row spent on all its items. */
  double spend(Entry entry, RoundLayout round) {
    double sum = 0;
    for (int slot = 0; slot < figures; slot++) {
      sum += round.isSpent(slot) && !Double.isNaN(entry.amounts[slot]) ? entry.amounts[slot] : 0;
    }
    return sum;
  }
}
