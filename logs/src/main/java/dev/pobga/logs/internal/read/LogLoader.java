package dev.pobga.logs.internal.read;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.logs.internal.table.Row;
import dev.pobga.logs.internal.table.Table;
import dev.pobga.spec.internal.LogOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a log in two passes. The first surveys whole columns, because the last row may be the one
 * that tells 3/4 from 4/3; the second stores each row as numbers, unless a {@link FirstPass} has.
 */
public final class LogLoader {
  static final int MAX_AGENTS = 1000;
  static final int MAX_NAMED_ROUNDS = 2_000_000;

  private final List<String> warnings = new ArrayList<>();
  private final Table table;
  private final ColumnRoles layout;
  private final @Nullable TimeColumn time;
  private final @Nullable ItemColumn item;
  private final @Nullable Labels rounds;
  private final @Nullable Labels agents;
  private final @Nullable LearnerColumn learners;
  private List<NumberColumn> amounts;
  private @Nullable Row lastRow;

  private LogLoader(LogBytes source, LogOptions options, @Nullable List<String> items) {
    table = Table.open(source, options, items, warnings);
    layout = ColumnRoles.of(table, options, items);
    time = layout.time() == null ? null : new TimeColumn(layout.time(), options);
    item = layout.item() == null ? null : new ItemColumn(layout.item(), items);
    rounds =
        layout.round() == null
            ? null
            : new Labels(
                layout.round(),
                "round",
                MAX_NAMED_ROUNDS,
                "If they are numbers or dates, use log.time, which has no limit.");
    agents =
        layout.agent() == null
            ? null
            : new Labels(layout.agent(), "agent", MAX_AGENTS, "Check log.agent.");
    learners = layout.learner() == null ? null : new LearnerColumn(layout.learner());
    amounts = layout.amounts().stream().map(NumberColumn::new).toList();
  }

  public static Log load(LogBytes source, LogOptions options, @Nullable List<String> items) {
    LogLoader loader = new LogLoader(source, options, items);
    SortedEntries sheet = loader.read(options, items);
    return StoredLog.whole(sheet, loader.skippedRows());
  }

  static SplitLog split(LogBytes source, LogOptions options, @Nullable List<String> items) {
    LogLoader loader = new LogLoader(source, options, items);
    SortedEntries sheet = loader.read(options, items);
    LearnerColumn learners = requireNonNull(loader.learners);
    long stray = loader.skippedRows() - Arrays.stream(learners.skippedRows()).sum();
    return new SplitLog(sheet, learners.values(), learners.skippedRows(), stray, items != null);
  }

  private SortedEntries read(LogOptions options, @Nullable List<String> items) {
    boolean plain =
        item == null
            && rounds == null
            && agents == null
            && learners == null
            && options.spent() == null
            && options.holds() == LogOptions.Holds.AMOUNTS
            && !amounts.isEmpty();
    FirstPass first = plain ? new FirstPass(amounts, time) : null;
    List<String> names;
    EntryStore store;
    try {
      forEachRow(
          row -> {
            survey(row);
            if (first != null) {
              first.add(row);
            }
          });
      names = settle(options, items);
      store = first == null ? null : first.confirm(amounts);
    } finally {
      if (first != null) {
        first.discard();
      }
    }
    RoundLayout slots = RoundLayout.of(names.size(), options);
    store = store == null ? store(slots) : store;
    if (time != null && time.mixesZones()) {
      warnings.add("Only some times have a zone; the others were read as UTC.");
    }
    return new SortedEntries(
        table.file(),
        store,
        List.copyOf(names),
        slots,
        agents == null ? List.of() : agents.names(),
        options.item() != null || options.round() != null || options.period() != null,
        List.copyOf(warnings));
  }

  private long skippedRows() {
    return item == null ? 0 : item.skippedRows();
  }

  private void survey(Row row) {
    if (item != null) {
      item.survey(row);
      if (item.isBlank(row)) {
        return;
      }
    }
    lastRow = row;
    if (time != null) {
      time.survey(row);
    }
    if (rounds != null) {
      rounds.number(row);
    }
    if (learners != null) {
      learners.survey(row);
    }
    if (agents != null) {
      agents.number(row);
    }
    for (NumberColumn column : amounts) {
      column.survey(row);
    }
  }

