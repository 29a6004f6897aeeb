package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.logs.internal.table.Places;
import dev.pobga.spec.internal.LogOptions;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sums rows into one round at a time, compensated (Neumaier) so that their order barely counts. */
final class RoundBuilder {
  private final SortedEntries entries;
  private final List<String> items;
  private final RoundLayout layout;
  private final EntryLayout cells;
  private final double[] sums;
  private final double[] errors;
  private final double[] blanks;
  private final boolean[] given;
  private final double[] values;
  private final BitSet named = new BitSet();
  private double reported = Double.NaN;
  private long key;
  private int agent;

  /** The round's first place, or 0 between rounds. */
  private long place;

  RoundBuilder(SortedEntries entries, List<String> items) {
    this.entries = entries;
    this.items = items;
    layout = entries.layout().withItems(items.size());
    cells = entries.cells();
    sums = new double[layout.width()];
    errors = sums.clone();
    values = sums.clone();
    blanks = IntStream.range(0, sums.length).mapToDouble(layout::blank).toArray();
    given = new boolean[sums.length];
  }

  boolean isEmpty() {
    return place == 0;
  }

  /** Adds a row's figures from this slot on, or none of them if it is below 0. */
  void add(Entry entry, int first) {
    if (place == 0) {
      place = entry.line;
      key = entry.key;
      agent = entry.agent;
    }
    for (int i = 0; first >= 0 && i < cells.figures(); i++) {
      add(first + i, entry.amounts[i], entry.line);
    }
    if (entries.reported()) {
      reportedAt(entry.amounts[cells.reported()]);
      if (first >= 0 && cells.isListed(entry)) {
        named.set(first / layout.stride(), (first + cells.figures()) / layout.stride());
      }
    }
  }

  /** Says that the round was reported no earlier than this. */
  void reportedAt(double time) {
    reported = time <= reported ? reported : time;
  }

  private void add(int slot, double amount, long from) {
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
      throw entries
          .places()
          .error(
              from,
              "the amounts of "
                  + Text.quote(items.get(Math.min(items.size() - 1, slot / layout.stride())))
                  + " add up to more than a number can hold. Correct them.");
    }
  }

  /** Ends the round, and returns it; null if it lacks its total. Its arrays may be reused. */
  @Nullable Round take(@Nullable Outlook outlook, List<Round> reports) {
    for (int i = 0; i < values.length; i++) {
      values[i] = given[i] ? sums[i] + errors[i] : blanks[i];
    }
    Round round = round(values, outlook, reports);
    Arrays.fill(given, false);
    Arrays.fill(sums, 0);
    Arrays.fill(errors, 0);
    named.clear();
    reported = Double.NaN;
    place = 0;
    return round;
  }

  /** The round that one row is by itself, with no sums; null if it lacks its total. */
  @Nullable Round alone(Entry entry, @Nullable Outlook outlook) {
    place = entry.line;
    key = entry.key;
    agent = entry.agent;
    if (entries.reported()) {
      reported = entry.amounts[cells.reported()];
      named.set(0, items.size());
    }
    double[] flat = entry.amounts;
    return round(
        flat.length == values.length ? flat : Arrays.copyOf(flat, values.length),
        outlook,
        List.of());
  }

  private @Nullable Round round(double[] flat, @Nullable Outlook outlook, List<Round> reports) {
    double[] own = layout.values(flat);
    if (own.length == 0) {
      return null;
    }
    Long time = layout.timed() ? Math.floorDiv(key, 1000) : null;
    return new Round(
        own,
        layout.spent(flat),
        layout.planned(flat),
        time,
        entries.agents().isEmpty() ? null : entries.agents().get(agent),
        entries.places().fileName(place),
        Places.line(place),
        outlook,
        entries.reported() ? reporting(time, reports) : null);
  }

  /** Nothing is known of a round before it starts, whatever its rows say. */
  private Round.Reporting reporting(@Nullable Long start, List<Round> reports) {
    boolean total = layout.holds() == LogOptions.Holds.TOTALS;
    BitSet spending = new BitSet();
    for (int slot = 0; slot < given.length; slot++) {
      if (layout.isSpent(slot) && (given[slot] || !entries.grouped())) {
        spending.set(slot / layout.stride());
      }
    }
    return new Round.Reporting(
        Double.isNaN(reported)
            ? null
            : Math.max((long) reported, Objects.requireNonNullElse(start, Long.MIN_VALUE)),
        total ? null : unlessAll((BitSet) named.clone()),
        total && !spending.isEmpty() ? null : unlessAll(spending),
        reports);
  }

  private @Nullable BitSet unlessAll(BitSet some) {
    return some.cardinality() == items.size() ? null : some;
  }
}
