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
import org.jspecify.annotations.Nullable;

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

    /** The next row of its item, in the order reported. */
    @Nullable Held next;

    boolean isNew = true;
    boolean replaced;

    Held(Entry entry) {
      this.entry = entry;
    }
  }

  /** Plays one learner's rounds. The entries that it hands over are never reused. */
  void play(int learner, Listener listener) {
    List<Held> rows = new ArrayList<>();
    RoundRows round = new RoundRows(rows, listener);
    int most = Math.min(MAX_ROWS, MAX_NUMBERS / cells.size());
    store.forEach(
        learner,
        entry -> {
          if (!rows.isEmpty() && rows.get(0).entry.key != entry.key) {
            round.play();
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
      round.play();
    }
  }

  private double reported(Entry entry) {
    return entry.amounts[cells.reported()];
  }

  private int compare(Held a, Held b) {
    return Double.compare(reported(a.entry), reported(b.entry));
  }

  /** The work on one round after another. */
  private final class RoundRows {
    private final List<Held> rows;
    private final Listener listener;
    private final Map<Double, List<Held>> byShared = new HashMap<>();

    /** The first and the last of each item's rows, by its first slot. */
    private final @Nullable Held[] firsts = new Held[layout.width()];

    private final @Nullable Held[] lasts = new Held[layout.width()];
    private final BitSet known = new BitSet();
    private final BitSet named = new BitSet();

    /** The latest row of each identity, in a hash table with linear probing. */
    private @Nullable Held[] latest = {};

    private int edition;

    RoundRows(List<Held> rows, Listener listener) {
      this.rows = rows;
      this.listener = listener;
    }

    void play() {
      rows.sort(Restatements.this::compare); // It is stable, so files and lines break ties.
      latest = new Held[4 * Integer.highestOneBit(rows.size())];
      byShared.clear();
      known.clear();
      for (int from = 0, to = 0; from < rows.size(); from = to) {
        while (to < rows.size() && compare(rows.get(from), rows.get(to)) == 0) {
          to++;
        }
        report(from, to);
      }
      rows.removeIf(row -> row.replaced);
      if (replace) {
        restateOutlook(rows);
      }
      listener.round(rows.stream().map(row -> row.entry).toList());
    }

    private void report(int from, int to) {
      int firstEdition = edition + 1;
      int file = -1;
      List<Entry> given = new ArrayList<>(to - from);
      named.clear();
      for (int i = from; i < to; i++) {
        Held row = rows.get(i);
        edition += Places.file(row.entry.line) == file ? 0 : 1;
        file = Places.file(row.entry.line);
        if (cells.isListed(row.entry) && replace) {
          replaceWith(row);
          append(row);
        } else if (cells.isListed(row.entry)) {
          given.add(row.entry);
        }
        row.edition = edition;
      }
      if (layout.holds() == LogOptions.Holds.TOTALS && !named.isEmpty()) {
        named.or(known); // A total is of all the items.
      }
      for (int slot = named.nextSetBit(0); slot >= 0; slot = named.nextSetBit(slot + 1)) {
        addStanding(slot, firstEdition, given);
      }
      if (!given.isEmpty()) {
        listener.report(given, reported(rows.get(from).entry));
      }
    }

    private void append(Held row) {
      int slot = row.entry.firstSlot;
      if (known.get(slot)) {
        requireNonNull(lasts[slot]).next = row;
      } else {
        firsts[slot] = row;
        known.set(slot);
      }
      lasts[slot] = row;
      named.set(slot);
    }

    /** Gives the item's rows that stand, and forgets the others. Its last row always stands. */
    private void addStanding(int slot, int firstEdition, List<Entry> given) {
      Held first = requireNonNull(standingFrom(firsts[slot]));
      firsts[slot] = first;
      for (Held row = first; row != null; row = row.next) {
        given.add(row.entry);
        row.next = standingFrom(row.next);
      }
      Held last = requireNonNull(lasts[slot]);
      if (last.isNew && last.edition >= firstEdition && first.edition < firstEdition) {
        listener.renamed(first.entry, last.entry);
      }
    }

    private static @Nullable Held standingFrom(@Nullable Held start) {
      Held row = start;
      while (row != null && row.replaced) {
        row = row.next;
      }
      return row;
    }

    private void replaceWith(Held row) {
      double[] amounts = row.entry.amounts;
      if (cells.mixed()) {
        replaceOtherKinds(row);
      }
      Held earlier = put(row);
      if (earlier != null && !earlier.replaced) {
        earlier.replaced = true;
        row.isNew = false;
        edition += earlier.edition == edition ? 1 : 0;
        for (int slot = 0; ofEvents && slot < cells.figures(); slot++) {
          amounts[slot] = Double.isNaN(amounts[slot]) ? earlier.entry.amounts[slot] : amounts[slot];
        }
        listener.replaced(earlier.entry, row.entry);
      }
    }

    /** Rows from files with other columns of text cannot be paired one by one, so they all go. */
    private void replaceOtherKinds(Held row) {
      List<Held> others =
          byShared.computeIfAbsent(
              row.entry.amounts[cells.sharedIdentity()], key -> new ArrayList<>());
      if (!others.isEmpty() && !identity.areAlike(others.get(0).entry.line, row.entry.line)) {
        others.forEach(other -> other.replaced = true);
        others.clear();
        row.isNew = false;
      }
      others.add(row);
    }

    /** Makes the row the latest of its identity, and returns the one that was. */
    private @Nullable Held put(Held row) {
      double own = row.entry.amounts[cells.identity()];
      for (int at = (int) ((long) own >>> 21); ; at++) {
        Held earlier = latest[at & (latest.length - 1)];
        if (earlier == null || earlier.entry.amounts[cells.identity()] == own) {
          latest[at & (latest.length - 1)] = row;
          return earlier;
        }
      }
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
