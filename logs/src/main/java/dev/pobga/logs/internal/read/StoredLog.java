package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Items;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.spec.internal.LogOptions;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Plays sorted entries as rounds. */
final class StoredLog implements Log {
  private final SortedEntries entries;
  private final int learner;
  private final boolean whole;
  private final List<String> items;
  private final RoundLayout layout;

  /** For each item of the entries, its position here or -1; null if the items are the same. */
  private final int @Nullable [] positions;

  private final long skippedRows;
  private final long rounds;

  /** Plays the entries once where that is needed to count the rounds and check their sums. */
  private StoredLog(
      SortedEntries entries, int learner, boolean whole, List<String> items, long skippedRows) {
    this.entries = entries;
    this.learner = learner;
    this.whole = whole;
    this.items = List.copyOf(items);
    layout = entries.layout().withItems(items.size());
    positions =
        items.equals(entries.items())
            ? null
            : entries.items().stream().mapToInt(new Items(items)::indexOf).toArray();
    long[] count = {0, 0};
    boolean totals = layout.holds() == LogOptions.Holds.TOTALS;
    boolean byKey =
        whole
            && entries.grouped()
            && !totals
            && entries.agents().isEmpty()
            && outlookCells() == null;
    if (byKey && entries.store().knownKeys() > 0) {
      count[0] = entries.store().knownKeys();
    } else if (entries.grouped() || totals) {
      play(round -> count[round == null ? 1 : 0]++);
    } else {
      count[0] = entries.store().size(learner);
    }
    rounds = count[0];
    this.skippedRows = skippedRows + count[1];
    if (rounds == 0) {
      throw LogErrors.in(
          entries.file(), "there are no rounds, because no row has a total. Check log.value.");
    }
  }

  /** The log of entries that are not split. Closing it frees them. */
  static Log whole(SortedEntries entries, List<String> items, long skippedRows) {
    try {
      return new StoredLog(entries, 0, true, items, skippedRows);
    } catch (RuntimeException e) {
      entries.close();
      throw e;
    }
  }

  /** One learner's rows. The entries and their warnings stay with the caller. */
  static Log part(SortedEntries entries, int learner, List<String> items, long skippedRows) {
    return new StoredLog(entries, learner, false, items, skippedRows);
  }

  @Override
  public List<String> items() {
    return items;
  }

  @Override
  public long rounds() {
    return rounds;
  }

  @Override
  public boolean isNeverNegative() {
    return !entries.store().hasNegatives() && layout.holds() == LogOptions.Holds.AMOUNTS;
  }

  @Override
  public long skippedRows() {
    return skippedRows;
  }

  @Override
  public LogOptions.@Nullable Period period() {
    return entries.period();
  }

  @Override
  public List<String> warnings() {
    return whole ? entries.warnings() : List.of();
  }

  @Override
  public void forEach(Consumer<Round> action) {
    play(
        round -> {
          if (round != null) {
            action.accept(round);
          }
        });
  }

  @Override
  public void forEachWithReports(Consumer<Round> action) {
    Restatements restatements = entries.restatements();
    if (restatements == null) {
      forEach(action);
      return;
    }
    Grouper grouper =
        new Grouper(
            round -> {
              if (round != null) {
                action.accept(round);
              }
            });
    RoundBuilder sums = new RoundBuilder(entries, items);
    restatements.play(
        learner,
        new Restatements.Listener() {
          @Override
          public void report(List<Entry> rows, double reported) {
            for (Entry row : rows) {
              sums.add(row, firstSlot(row));
            }
            sums.reportedAt(reported);
            Round report = sums.take(null, List.of());
            if (report != null) {
              grouper.reports.add(report.copy());
            }
          }

          @Override
          public void round(List<Entry> rows) {
            rows.forEach(grouper::add);
            grouper.flush();
          }
        });
  }

  @Override
  public void forEachWithItems(BiConsumer<Round, BitSet> action) {
    if (layout.wide() || !entries.grouped()) {
      Log.super.forEachWithItems(action);
      return;
    }
    BitSet named = new BitSet();
    Grouper grouper =
        new Grouper(
            round -> {
              if (round != null) {
                action.accept(round, named);
              }
              named.clear();
            });
    entries
        .store()
        .forEach(
            learner,
            entry -> {
              grouper.add(entry);
              if (firstSlot(entry) >= 0) {
                named.set(firstSlot(entry) / layout.stride());
              }
            });
    grouper.flush();
  }

  @Override
  public boolean shows(Finding finding) {
    return whole && entries.findings().kinds.contains(finding);
  }

  /** Hands over each round, and null for one that lacks its total. */
  private void play(Consumer<@Nullable Round> action) {
    if (entries.grouped()) {
      Grouper grouper = new Grouper(action);
      entries.store().forEach(learner, grouper::add);
      grouper.flush();
      return;
    }
    OutlookCells outlook = outlookCells();
    RoundBuilder builder = new RoundBuilder(entries, items);
    entries
        .store()
        .forEach(
            learner,
            entry -> {
              if (outlook != null) {
                outlook.add(entry, 0);
              }
              action.accept(builder.alone(entry, outlook == null ? null : outlook.take()));
            });
  }

  private @Nullable OutlookCells outlookCells() {
    return entries.outlook().size() == 0
        ? null
        : new OutlookCells(entries.outlook(), entries.cells().figures(), items, layout.wide());
  }

  /** Where a row's figures go in a round of these items; below 0 if its item is not among them. */
  private int firstSlot(Entry entry) {
    return positions == null
        ? entry.firstSlot
        : positions[entry.firstSlot / layout.stride()] * layout.stride();
  }

  @Override
  public void close() {
    if (whole) {
      entries.close();
    }
  }

  /** Gathers the entries of one key into a round for each agent, in order of first appearance. */
  private final class Grouper {
    private final Consumer<@Nullable Round> action;
    private final @Nullable RoundBuilder[] byAgent =
        new RoundBuilder[Math.max(1, entries.agents().size())];
    private final List<RoundBuilder> open = new ArrayList<>();
    private final @Nullable OutlookCells outlook = outlookCells();

    /** The reports of the round that is being gathered. */
    private final List<Round> reports = new ArrayList<>();

    private long key;

    Grouper(Consumer<@Nullable Round> action) {
      this.action = action;
    }

    void add(Entry entry) {
      if (entry.key != key && !open.isEmpty()) {
        flush();
      }
      key = entry.key;
      RoundBuilder sums = byAgent[entry.agent];
      if (sums == null) {
        sums = new RoundBuilder(entries, items);
        byAgent[entry.agent] = sums;
      }
      if (sums.isEmpty()) {
        open.add(sums);
      }
      int first = firstSlot(entry);
      sums.add(entry, first);
      if (outlook != null) {
        outlook.add(entry, first / layout.stride());
      }
    }

    void flush() {
      for (RoundBuilder sums : open) {
        action.accept(sums.take(outlook == null ? null : outlook.take(), List.copyOf(reports)));
      }
      open.clear();
      reports.clear();
    }
  }
}
