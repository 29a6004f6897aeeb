package dev.pobga.logs.internal.guess;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.guess.ColumnProfile.Kind;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.Dates;
import dev.pobga.logs.internal.parse.PeriodName;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Logs;
import dev.pobga.logs.internal.records.RecordTables;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Crosstab;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.logs.internal.table.LogParts;
import dev.pobga.logs.internal.table.Row;
import dev.pobga.logs.internal.table.Table;
import dev.pobga.logs.internal.table.Tables;
import dev.pobga.logs.internal.topic.RecordTopic;
import dev.pobga.spec.internal.SpecFile;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Guesses a spec that replays a log. docs/guides/guessing-a-spec.md says what the guesses rest on.
 */
public final class SpecGuesser {
  private static final Pattern KEY =
      Pattern.compile(
          "log\\.(date_format|decimal|separator|sheet|encoding|header|period|time|round|items?)\\b");

  /** Beyond this, too many columns would be items whatever else the rest are. */
  private static final int MAX_GUESSED_COLUMNS = Limits.MAX_ITEMS + 1000;

  private static final String TIMESTAMP = "$timestamp";

  private final LogParts source;
  private final SpecDraft draft;
  private TimeSpacing spacing = TimeSpacing.of(null, null);
  private @Nullable RowKey key;

  private SpecGuesser(LogParts source, Map<String, Object> given) {
    this.source = source;
    draft = new SpecDraft(given);
  }

  /**
   * Reads the whole log with the guessed spec, so an error in it is found here.
   *
   * @param given what the user has settled, by the spec's dotted keys, such as {@code log.time}
   * @throws InvalidInputException on a mistake in the log, or where only the user can settle it
   */
  public static SpecDraft guess(LogFiles log, Map<String, Object> given) {
    List<String> skipped = new ArrayList<>();
    try (LogParts source =
        RecordTables.whole(
            log.open(UnaryOperator.identity(), skipped::add), pathsIn(given), warning -> {})) {
      SpecGuesser guesser = new SpecGuesser(source, given);
      skipped.forEach(guesser.draft::warn);
      return guesser.guess(ownName(log));
    }
  }

  /**
   * The same for a topic, which becomes the spec's source. Undated records go by their timestamps.
   */
  public static SpecDraft guess(RecordTopic topic, Map<String, Object> given) {
    List<String> warnings = new ArrayList<>();
    List<String> paths = Stream.concat(pathsIn(given).stream(), Stream.of(TIMESTAMP)).toList();
    try (LogParts source = RecordTables.whole(topic, paths, warnings::add)) {
      SpecGuesser guesser = new SpecGuesser(source, given);
      warnings.forEach(guesser.draft::warn);
      guesser.draft.guess(
          "source.topic",
          topic.topic(),
          "Give this spec to 'pobga serve' to learn from the topic. To leave out some records, add"
              + " 'where', as in {status: paid}.");
      guesser.draft.guess(
          "source.start",
          "earliest",
          "What the topic already holds is learnt first. Or give latest, or a time.");
      return guesser.guess(topic.topic().replace('.', '-'));
    }
  }

  /** The fields that the user has named, which a sample of the records may not show. */
  private static List<String> pathsIn(Map<String, Object> given) {
    return GuessContext.KEYS.stream()
        .map(name -> given.get("log." + name))
        .filter(String.class::isInstance)
        .map(Object::toString)
        .toList();
  }

  /** The same for a stream, which messages call by the name. */
  public static SpecDraft guess(InputStream in, String name, Map<String, Object> given) {
    try (LogParts source =
        RecordTables.whole(LogParts.of(LogBytes.of(in, name)), pathsIn(given), warning -> {})) {
      return new SpecGuesser(source, given).guess("");
    }
  }

  /** The name of the log's one file or folder, or of the folder that its first file lies in. */
  private static String ownName(LogFiles log) {
    String first = log.files().get(0);
    Path file = Path.of(first).toAbsolutePath().normalize();
    Path named =
        LogFiles.fileOf(log.name())
            .map(given -> given.toAbsolutePath().normalize())
            .orElse(log.name().equals(first) ? file : file.getParent());
    return first.equals(LogFiles.STANDARD_INPUT) || named == null
        ? ""
        : Objects.toString(named.getFileName(), "");
  }

