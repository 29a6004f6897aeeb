package dev.pobga.logs.internal.read;

import static java.util.Objects.requireNonNull;

import dev.pobga.logs.internal.table.Places;
import dev.pobga.spec.internal.LogOptions;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Takes each round's rows in the order that they were reported, for a spec with {@code reports}. It
 * finds the rows that stand in the end, and those that stood at each report.
 *
 * @param store the sorted rows, every one of them
 * @param replace whether a row stands in for an earlier one of its identity
 * @param ofEvents whether a row's blank cell leaves the earlier figure as it was
 * @param reportedByFile when each file's rows were reported, unless they say; NaN without dates
 */
record Restatements(
    EntryStore store,
    RoundLayout layout,
    EntryLayout cells,
    LoggedOutlookColumns outlook,
    RowIdentity identity,
    Places places,
    boolean replace,
    boolean ofEvents,
    double[] reportedByFile) {

  /** One round's rows are held in memory, and take up to about 150 MB at these limits. */
  static final int MAX_ROWS = 500_000;

  static final int MAX_NUMBERS = 10_000_000;

  /** Is told of each round's reports, and then of its rows. */
  interface Listener {
    /** Takes the rows whose sums a report gives. */
    default void report(List<Entry> rows, double reported) {}

    /** Takes the rows that stand in the end. */
    void round(List<Entry> rows);

    /** Is told that a row stands in for an earlier one. */
    default void replaced(Entry earlier, Entry later) {}

    /** Is told that a file has a new row for an item, and lacks one that the item had before. */
    default void renamed(Entry earlier, Entry later) {}
  }

  /** A row within its round. */
  private static final class Held {
    final Entry entry;

    /** Rises with each file, each time of reporting and each restart of the rows within a file. */
    int edition;

    boolean isNew = true;
    boolean replaced;

    Held(Entry entry) {
      this.entry = entry;
    }
  }

  /** Plays one learner's rounds. The entries that it hands over are never reused. */
  void play(int learner, Listener listener) {
    List<Held> rows = new ArrayList<>();
    int most = Math.min(MAX_ROWS, MAX_NUMBERS / cells.size());
    store.forEach(
        learner,
        entry -> {
          if (!rows.isEmpty() && rows.get(0).entry.key != entry.key) {
            new RoundRows(rows, listener).play();
            rows.clear();
          }
          if (rows.size() == most) {
            throw places.error(
                entry.line,
                String.format(
                    Locale.ROOT,
                    "under 'reports', one round of this log may have at most %,d rows. Sum them in"
                        + " the export, or use shorter rounds.",
                    most));
          }
          Entry own = entry.copy();
          if (Double.isNaN(reported(own))) {
            own.amounts[cells.reported()] = reportedByFile[Places.file(own.line)];
          }
          rows.add(new Held(own));
        });
    if (!rows.isEmpty()) {
      new RoundRows(rows, listener).play();
    }
  }

  private double reported(Entry entry) {
    return entry.amounts[cells.reported()];
  }

  private int compare(Held a, Held b) {
    return Double.compare(reported(a.entry), reported(b.entry));
  }

  /** The work on one round. */
  private final class RoundRows {
    private final List<Held> rows;
    private final Listener listener;
    private final Map<Double, Held> latest = new HashMap<>();
    private final Map<Double, List<Held>> byShared = new HashMap<>();
    private final Map<Integer, List<Held>> byItem = new HashMap<>();
    private int edition;

    RoundRows(List<Held> rows, Listener listener) {
      this.rows = rows;
      this.listener = listener;
    }

    void play() {
      rows.sort(Restatements.this::compare); // It is stable, so files and lines break ties.
      for (int from = 0, to = 0; from < rows.size(); from = to) {
        while (to < rows.size() && compare(rows.get(from), rows.get(to)) == 0) {
          to++;
        }
        report(rows.subList(from, to));
      }
      List<Held> standing = rows.stream().filter(row -> !row.replaced).toList();
      if (replace) {
        restateOutlook(standing);
      }
      listener.round(standing.stream().map(row -> row.entry).toList());
    }

    private void report(List<Held> report) {
      int firstEdition = edition + 1;
      int file = -1;
      List<Entry> given = new ArrayList<>(report.size());
      BitSet named = new BitSet();
      for (Held row : report) {
        edition += Places.file(row.entry.line) == file ? 0 : 1;
        file = Places.file(row.entry.line);
        if (cells.isListed(row.entry) && replace) {
          replaceWith(row);
          named.set(row.entry.firstSlot);
        } else if (cells.isListed(row.entry)) {
          given.add(row.entry);
        }
        row.edition = edition;
      }
      if (layout.holds() == LogOptions.Holds.TOTALS && !named.isEmpty()) {
        byItem.keySet().forEach(named::set); // A total is of all the items.
      }
      named.stream().forEach(slot -> addStanding(slot, firstEdition, given));
      if (!given.isEmpty()) {
        listener.report(given, reported(report.get(0).entry));
      }
    }

    private void addStanding(int slot, int firstEdition, List<Entry> given) {
      List<Held> own = requireNonNull(byItem.get(slot));
      own.removeIf(row -> row.replaced);
      for (Held row : own) {
        given.add(row.entry);
      }
      Held newest = own.get(own.size() - 1);
      if (newest.isNew && newest.edition >= firstEdition && own.get(0).edition < firstEdition) {
        listener.renamed(own.get(0).entry, newest.entry);
      }
    }

    private void replaceWith(Held row) {
      double[] amounts = row.entry.amounts;
      if (cells.mixed()) {
        // Rows with other columns cannot be paired one by one, so they go together.
        List<Held> others =
            byShared.computeIfAbsent(amounts[cells.sharedIdentity()], key -> new ArrayList<>());
        if (!others.isEmpty() && !identity.areAlike(others.get(0).entry.line, row.entry.line)) {
          others.forEach(other -> other.replaced = true);
          others.clear();
          row.isNew = false;
        }
        others.add(row);
      }
      Held earlier = latest.put(amounts[cells.identity()], row);
      if (earlier != null && !earlier.replaced) {
        earlier.replaced = true;
        row.isNew = false;
        edition += earlier.edition == edition ? 1 : 0;
        for (int slot = 0; ofEvents && slot < cells.figures(); slot++) {
          amounts[slot] = Double.isNaN(amounts[slot]) ? earlier.entry.amounts[slot] : amounts[slot];
        }
        listener.replaced(earlier.entry, row.entry);
      }
      byItem.computeIfAbsent(row.entry.firstSlot, slot -> new ArrayList<>(2)).add(row);
    }

    /** Gives the rows that later exports left out the outlook that those exports have. */
    private void restateOutlook(List<Held> standing) {
      for (int cell = 0; cell < cells.outlook(); cell++) {
        int slot = cells.figures() + cell;
        boolean ofRound = outlook.use(cell).field() == LogOptions.Field.TOTAL;
        Map<Integer, Held> newest = new HashMap<>();
        for (int i = standing.size() - 1; i >= 0; i--) {
          Held row = standing.get(i);
          if (Double.isFinite(row.entry.amounts[slot])) {
            Held later = newest.putIfAbsent(ofRound ? 0 : row.entry.firstSlot, row);
            if (later != null && later.edition > row.edition) {
              row.entry.amounts[slot] = later.entry.amounts[slot];
            }
          }
        }
      }
    }
  }
}
