package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.guess.ColumnProfile.Kind;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.Dates;
import dev.pobga.logs.internal.parse.PeriodName;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Crosstab;
import dev.pobga.logs.internal.table.LogParts;
import dev.pobga.logs.internal.table.Row;
import dev.pobga.logs.internal.table.Table;
import dev.pobga.logs.internal.table.Tables;
import dev.pobga.logs.internal.topic.RecordTopic;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Guesses from a sample whether a log has a header, and which of its columns hold what. */
final class LayoutGuess {
  /** Beyond this, too many columns would be items whatever else the rest are. */
  private static final int MAX_GUESSED_COLUMNS = Limits.MAX_ITEMS + 1000;

  private final LogParts source;
  private final SpecDraft draft;
  private TimeSpacing spacing = TimeSpacing.of(null, null);
  private @Nullable RowKey key;

  LayoutGuess(LogParts source, SpecDraft draft) {
    this.source = source;
    this.draft = draft;
  }

  /** How far apart the rounds are, once the columns have been chosen. */
  TimeSpacing spacing() {
    return spacing;
  }

  /** What tells a round's rows apart, once the columns have been chosen; null if nothing does. */
  @Nullable RowKey key() {
    return key;
  }

  GuessContext chooseColumns() {
    GuessContext context = withHeader();
    context.nameGivenColumns();
    if (RatingsGuess.choose(context)) {
      return context;
    }
    ReportsGuess.chooseReported(context);
    if (!hasRounds()) {
      TimeGuess.chooseDates(context);
      ColumnProfile date = context.chosen("time");
      if (date != null && TimeParts.chooseClock(context, date)) {
        context = sampleTable();
      }
    }
    if (!hasRounds() && (chooseHeadings(context) || TimeParts.chooseDate(context))) {
      context = sampleTable();
    }
    if (!hasRounds()
        && context.table().isOfRecords()
        && context.table().hasOne(RecordTopic.TIMESTAMP)) {
      draft.guess(
          "log.time",
          RecordTopic.TIMESTAMP,
          "No field holds a date, so each record's timestamp is its time.");
    }
    boolean counted = !hasRounds();
    if (counted) {
      TimeGuess.chooseCounter(context);
    }
    ColumnProfile time = context.chosen("time");
    if (time != null) {
      TimeGuess.chooseFormat(context, time);
    }
    spacing = TimeSpacing.of(time, draft.options().dateFormat());
    ColumnProfile when = context.roundColumn();
    key = when == null || !spacing.regular() ? null : RowKey.find(context, List.of(when));
    if (!new LongGuess(context, spacing, key).choose()) {
      if (when != null) {
        sumWideRows(context, when, counted);
      }
      if (!SpendGuess.chooseWide(context)) {
        WideGuess.choose(context, key == null ? List.of() : key.columns());
      }
    }
    if (!draft.has("feedback")) {
      draft.guess(
          "reward.model", "demand", "An item earns 1 for each unit of demand that it meets.");
    }
    return context;
  }

  /** Settles what becomes of the rows of a wide log that share a time. */
  private void sumWideRows(GuessContext context, ColumnProfile when, boolean counted) {
    if (key != null && !key.columns().isEmpty()) {
      String over = Text.list(GuessContext.names(key.columns()));
      spacing.sumRows(context, when, "Several rows share a time, so they are summed.");
      draft.tell(
          !draft.has("log.items") && !SpendGuess.isWide(context),
          "The columns are the items, summed over %s. If its names are the items, give %s and --value."
              .formatted(over, context.option("--item", key.columns().subList(0, 1))));
    } else if (!spacing.regular() && !draft.has("log.items")) {
      draft.warn(
          "Rows come at any moment, and each column is taken for an item. If a column of numbers"
              + " names each row's item, give --item.");
    } else if (key != null || when.uniqueShareWith(when) >= 0.9) {
      return;
    } else if (counted) {
      // Hours and months repeat, so they neither order nor group the rows.
      draft.remove("log.time");
      draft.remove("log.round");
    } else if (spacing.step() >= 24 * TimeSpacing.HOUR) {
      boolean sales = context.free().stream().anyMatch(c -> c.isId() || c.isCalendar());
      if (!sales
          && !draft.has("log.items")
          && !draft.has("log.period")
          && when.uniqueShareWith(when) < 0.5) {
        throw context.question(
            "most rows share their date with others, and no column tells them apart. If a column"
                + " names each row's item, give --item. If the columns are the items, sum their"
                + " rows with --period day.");
      }
      draft.guess("log.period", "day", "Several rows share a date, so they are summed.");
    }
  }

