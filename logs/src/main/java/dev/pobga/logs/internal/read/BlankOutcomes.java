package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.spec.Reports;
import dev.pobga.logs.internal.table.Places;
import dev.pobga.spec.internal.LogOptions;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Applies {@code reports.blank} to the rows that have spend and no outcome. */
final class BlankOutcomes {
  private final RoundLayout layout;
  private final int[] spends;
  private final boolean zero;
  private long rows;
  private long first;

  /** Takes the layout of rows that have so many figures. */
  BlankOutcomes(RoundLayout layout, int figures, @Nullable Reports reports) {
    this.layout = layout;
    boolean outcomes = layout.holds() != LogOptions.Holds.AMOUNTS;
    spends = IntStream.range(0, outcomes ? figures : 0).filter(layout::isSpent).toArray();
    zero = reports != null && reports.blankIsZero();
  }

  /** Takes a row's figures, in which a blank cell is NaN. */
  void apply(double[] figures, long place) {
    boolean unreported = false;
    for (int spent : spends) {
      int outcome = layout.outcomeOf(spent);
      if (Double.isNaN(figures[outcome]) && !Double.isNaN(figures[spent])) {
        figures[outcome] = zero ? 0 : Double.NaN;
        unreported |= !zero && figures[spent] > 0;
      }
    }
    if (unreported && rows++ == 0) {
      first = place;
    }
  }

  void warn(Places places, Findings findings) {
    if (rows > 0) {
      findings.add(
          Log.Finding.BLANK_OUTCOMES,
          String.format(
              Locale.ROOT,
              "Spend with a blank outcome counts as unreported, and teaches nothing: %,d %s, the"
                  + " first on %s. If it earned nothing, set 'reports.blank: zero'.",
              rows,
              rows == 1 ? "row" : "rows",
              places.label(first)));
    }
  }
}
