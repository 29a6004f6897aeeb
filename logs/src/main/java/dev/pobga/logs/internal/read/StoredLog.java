package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.spec.internal.LogOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
    if (entries.grouped() || layout.holds() == LogOptions.Holds.TOTALS) {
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
  static Log whole(SortedEntries entries, long skippedRows) {
    try {
      return new StoredLog(entries, 0, true, entries.items(), skippedRows);
    } catch (RuntimeException e) {
      entries.store().close();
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

  /** Hands over each round, and null for one that lacks its total. */
  private void play(Consumer<@Nullable Round> action) {
    OutlookCells outlook =
        entries.outlook().size() == 0
            ? null
            : new OutlookCells(entries.outlook(), items, layout.wide());
    if (entries.grouped()) {
      Grouper grouper = new Grouper(action, outlook);
      entries.store().forEach(learner, grouper::add);
      grouper.flush();
    } else {
      entries.store().forEach(learner, entry -> action.accept(roundOf(entry, outlook)));
    }
  }

  private @Nullable Round roundOf(Entry entry, @Nullable OutlookCells outlook) {
    if (outlook == null) {
      return layout.round(entry.amounts, entry.key, agent(entry), entry.line, null);
    }
    outlook.add(entry, 0);
    return layout.round(
        Arrays.copyOf(entry.amounts, layout.width()),
        entry.key,
        agent(entry),
        entry.line,
        outlook.take());
  }

  @Override
  public void close() {
    if (whole) {
      entries.store().close();
    }
  }

  private @Nullable String agent(Entry entry) {
    return entries.agents().isEmpty() ? null : entries.agents().get(entry.agent);
  }

  /** Gathers the entries of one key into a round for each agent, in order of first appearance. */
  private final class Grouper {
    private final Consumer<@Nullable Round> action;
    private final @Nullable RoundSums[] byAgent =
        new RoundSums[Math.max(1, entries.agents().size())];
    private final List<RoundSums> open = new ArrayList<>();
    private final double[] values = new double[layout.width()];
    private final @Nullable OutlookCells outlook;
    private long key;

    Grouper(Consumer<@Nullable Round> action, @Nullable OutlookCells outlook) {
      this.outlook = outlook;
      this.action = action;
    }

    void add(Entry entry) {
      if (entry.key != key) {
        flush();
        key = entry.key;
      }
      RoundSums sums = byAgent[entry.agent];
      if (sums == null) {
        sums = new RoundSums(agent(entry));
        byAgent[entry.agent] = sums;
      }
      if (sums.line == 0) {
        sums.line = entry.line;
        open.add(sums);
      }
      int first =
          positions == null
              ? entry.firstSlot
              : positions[entry.firstSlot / layout.stride()] * layout.stride();
      int amounts = entry.amounts.length - entries.outlook().size();
      for (int i = 0; first >= 0 && i < amounts; i++) {
        sums.add(first + i, entry.amounts[i], entry.line);
      }
      if (outlook != null) {
        outlook.add(entry, first / layout.stride());
      }
    }

    void flush() {
      for (RoundSums sums : open) {
        sums.moveTo(values);
        action.accept(
            layout.round(
                values, key, sums.agent, sums.line, outlook == null ? null : outlook.take()));
        sums.line = 0;
      }
      open.clear();
    }
  }

  /** One round's sums, compensated (Neumaier) so that rounding barely depends on row order. */
  private final class RoundSums {
    private final @Nullable String agent;
    private final double[] sums = new double[layout.width()];
    private final double[] errors = new double[layout.width()];

    private final boolean[] given = new boolean[layout.width()];

    /** The round's first line, or 0 between rounds. */
    private long line;

    RoundSums(@Nullable String agent) {
      this.agent = agent;
    }

    void add(int slot, double amount, long from) {
      if (Double.isNaN(amount)) {
        return;
      }
      given[slot] = true;
      double before = sums[slot];
      double sum = before + amount;
      errors[slot] +=
          Math.abs(before) >= Math.abs(amount) ? (before - sum) + amount : (amount - sum) + before;
      sums[slot] = sum;
      if (!Double.isFinite(sum + errors[slot])) {
        throw LogErrors.at(
            entries.file(),
            from,
            "the amounts of "
                + Text.quote(items.get(Math.min(items.size() - 1, slot / layout.stride())))
                + " add up to more than a number can hold. Correct them.");
      }
    }

    void moveTo(double[] values) {
      for (int i = 0; i < values.length; i++) {
        values[i] = given[i] ? sums[i] + errors[i] : layout.blank(i);
      }
      Arrays.fill(given, false);
      Arrays.fill(sums, 0);
      Arrays.fill(errors, 0);
    }
  }
}