  /** Decides what the survey leaves open, and returns the log's items. */
  private List<String> settle(LogOptions options, @Nullable List<String> listed) {
    if (lastRow == null) {
      throw table.mistake(
          item != null && item.skippedRows() > 0
              ? "there are no rounds, because no row names an item. Check log.item."
              : "there are no rounds: no rows follow the header. Check the export that made it.");
    }
    if (time != null) {
      time.settle(warnings);
    } else if (item == null) {
      WideItems.refuseTotals(table, lastRow);
    }
    if (learners != null) {
      learners.settle();
    }
    if (layout.guessed()) {
      amounts = WideItems.sift(table, amounts, warnings);
    } else {
      List<String> blank =
          amounts.stream().filter(NumberColumn::isBlank).map(each -> each.column().name()).toList();
      if (!blank.isEmpty() && options.holds() == LogOptions.Holds.AMOUNTS) {
        warnings.add("These columns are blank, so they are 0: " + Text.list(blank) + ".");
      }
    }
    NumberColumn.settle(amounts, options.decimal(), table.separator(), warnings);
    if (item != null) {
      return item.settle(warnings);
    }
    return listed != null ? listed : WideItems.names(table, amounts);
  }

  private EntryStore store(RoundLayout slots) {
    Entry entry = new Entry(item == null ? slots.width() : slots.stride());
    EntryStore store =
        sorted(
            entry.amounts.length,
            out ->
                forEachRow(
                    row -> {
                      if (item != null && item.isBlank(row)) {
                        skip(row);
                      } else {
                        fill(entry, row, slots);
                        out.add(entry);
                      }
                    }));
    if (rounds == null || learners == null) {
      return store;
    }
    int parts = learners.values().size();
    try (store) {
      return sorted(entry.amounts.length, out -> keyByFirstLine(store, parts, out));
    }
  }

  private static EntryStore sorted(int amounts, Consumer<EntryStore> filling) {
    EntryStore store = new EntryStore(amounts, EntryStore.MEMORY_WORDS);
    try {
      filling.accept(store);
      store.finish();
      return store;
    } catch (RuntimeException e) {
      store.close();
      throw e;
    }
  }

  /** Puts named rounds in the order in which each learner's own rows first name them. */
  private static void keyByFirstLine(EntryStore from, int parts, EntryStore to) {
    for (int part = 0; part < parts; part++) {
      long[] roundAndLine = {-1, 0};
      from.forEach(
          part,
          entry -> {
            if (entry.key != roundAndLine[0]) {
              roundAndLine[0] = entry.key;
              roundAndLine[1] = entry.line;
            }
            entry.key = roundAndLine[1];
            to.add(entry);
          });
    }
  }

  private void forEachRow(Consumer<Row> action) {
    table.forEach(learners == null ? action : learners.naming(action));
  }

  private void skip(Row row) {
    if (learners != null) {
      learners.skip(row);
    }
  }

  private void fill(Entry entry, Row row, RoundLayout slots) {
    entry.key =
        time != null
            ? time.read(row)
            : rounds != null ? rounds.number(row) : item != null ? row.line() : 0;
    entry.line = row.line();
    entry.learner = learners == null ? 0 : learners.read(row);
    entry.agent = agents == null ? 0 : agents.number(row);
    int position = item == null ? 0 : item.read(row);
    entry.firstSlot = position * slots.stride();
    if (position == ItemColumn.UNLISTED) {
      entry.firstSlot = 0; // The row adds nothing, but its period is still a round.
      Arrays.setAll(entry.amounts, slots::blank);
      skip(row);
    } else if (amounts.isEmpty()) {
      entry.amounts[0] = 1;
    } else {
      for (int i = 0; i < entry.amounts.length; i++) {
        entry.amounts[i] =
            row.get(amounts.get(i).column()).isEmpty() ? slots.blank(i) : amounts.get(i).read(row);
      }
    }
  }
}
