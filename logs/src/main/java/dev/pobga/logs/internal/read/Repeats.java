package dev.pobga.logs.internal.read;

import dev.pobga.logs.internal.table.Places;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Finds rows that are summed although they look like restatements of earlier ones. */
final class Repeats {
  /** The most numbers of one round that are kept to compare later rows with. */
  private static final int MAX_KEPT_NUMBERS = 1 << 20;

  private final RoundLayout layout;
  private final EntryLayout cells;
  private final Map<Double, Entry> seen = new HashMap<>();
  private long key;
  private long count;
  private long first;
  private long original;

  private Repeats(RoundLayout layout, EntryLayout cells) {
    this.layout = layout;
    this.cells = cells;
  }

  /** Reads each learner's sorted rows, and warns if any repeat. */
  static void find(
      EntryStore store,
      int learners,
      RoundLayout layout,
      EntryLayout cells,
      Places places,
      Findings findings) {
    Repeats repeats = new Repeats(layout, cells);
    for (int learner = 0; learner < learners; learner++) {
      repeats.seen.clear();
      store.forEach(learner, repeats::add);
    }
    if (repeats.count > 0) {
      findings.add(
          Log.Finding.REPEATED_ROWS,
          String.format(
              Locale.ROOT,
              "Rows that repeat an earlier one were added to it: %,d in all, such as %s, which"
                  + " repeats %s. If later rows restate earlier ones, set 'reports.mode: replace'.",
              repeats.count,
              places.label(repeats.first),
              places.label(repeats.original)));
    }
  }

  private void add(Entry entry) {
    if (entry.key != key) {
      seen.clear();
      key = entry.key;
    }
    if (!cells.isListed(entry)) {
      return;
    }
    double identity = entry.amounts[cells.mixed() ? cells.sharedIdentity() : cells.identity()];
    Entry earlier = seen.get(identity);
    if (earlier != null && repeats(entry, earlier) && count++ == 0) {
      first = entry.line;
      original = earlier.line;
    }
    if (earlier == null && (long) seen.size() * (cells.size() + 10) < MAX_KEPT_NUMBERS) {
      seen.put(identity, entry.copy());
    }
  }

  /** Rows that were reported at different times may well be parts of one sum, but not its spend. */
  private boolean repeats(Entry entry, Entry earlier) {
    double spend = cells.spend(entry, layout);
    if (Double.compare(entry.amounts[cells.reported()], earlier.amounts[cells.reported()]) != 0) {
      return spend > 0 && spend == cells.spend(earlier, layout);
    }
    return Places.file(entry.line) != Places.file(earlier.line)
        || (spend > 0
            && cells.haveSameFigures(entry, earlier)
            && entry.amounts[cells.identity()] == earlier.amounts[cells.identity()]);
  }
}