  private SpecDraft guess(String fileName) {
    String stem =
        fileName
            .replaceFirst("(\\.(\\w{1,4}|jsonl|ndjson)){1,2}$", "")
            .replaceAll("[^\\p{L}\\d_]+", "-");
    draft.guess(
        "learner",
        stem.isEmpty() || stem.length() > Limits.MAX_NAME_CHARS ? "my-learner" : stem,
        "Any name. It becomes the Kafka key.");
    try {
      GuessContext context = chooseColumns();
      ForecastGuess.choose(draft, spacing);
      OutlookGuess outlook = new OutlookGuess(context);
      int items = read(context);
      keepIfRead("log.total", outlook.chooseTotal());
      keepIfRead("log.features", outlook.chooseFeatures(items));
      SpecFile.parse("the guessed spec", draft.toYaml());
      return draft;
    } catch (InvalidInputException e) {
      throw withOptions(e);
    }
  }

  private GuessContext chooseColumns() {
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
    if (!hasRounds() && context.table().isOfRecords() && context.table().hasOne(TIMESTAMP)) {
      draft.guess(
          "log.time", TIMESTAMP, "No field holds a date, so each record's timestamp is its time.");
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
        && (columns.stream().anyMatch(SpecGuesser::isHeaded) || (values && isCrosstab(context)))) {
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

  /** Reads the log until a reading gives no cause to change the spec, and counts its items. */
  private int read(GuessContext context) {
    for (boolean first = true; ; first = false) {
      try (Log log = load()) {
        boolean reports =
            first ? ReportsGuess.choose(log, context, key) : ReportsGuess.withdraw(log, draft);
        boolean totals = first && leaveOutTotals(log);
        if (!totals && !reports) {
          describe(log, context);
          return log.items().size();
        }
      }
    }
  }

  private boolean leaveOutTotals(Log log) {
    List<String> items = log.items().stream().filter(item -> !Cells.isTotalAlone(item)).toList();
    if (items.size() == log.items().size() || items.isEmpty() || !draft.has("log.item")) {
      return false;
    }
    draft.guess("items", items, "Every item but the totals, which would count demand twice.");
    return true;
  }

  /** Takes back an outlook's key if the rows of one round disagree on it. */
  private void keepIfRead(String outlookKey, boolean guessed) {
    if (guessed) {
      try (Log log = load()) {
        log.forEach(round -> {});
      } catch (InvalidInputException e) {
        draft.remove(outlookKey);
      }
    }
  }

  private Log load() {
    SpecFile spec = draft.spec();
    return Logs.open(source, spec.log(), spec.items());
  }

  private void describe(Log log, GuessContext context) {
    log.warnings().forEach(draft::warn);
    SizeGuess.choose(log, context, spacing);
    draft.spec().withItems(log.items()).resolve();
    String layout =
        !draft.has("log.item") ? "A wide" : draft.has("log.value") ? "A long" : "An event";
    draft.summarise(
        String.format(
            Locale.ROOT,
            "%s log (items: %,d; rounds: %,d%s). Each comment below marks a guess.",
            layout,
            log.items().size(),
            log.rounds(),
            log.skippedRows() == 0 ? "" : "; rows skipped: " + log.skippedRows()));
  }

  /** The reader's messages name keys of a spec, which the user does not have yet. */
  private InvalidInputException withOptions(InvalidInputException e) {
    String message = String.valueOf(e.getMessage());
    String options =
        KEY.matcher(message)
            .results()
            .map(found -> "--" + found.group(1).replace('_', '-'))
            .distinct()
            .collect(Collectors.joining(" or "));
    return new InvalidInputException(
        message
            + (options.isEmpty() ? "" : " With init, that is " + options + ".")
            + (draft.columns().isEmpty() ? "" : " (Read with " + draft.columns() + ".)"),
        e);
  }
}
