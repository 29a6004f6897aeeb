package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.logs.internal.table.Places;
import dev.pobga.logs.internal.table.Row;
import dev.pobga.spec.internal.LogOptions;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a log that has been inspected into entries. */
final class RowStorer {
  /** The columns that name things, which all the files share. Any may be absent. */
  record Names(
      @Nullable ItemColumn item,
      @Nullable Labels rounds,
      @Nullable Labels agents,
      @Nullable LearnerColumn learners) {}

  private final Names names;
  private final RoundLayout layout;
  private final EntryLayout cells;
  private final RowIdentity identity;
  private final BlankOutcomes blanks;
  private final boolean ofEvents;
  private final @Nullable EvenTimes times;
  private final EntryStore out;
  private final Entry entry;
  private final double[] figures;

  /** Each file's latest time, in microseconds since 1970 if the log has dates. */
  private final long[] lastTimes;

  /**
   * Takes what the inspection has settled.
   *
   * @param ofEvents whether the rows are events whose reports must be told apart. A blank then
   *     stays NaN, and rows of one round have the same time
   */
  RowStorer(
      Names names,
      RoundLayout layout,
      EntryLayout cells,
      RowIdentity identity,
      LogOptions options,
      boolean ofEvents,
      int files) {
    this.names = names;
    this.layout = layout;
    this.cells = cells;
    this.identity = identity;

    this.ofEvents = ofEvents;
    entry = new Entry(cells.size());
    figures = new double[layout.wide() ? layout.width() : layout.stride()];
    blanks = new BlankOutcomes(layout, figures.length, options.reports());
    times = options.findsPeriod() && options.calendar() == null ? new EvenTimes() : null;
    out = new EntryStore(cells.size(), EntryStore.MEMORY_WORDS);
    lastTimes = new long[files];
    Arrays.fill(lastTimes, Long.MIN_VALUE);
  }

  /** Stores a row, unless it names no item. */
  void add(Row row, CellReaders readers) {
    ItemColumn item = names.item();
    if (item != null && item.isBlank(row)) {
      skip(row);
      return;
    }
    long time = readKey(row, readers.time);
    if (times != null) {
      times.add(Math.floorDiv(entry.key, 1000));
    }
    entry.line = row.line();
    entry.learner = names.learners() == null ? 0 : names.learners().read(row);
    entry.agent = names.agents() == null ? 0 : names.agents().number(row);
    int position = item == null ? 0 : item.read(row);
    boolean listed = position != ItemColumn.UNLISTED;
    Arrays.fill(entry.amounts, Double.NaN);
    if (listed) {
      readFigures(row, readers.amounts());
    } else {
      // The row adds nothing, but its period is still a round.
      Arrays.fill(figures, Double.NaN);
      skip(row);
    }
    readers.outlook.read(row, listed, entry.amounts, cells.figures());
    if (cells.marked()) {
      entry.amounts[cells.reported()] = readers.reported(row);
    }
    // An event is stored as a row for each item that it names.
    for (int from = 0; from < figures.length; from += cells.figures()) {
      entry.firstSlot = from + Math.max(0, position) * layout.stride();
      if (copyFigures(from) || !ofEvents) {
        if (cells.marked() && listed) {
          identity.mark(entry, row, ofEvents ? entry.key : time, cells);
        }
        out.add(entry);
      }
    }
  }

  /** Sets the entry's key, and returns the row's own time, which a period does not coarsen. */
  private long readKey(Row row, @Nullable TimeColumn time) {
    if (time == null) {
      Labels rounds = names.rounds();
      entry.key = rounds != null ? rounds.number(row) : names.item() != null ? row.line() : 0;
      return entry.key;
    }
    entry.key = time.read(row);
    int file = Places.file(row.line());
    lastTimes[file] = Math.max(lastTimes[file], time.exact());
    return time.exact();
  }

  private void readFigures(Row row, List<NumberColumn> amounts) {
    if (amounts.isEmpty()) {
      figures[0] = 1;
      return;
    }
    boolean outcomes = layout.holds() != LogOptions.Holds.AMOUNTS;
    for (int i = 0; i < figures.length; i++) {
      figures[i] = amounts.get(i).readOrBlank(row, outcomes);
    }
    blanks.apply(figures, row.line());
  }

  /** Returns whether any of the figures was given. */
  private boolean copyFigures(int from) {
    boolean given = false;
    for (int i = 0; i < cells.figures(); i++) {
      double figure = figures[from + i];
      given |= !Double.isNaN(figure);
      entry.amounts[i] = Double.isNaN(figure) && !ofEvents ? layout.blank(from + i) : figure;
    }
    return given;
  }

  private void skip(Row row) {
    if (names.learners() != null) {
      names.learners().skip(row);
    }
  }

  EntryLayout cells() {
    return cells;
  }

  /** Ends the adding, and returns the sorted rows. */
  EntryStore finish(Places places, Findings findings) {
    out.finish();
    blanks.warn(places, findings);
    return out;
  }

  void discard() {
    out.close();
  }

  /** The times of the rows, where a period is to be found in them. */
  @Nullable EvenTimes times() {
    return times;
  }

  /** For each file, the start of the period after its last; NaN for all without a calendar. */
  double[] periodsAfterFiles(@Nullable Calendar calendar) {
    return Arrays.stream(lastTimes)
        .mapToDouble(
            last ->
                calendar == null || last == Long.MIN_VALUE
                    ? Double.NaN
                    : (double) calendar.plus(calendar.periodOf(Math.floorDiv(last, 1000)), 1))
        .toArray();
  }
}
