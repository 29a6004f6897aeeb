package dev.pobga.logs.internal.read;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Reports;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.LogParts;
import dev.pobga.logs.internal.table.Places;
import dev.pobga.logs.internal.table.Row;
import dev.pobga.logs.internal.table.Table;
import dev.pobga.logs.internal.table.Tables;
import dev.pobga.spec.internal.LogOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a log in two passes. The first inspects whole columns, because the last row may be the one
 * that tells 3/4 from 4/3; the second stores each row as numbers, unless a {@link FirstPass} or
 * {@link EarlyRows} has. Where the first pass finds {@link Amendments}, or the rounds show {@link
 * Subtotals}, the reading starts again.
 */
final class LogLoader {
  static final int MAX_AGENTS = 1000;
  static final int MAX_NAMED_ROUNDS = 2_000_000;

  private final Findings findings = new Findings();
  private final List<String> warnings = findings.warnings;
  private final LogOptions options;
  private final @Nullable Reports reports;
  private final @Nullable List<String> items;
  private final boolean ofEvents;
  private final Tables tables;
  private final Table table;
  private final ColumnRoles roles;
  private final List<CellReaders> readers;
  private final int[] formats;
  private final @Nullable ItemColumn item;
  private final @Nullable Labels rounds;
  private final @Nullable Labels agents;
  private final @Nullable LearnerColumn learners;
  private final RowIdentity identity;
  private final LogParts source;
  private final @Nullable Amendments amendments;
  private final Currencies currencies;

  /** The items that an earlier reading found to be sums, with their parts. */
  private final Map<String, List<String>> subtotals;

  private @Nullable Survey survey;
  private @Nullable Row lastRow;

  /** What reads the log in place of this, with amendments. */
  private @Nullable LogLoader again;

  /** The log's items, once they are decided. */
  private List<String> names = List.of();

  LogLoader(LogParts source, LogOptions options, @Nullable List<String> items) {
    this(source, options, items, null, Map.of());
  }

  private LogLoader(
      LogParts source,
      LogOptions options,
      @Nullable List<String> items,
      @Nullable Amendments amendments,
      Map<String, List<String>> subtotals) {
    this.subtotals = subtotals;
    this.source = source;
    this.amendments = amendments;
    ColumnRoles.check(source.name(), options, items);
    this.options = options;
    this.items = items;
    reports = options.reports();
    ofEvents = source.ofEvents();
    tables = new Tables(source, options, items, warnings);
    table = tables.first();
    roles = ColumnRoles.of(table, options, items);
    tables.require(roles.required());
    readers = tables.separators().stream().map(by -> new CellReaders(roles, options, by)).toList();
    formats = tables.formatsOfFiles();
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
    List<Column> spare = new ArrayList<>(isMarked() && !ofEvents ? table.columns() : List.of());
    spare.removeAll(Set.copyOf(roles.required()));
    identity = new RowIdentity(spare);
    currencies = new Currencies(table.columns(), roles);
  }

  Log whole() {
    SortedEntries entries = read();
    return entries == null
        ? requireNonNull(again).whole()
        : StoredLog.whole(entries, names, skippedRows());
  }

  SplitLog split() {
    SortedEntries entries = read();
    if (entries == null) {
      return requireNonNull(again).split();
    }
    LearnerColumn column = requireNonNull(learners);
    long unassigned = skippedRows() - Arrays.stream(column.skippedRows()).sum();
    return new SplitLog(entries, column.values(), column.skippedRows(), unassigned, items != null);
  }

  private boolean namesRounds() {
    return options.time() != null || options.round() != null;
  }

  private boolean replaces() {
    return reports != null && reports.replace() && namesRounds();
  }

  /** Whether rows that are summed may be restatements, of which the user should then be told. */
  private boolean mayRepeat() {
    return !replaces()
        && !ofEvents
        && namesRounds()
        && (formats.length > 1 || options.holds() != LogOptions.Holds.AMOUNTS);
  }

  private boolean isMarked() {
    return reports != null || mayRepeat();
  }

  /** The log's rows, or null if it is to be read {@link #again}. */
  private @Nullable SortedEntries read() {
    CellReaders first = readers.get(0);
    FirstPass wide = isPlain() ? new FirstPass(first.amounts(), first.time) : null;
    EarlyRows early =
        item != null && first.time != null && learners == null
            ? new EarlyRows(this::earlyStorer, identity)
            : null;
    EntryStore stored;
    RowStorer storer;
    try {
      forEachRow(
          row -> {
            if (!inspect(row)) {
              return;
            }
            if (wide != null) {
              wide.add(row);
            } else if (early != null) {
              early.add(row, readersOf(row));
            }
          });
      Amendments found = survey == null ? null : survey.finish(items, this::refuseTimeless);
      if (found != null && !found.isEmpty()) {
        again = new LogLoader(source, options, items, found, subtotals);
        return null;
      }
      names = decide();
      first.outlook.checkItems(names);
      stored = wide == null ? null : wide.confirm(first.amounts());
      storer = early == null ? null : early.confirm(readers);
    } finally {
      if (wide != null) {
        wide.discard();
      } else if (early != null) {
        early.discard();
      }
    }
    SortedEntries entries =
        storer == null
            ? secondPass(stored)
            : settle(storer, finish(storer), requireNonNull(item).asFound());
    if (times().anyMatch(TimeColumn::sawZone) && times().anyMatch(TimeColumn::assumedUtc)) {
      warnings.add("Only some times have a zone; the others were read as UTC.");
    }
    if (reports != null && reports.replace() && !namesRounds()) {
      warnings.add("No row replaces another, as none says which round it is for. Set log.time.");
    }
    return ofEvents || !subtotals.isEmpty() ? entries : unlessSubtotals(entries);
  }