  private boolean hasRounds() {
    return draft.has("log.time") || draft.has("log.round");
  }

  private GuessContext sampleTable() {
    return sample(openTables());
  }

  private GuessContext sample(Tables tables) {
    return new GuessContext(tables.first(), TableSample.of(tables), draft);
  }

  private Tables openTables() {
    return new Tables(source, draft.options(), null, new ArrayList<>());
  }

  private GuessContext withHeader() {
    Tables tables = openTables();
    Table table = tables.first();
    if (table.columns().size() > MAX_GUESSED_COLUMNS
        && !draft.has("log.items")
        && !draft.has("log.item")) {
      throw table.error(WideGuess.TOO_MANY);
    }
    if (table.isUnderTitle()) {
      draft.guess("log.header", false, "No row names the columns, so they go by number.");
      tables = openTables();
    }
    GuessContext context = sample(tables);
    Row header = context.table().header();
    if (header == null || table.isOfRecords() || draft.has("log.header")) {
      return context;
    }
    List<ColumnProfile> columns = context.columns();
    boolean values = header.filled().anyMatch(Cells::isValue);
    boolean dated =
        columns.stream().anyMatch(c -> c.is(Kind.DATE) && Dates.isDate(c.column().name()));
    if (!dated
        && (columns.stream().anyMatch(LayoutGuess::isHeaded) || (values && isCrosstab(context)))) {
      if (values) {
        draft.guess(
            "log.header", true, "The first row names the columns, though it holds numbers.");
      }
    } else if (values || columns.stream().anyMatch(c -> c.cells().contains(c.column().name()))) {
      draft.guess("log.header", false, "The first row is like the rest, so columns go by number.");
      return sampleTable();
    }
    return context;
  }

  /** Whether the first cell is unlike those below it. */
  private static boolean isHeaded(ColumnProfile column) {
    String name = column.column().name();
    return column.is(Kind.DATE)
        ? !Dates.isDate(name)
        : column.is(Kind.NUMBER)
            && !name.isEmpty()
            && !Cells.isNumber(name)
            && !Cells.isPlaceholder(name);
  }

  private static boolean isCrosstab(GuessContext context) {
    List<Column> periods = Crosstab.periodsOf(context.table().columns());
    return periods.size() > 1
        && 2 * periods.size() >= context.columns().size() - periods.get(0).index()
        && context.columns().subList(0, periods.get(0).index()).stream()
            .anyMatch(
                each ->
                    !each.isCalendar()
                        && (each.is(Kind.TEXT)
                            || each.isId()
                            || LongGuess.itemScore(each) > 0
                            || (each.mayName() && Dates.isDate(periods.get(0).name()))))
        && periods.stream()
            .map(period -> context.columns().get(period.index()))
            .allMatch(each -> each.is(Kind.NUMBER) || each.is(Kind.BLANK));
  }

  private boolean chooseHeadings(GuessContext context) {
    if (draft.has("log.items") || draft.has("log.value") || !isCrosstab(context)) {
      return false;
    }
    PeriodName kind = PeriodName.of(Crosstab.periodsOf(context.table().columns()).get(0).name());
    boolean dates = kind == PeriodName.DATE || kind == PeriodName.SHORT_MONTH;
    draft.guess(dates ? "log.time" : "log.round", Crosstab.HEADINGS, "Each column is a period.");
    draft.guess("log.value", Crosstab.CELLS, "The amounts are under those headings.");
    return true;
  }
}
