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
  private final SortedEntries sheet;
  private final int learner;
  private final boolean whole;
  private final List<String> items;
  private final RoundLayout slots;

  /** For each of the sheet's items, its position here or -1; null if the items are the same. */
  private final int @Nullable [] positions;

  private final long skippedRows;
  private final long rounds;

  /** Plays the entries once where that is needed to count the rounds and check their sums. */
  private StoredLog(
      SortedEntries sheet, int learner, boolean whole, List<String> items, long skippedRows) {
    this.sheet = sheet;
    this.learner = learner;
    this.whole = whole;
    this.items = List.copyOf(items);
    slots = sheet.slots().withItems(items.size());
    positions =
        items.equals(sheet.items())
            ? null
            : sheet.items().stream().mapToInt(new Items(items)::indexOf).toArray();
    long[] count = {0, 0};
    if (sheet.grouped() || slots.holds() == LogOptions.Holds.TOTALS) {
      play(round -> count[round == null ? 1 : 0]++);
    } else {
      count[0] = sheet.store().size(learner);
    }
    rounds = count[0];
    this.skippedRows = skippedRows + count[1];
    if (rounds == 0) {
      throw LogErrors.in(
          sheet.file(), "there are no rounds, because no row has a total. Check log.value.");
    }
  }

  /** The log of a sheet that is not split, which it takes over. */
  static Log whole(SortedEntries sheet, long skippedRows) {
    try {
      return new StoredLog(sheet, 0, true, sheet.items(), skippedRows);
    } catch (RuntimeException e) {
      sheet.store().close();
      throw e;
    }
  }

  /** One learner's rows. The sheet and its warnings stay with the caller. */
  static Log part(SortedEntries sheet, int learner, List<String> items, long skippedRows) {
    return new StoredLog(sheet, learner, false, items, skippedRows);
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
    return !sheet.store().hasNegatives() && slots.holds() == LogOptions.Holds.AMOUNTS;
  }

  @Override
  public long skippedRows() {
    return skippedRows;
  }

  @Override
  public List<String> warnings() {
    return whole ? sheet.warnings() : List.of();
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
    if (sheet.grouped()) {
      Grouper grouper = new Grouper(action);
      sheet.store().forEach(learner, grouper::add);
      grouper.flush();
    } else {
      sheet
          .store()
          .forEach(
              learner,
              entry ->
                  action.accept(slots.round(entry.amounts, entry.key, agent(entry), entry.line)));
    }
  }

  @Override
  public void close() {
    if (whole) {
      sheet.store().close();
    }
  }

  private @Nullable String agent(Entry entry) {
    return sheet.agents().isEmpty() ? null : sheet.agents().get(entry.agent);
  }

  /** Gathers the entries of one key into a round for each agent, in order of first appearance. */
  private final class Grouper {
    private final Consumer<@Nullable Round> action;
    private final @Nullable Tally[] byAgent = new Tally[Math.max(1, sheet.agents().size())];
    private final List<Tally> open = new ArrayList<>();
    private final double[] values = new double[slots.width()];
    private long key;

    Grouper(Consumer<@Nullable Round> action) {
      this.action = action;
    }

    void add(Entry entry) {
      if (entry.key != key) {
        flush();
        key = entry.key;
      }
      Tally tally = byAgent[entry.agent];
      if (tally == null) {
        tally = new Tally(agent(entry));
        byAgent[entry.agent] = tally;
      }
      if (tally.line == 0) {
        tally.line = entry.line;
        open.add(tally);
      }
      int first =
          positions == null
              ? entry.firstSlot
              : positions[entry.firstSlot / slots.stride()] * slots.stride();
      for (int i = 0; first >= 0 && i < entry.amounts.length; i++) {
        tally.add(first + i, entry.amounts[i], entry.line);
      }
    }

    void flush() {
      for (Tally tally : open) {
        tally.moveTo(values);
        action.accept(slots.round(values, key, tally.agent, tally.line));
        tally.line = 0;
      }
      open.clear();
    }
  }

  /** One round's sums, compensated (Neumaier) so that rounding barely depends on row order. */
  private final class Tally {
    private final @Nullable String agent;
    private final double[] sums = new double[slots.width()];
    private final double[] errors = new double[slots.width()];

    private final boolean[] given = new boolean[slots.width()];

    /** The round's first line, or 0 between rounds. */
    private long line;

    Tally(@Nullable String agent) {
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
            sheet.file(),
            from,
            "the amounts of "
                + Text.quote(items.get(Math.min(items.size() - 1, slot / slots.stride())))
                + " add up to more than a number can hold. Correct them.");
      }
    }

    void moveTo(double[] values) {
      for (int i = 0; i < values.length; i++) {
        values[i] = given[i] ? sums[i] + errors[i] : slots.blank(i);
      }
      Arrays.fill(given, false);
      Arrays.fill(sums, 0);
      Arrays.fill(errors, 0);
    }
  }
}