  /** The entries, or null if the log is to be read again without the items that are sums. */
  private @Nullable SortedEntries unlessSubtotals(SortedEntries entries) {
    Map<String, List<String>> found =
        Subtotals.find(entries, parts(), item == null ? names : item.asFound());
    if (found.isEmpty()) {
      return entries;
    }
    if (items != null || (item == null && (!roles.guessed() || options.spent() != null))) {
      warnings.add(Subtotals.note(found, false));
      return entries;
    }
    entries.close();
    again = new LogLoader(source, options, items, amendments, found);
    return null;
  }

  private boolean isPlain() {
    return item == null
        && rounds == null
        && agents == null
        && learners == null
        && options.spent() == null
        && options.outlook().isEmpty()
        && !options.findsPeriod()
        && options.holds() == LogOptions.Holds.AMOUNTS
        && !roles.amounts().isEmpty()
        && readers.size() == 1
        && !isMarked();
  }

  private Stream<TimeColumn> times() {
    return readers.stream().map(own -> own.time).filter(Objects::nonNull);
  }

  private long skippedRows() {
    return item == null ? 0 : item.skippedRows();
  }

  private CellReaders readersOf(Row row) {
    return readers.get(formats[Places.file(row.line())]);
  }

  private void refuseTimeless(Row row) {
    Consumer<Row> refuse =
        each -> {
          throw requireNonNull(readersOf(each).time).lacking(each);
        };
    (learners == null ? refuse : learners.naming(refuse)).accept(row);
  }

