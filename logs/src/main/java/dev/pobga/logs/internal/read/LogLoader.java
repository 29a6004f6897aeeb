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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a log in two passes. The first inspects whole columns, because the last row may be the one
 * that tells 3/4 from 4/3; the second stores each row as numbers, unless a {@link FirstPass} has.
 */
final class LogLoader {
  static final int MAX_AGENTS = 1000;
  static final int MAX_NAMED_ROUNDS = 2_000_000;

  private final List<String> warnings = new ArrayList<>();
  private final LogOptions options;
  private final @Nullable List<String> items;
  private final Table table;
  private final ColumnRoles roles;
  private final @Nullable TimeColumn time;
  private final @Nullable ItemColumn item;
  private final @Nullable Labels rounds;
  private final @Nullable Labels agents;
  private final @Nullable LearnerColumn learners;
  private final LoggedOutlookColumns outlook;
  private @Nullable EvenTimes times;
  private List<NumberColumn> amounts;
  private @Nullable Row lastRow;

  LogLoader(LogBytes source, LogOptions options, @Nullable List<String> items) {
    ColumnRoles.check(source.name(), options, items);
    this.options = options;
    this.items = items;
    table = Table.open(source, options, items, warnings);
    roles = ColumnRoles.of(table, options, items);
    time = roles.time() == null ? null : new TimeColumn(roles.time(), options);
    item = roles.item() == null ? null : new ItemColumn(roles.item(), items);
    rounds =
        roles.round() == null
            ? null
            : new Labels(
                roles.round(),
                "round",
                MAX_NAMED_ROUNDS,
                "If they are numbers or dates, use log.time, which has no limit.");
    agents =
        roles.agent() == null
            ? null
            : new Labels(roles.agent(), "agent", MAX_AGENTS, "Check log.agent.");
    learners = roles.learner() == null ? null : new LearnerColumn(roles.learner());
    amounts = roles.amounts().stream().map(NumberColumn::new).toList();
    outlook = new LoggedOutlookColumns(options.outlook(), roles.outlook());
  }

  Log whole() {
    return StoredLog.whole(read(), skippedRows());
  }

  SplitLog split() {
    SortedEntries entries = read();
    LearnerColumn column = requireNonNull(learners);
    long unassigned = skippedRows() - Arrays.stream(column.skippedRows()).sum();
    return new SplitLog(entries, column.values(), column.skippedRows(), unassigned, items != null);
  }

  private SortedEntries read() {
    boolean plain =
        item == null
            && rounds == null
            && agents == null
            && learners == null
            && options.spent() == null
            && outlook.size() == 0
            && !options.findsPeriod()
            && options.holds() == LogOptions.Holds.AMOUNTS
            && !amounts.isEmpty();
    FirstPass first = plain ? new FirstPass(amounts, time) : null;
    List<String> names;
    EntryStore store;
    try {
      forEachRow(
          row -> {
            inspect(row);
            if (first != null) {
              first.add(row);
            }
          });
      names = decide();
      store = first == null ? null : first.confirm(amounts);
    } finally {
      if (first != null) {
        first.discard();
      }
    }
    outlook.checkItems(names);
    boolean dated =
        time != null
            && time.readsInstants()
            && (options.calendar() != null || options.findsPeriod());
    times = dated && options.calendar() == null ? new EvenTimes() : null;
    RoundLayout layout = RoundLayout.of(names.size(), options, dated);
    store = store == null ? store(layout) : store;
    LogOptions.Period period =
        times != null
            ? times.period(options.timezone())
            : options.findsPeriod() ? options.period() : null;
    if (time != null && time.mixesZones()) {
      warnings.add("Only some times have a zone; the others were read as UTC.");
    }
    return new SortedEntries(
        table.file(),
        store,
        List.copyOf(names),
        layout,
        agents == null ? List.of() : agents.names(),
        options.item() != null
            || options.round() != null
            || options.period() != null
            || options.calendar() != null
            || period != null,
        outlook,
        period,
        List.copyOf(warnings));
  }

  private long skippedRows() {
    return item == null ? 0 : item.skippedRows();
  }

  private void inspect(Row row) {
    if (item != null) {
      item.inspect(row);
      if (item.isBlank(row)) {
        return;
      }
    }
    lastRow = row;
    if (time != null) {
      time.inspect(row);
    }
    if (rounds != null) {
      rounds.number(row);
    }
    if (learners != null) {
      learners.inspect(row);
    }
    if (agents != null) {
      agents.number(row);
    }
    for (NumberColumn column : amounts) {
      column.inspect(row);
    }
    outlook.inspect(row);
  }

  /** Decides what the first pass leaves open, and returns the log's items. */
  private List<String> decide() {
    if (lastRow == null) {
      throw table.error(
          item != null && item.skippedRows() > 0
              ? "there are no rounds, because no row names an item. Check log.item."
              : "there are no rounds: no rows follow the header. Check the export that made it.");
    }
    if (time != null) {
      time.decide(warnings);
    } else if (item == null) {
      WideItems.refuseTotals(table, lastRow);
    }
    if (learners != null) {
      learners.decide();
    }
    if (roles.guessed()) {
      amounts = WideItems.select(table, amounts, warnings);
    } else {
      List<String> blank =
          amounts.stream().filter(NumberColumn::isBlank).map(each -> each.column().name()).toList();
      if (!blank.isEmpty() && options.holds() == LogOptions.Holds.AMOUNTS) {
        warnings.add("These columns are blank, so they are 0: " + Text.list(blank) + ".");
      }
    }
    NumberColumn.decide(
        Stream.concat(amounts.stream(), outlook.numbers().stream()).toList(),
        options.decimal(),
        table.separator(),
        warnings);
    if (item != null) {
      return item.decide(warnings);
    }
    return items != null ? items : WideItems.names(table, amounts);
  }

  private EntryStore store(RoundLayout layout) {
    Entry entry = new Entry((item == null ? layout.width() : layout.stride()) + outlook.size());
    EntryStore store =
        sorted(
            entry.amounts.length,
            out ->
                forEachRow(
                    row -> {
                      if (item != null && item.isBlank(row)) {
                        skip(row);
                      } else {
                        fill(entry, row, layout);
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

  private void fill(Entry entry, Row row, RoundLayout layout) {
    entry.key =
        time != null
            ? time.read(row)
            : rounds != null ? rounds.number(row) : item != null ? row.line() : 0;
    entry.line = row.line();
    entry.learner = learners == null ? 0 : learners.read(row);
    entry.agent = agents == null ? 0 : agents.number(row);
    int position = item == null ? 0 : item.read(row);
    entry.firstSlot = position * layout.stride();
    if (position == ItemColumn.UNLISTED) {
      entry.firstSlot = 0; // The row adds nothing, but its period is still a round.
      Arrays.setAll(entry.amounts, layout::blank);
      skip(row);
    } else if (amounts.isEmpty()) {
      entry.amounts[0] = 1;
    } else {
      for (int i = 0; i < entry.amounts.length - outlook.size(); i++) {
        entry.amounts[i] =
            row.get(amounts.get(i).column()).isEmpty() ? layout.blank(i) : amounts.get(i).read(row);
      }
    }
    outlook.read(row, position != ItemColumn.UNLISTED, entry.amounts);
    if (times != null) {
      times.add(Math.floorDiv(entry.key, 1000));
    }
  }
}