  /** Returns false for a row that is held back, because it may be a total. */
  private boolean inspect(Row row) {
    if (item != null) {
      item.inspect(row);
      if (item.isBlank(row)) {
        return true;
      }
    }
    if (survey == null && amendments == null && !ofEvents) {
      survey = new Survey(table.columns(), roles, options, row, tellsHoursApart());
    }
    CellReaders own = readersOf(row);
    if (survey != null && own.time != null && own.time.isLacking(row) && survey.hold(row, own)) {
      return false;
    }
    if (lastRow != null && Places.file(lastRow.line()) != Places.file(row.line())) {
      refuseTotals(lastRow);
    }
    lastRow = row;
    if (own.time != null) {
      own.time.inspect(row);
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
    own.inspect(row);
    identity.inspect(row);
    int position = item == null ? ItemColumn.UNLISTED : item.read(row);
    if (item == null || position != ItemColumn.UNLISTED) {
      currencies.inspect(row, own);
    }
    if (survey != null) {
      survey.add(row, own, position);
    }
    return true;
  }

  private void refuseTotals(Row lastOfFile) {
    if (roles.time() == null && item == null) {
      WideItems.refuseTotals(table, lastOfFile);
    }
  }

  /** Decides what the first pass leaves open, and returns the log's items. */
  private List<String> decide() {
    warnings.addAll(tables.warnings());
    warnings.addAll(amendments == null ? List.of() : amendments.notes());
    if (!subtotals.isEmpty()) {
      warnings.add(Subtotals.note(subtotals, true));
    }
    if (lastRow == null) {
      throw table.error(
          item != null && item.skippedRows() > 0
              ? "there are no rounds, because no row names an item. Check log.item."
              : "there are no rounds: no rows follow the header. Check the export that made it.");
    }
    CellReaders.decideTimes(readers, warnings);
    refuseTotals(lastRow);
    if (learners != null) {
      learners.decide();
    }
    List<NumberColumn> amounts = CellReaders.amountsOf(readers);
    if (roles.guessed()) {
      amounts =
          amounts.stream()
              .filter(each -> !subtotals.containsKey(WideItems.name(each.column())))
              .toList();
      amounts = WideItems.select(table, amounts, warnings);
    } else {
      List<String> blank =
          amounts.stream().filter(NumberColumn::isBlank).map(each -> each.column().name()).toList();
      if (!blank.isEmpty() && options.holds() == LogOptions.Holds.AMOUNTS) {
        warnings.add("These columns are blank, so they are 0: " + Text.list(blank) + ".");
      }
    }
    List<Column> columns = amounts.stream().map(NumberColumn::column).toList();
    tables.require(columns);
    currencies.decide(columns, warnings);
    Set<Column> kept = Set.copyOf(columns);
    readers.forEach(own -> own.keep(kept));
    identity.decide(tables, kept);
    CellReaders.decideMarks(readers, options.decimal(), warnings);
    CellReaders.noteBlanks(readers, options.holds() != LogOptions.Holds.AMOUNTS, warnings);
    if (item != null) {
      return item.decide(warnings);
    }
    return items != null ? items : WideItems.names(table, amounts);
  }

  /** Whether the rows of one time or period are one round. */
  private boolean isSummed() {
    return options.item() != null
        || options.round() != null
        || options.period() != null
        || options.calendar() != null
        || replaces();
  }

  /** Whether it matters that two rows with the same time may be for different hours. */
  private boolean tellsHoursApart() {
    return options.period() == null
        ? isSummed() || options.findsPeriod()
        : options.period() == LogOptions.Period.HOUR || replaces();
  }

  /** Whether the rows are events whose blanks say nothing. */
  private boolean isPartial() {
    return ofEvents && isSummed() && reports != null;
  }

  /** A row of a long log is stored alike however many items there are. */
  private RowStorer earlyStorer() {
    identity.decide(tables, Set.of());
    return storer(1);
  }

  private RowStorer storer(int itemCount) {
    RoundLayout layout = RoundLayout.of(itemCount, options, false);
    boolean byItem = !layout.wide() || (isPartial() && options.holds() != LogOptions.Holds.TOTALS);
    EntryLayout cells =
        new EntryLayout(
            byItem ? layout.stride() : layout.width(),
            options.outlook().size(),
            isMarked(),
            identity.isMixed());
    return new RowStorer(
        new RowStorer.Names(item, rounds, agents, learners),
        layout,
        cells,
        identity,
        options,
        isPartial(),
        formats.length);
  }

  /** Stores the rows, unless a {@link FirstPass} has. */
  private SortedEntries secondPass(@Nullable EntryStore stored) {
    RowStorer storer = storer(names.size());
    if (stored != null) {
      return settle(storer, stored, names);
    }
    try {
      forEachRow(row -> storer.add(row, readersOf(row)));
    } catch (RuntimeException e) {
      storer.discard();
      throw e;
    }
    return settle(storer, finish(storer), names);
  }

  private EntryStore finish(RowStorer storer) {
    EntryStore store = storer.finish(tables.places(), findings);
    if (rounds == null || learners == null) {
      return store;
    }
    try (store) {
      return EntryStore.filled(storer.cells().size(), out -> keyByFirstLine(store, parts(), out));
    }
  }

  /** Settles the log's period, and which rows replace which. */
  private SortedEntries settle(RowStorer storer, EntryStore all, List<String> numbered) {
    boolean dated =
        times().anyMatch(TimeColumn::readsInstants)
            && (options.calendar() != null || options.findsPeriod());
    RoundLayout layout = RoundLayout.of(numbered.size(), options, dated);
    EntryLayout cells = storer.cells();
    EvenTimes times = dated ? storer.times() : null;
    LogOptions.Period period =
        times != null
            ? times.period(options.timezone())
            : options.findsPeriod() ? options.period() : null;
    LoggedOutlookColumns outlook = readers.get(0).outlook;
    Restatements restatements =
        reports == null || !namesRounds()
            ? null
            : new Restatements(
                all,
                layout,
                cells,
                outlook,
                identity,
                tables.places(),
                reports.replace(),
                isPartial(),
                storer.periodsAfterFiles(calendarOfReports(period)));
    boolean matures =
        reports != null && reports.maturesMs() > 0 && options.holds() != LogOptions.Holds.AMOUNTS;
    EntryStore standing = all;
    try {
      if (mayRepeat()) {
        Repeats.find(all, parts(), layout, cells, tables.places(), findings);
      }
      if (restatements != null) {
        standing =
            EntryStore.filled(
                cells.size(), out -> StandingRows.store(restatements, parts(), out, findings));
      }
    } catch (RuntimeException e) {
      all.close();
      throw e;
    }
    if (restatements != null && !matures) {
      all.close();
    }
    return new SortedEntries(
        tables.places(),
        standing,
        List.copyOf(numbered),
        layout,
        cells,
        agents == null ? List.of() : agents.names(),
        isSummed() || period != null,
        outlook,
        period,
        reports != null,
        matures ? restatements : null,
        findings);
  }

  /** The calendar whose next period a file counts as reported in; null in a log with no dates. */
  private @Nullable Calendar calendarOfReports(LogOptions.@Nullable Period found) {
    if (options.calendar() != null || times().noneMatch(TimeColumn::readsDates)) {
      return options.calendar();
    }
    LogOptions.Period period = found != null ? found : options.period();
    return Objects.requireNonNullElse(period, LogOptions.Period.DAY).calendar(options.timezone());
  }

  private int parts() {
    return learners == null ? 1 : learners.values().size();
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
    Column name = roles.item();
    Consumer<Row> kept =
        name == null || subtotals.isEmpty()
            ? action
            : row -> {
              if (!subtotals.containsKey(Cells.composed(row.get(name)))) {
                action.accept(row);
              }
            };
    Consumer<Row> named = learners == null ? kept : learners.naming(kept);
    Amendments given = amendments;
    tables.forEach(given == null ? named : row -> given.apply(row, roles, named));
  }
}
