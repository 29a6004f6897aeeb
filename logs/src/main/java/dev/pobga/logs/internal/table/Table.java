package dev.pobga.logs.internal.table;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.Spelling;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A log as named columns and rows of data. */
public final class Table {
  private static final Pattern POSITION = Pattern.compile("\\d{1,9}");
  private static final Pattern LINE_BREAK = Pattern.compile(" ?[\\r\\n]\\s*");

  private final Dialect dialect;
  private final Places places;
  private final int fileNumber;
  private final @Nullable Row header;
  private final long firstLine;
  private final List<Column> columns = new ArrayList<>();
  private final Map<String, List<Column>> byName = new HashMap<>();
  private final Map<String, List<Column>> byFoldedName = new HashMap<>();
  private final Map<String, List<Column>> byKey = new HashMap<>();

  private final int width;
  private final List<String> warnings;
  private @Nullable Reshaping shape;
  private @Nullable Column time;
  private @Nullable Column item;
  private Set<String> listed = Set.of();
  private boolean grouped;

  /** The kinds of note that have been given, since the rows are read many times. */
  private final Set<String> noted = new HashSet<>();

  private boolean detected = true;

  private Table(
      Dialect dialect,
      Places places,
      int fileNumber,
      @Nullable Row header,
      long firstLine,
      int width,
      List<String> warnings) {
    this.places = places;
    this.fileNumber = fileNumber;
    this.width = width;
    this.warnings = warnings;
    this.dialect = dialect;
    this.header = header;
    this.firstLine = firstLine;
    for (int i = 0; i < width; i++) {
      String name = header == null ? Integer.toString(i + 1) : Cells.composed(header.cell(i));
      if (i == 0 && header != null && header.isComment() && !name.startsWith("# of ")) {
        name = name.replaceFirst("#+\\s*", "");
      }
      add(isOfRecords() ? name : LINE_BREAK.matcher(name).replaceAll(" "));
    }
  }

  /** Adds a column. One that the file lacks is blank in every row. */
  void add(String name) {
    Column column = new Column(places, columns.size(), name);
    columns.add(column);
    byKey.clear();
    byName.computeIfAbsent(name, unused -> new ArrayList<>()).add(column);
    byFoldedName.computeIfAbsent(Cells.folded(name), unused -> new ArrayList<>()).add(column);
  }

  public static Table open(
      LogBytes source, LogOptions options, @Nullable List<String> items, List<String> warnings) {
    return open(source, LogParts.of(source).places(), 0, List.of(), options, items, warnings);
  }

  /**
   * Opens one of a log's files.
   *
   * @param earlier files whose format is not detected again if this one has the same header
   */
  static Table open(
      LogBytes file,
      Places places,
      int fileNumber,
      Collection<Table> earlier,
      LogOptions options,
      @Nullable List<String> items,
      List<String> warnings) {
    LogBytes source = file.decoded(options, warnings);
    if (source.isStoredRows()) {
      List<Row> top = new ArrayList<>();
      StoredRows.read(source, row -> top.add(row) && top.size() < 2);
      Dialect dialect = new Dialect(source, StandardCharsets.UTF_8, top.get(0).cell(0), false);
      Table table =
          new Table(dialect, places, fileNumber, top.get(1), 1, top.get(1).width(), warnings);
      table.detected = false;
      table.findRoles(options, items);
      return table;
    }
    Charset charset = Encoding.detect(source, options.encoding(), warnings);
    for (Table other : earlier) {
      Row header = other.header;
      Dialect dialect =
          header == null || header.width() < 2
              ? null
              : other.dialect.sharedBy(source, charset, header);
      if (header != null && dialect != null) {
        warnOfRowsAbove(header.line() == 1 ? List.of() : dialect.sample(), header, warnings);
        Table table =
            new Table(dialect, places, fileNumber, header, other.firstLine, other.width, warnings);
        table.detected = false;
        table.findRoles(options, items);
        return table;
      }
    }
    Set<String> keys =
        foldedNames(
            Stream.of(
                options.time(),
                options.round(),
                options.item(),
                options.value(),
                options.agent(),
                options.learner()));
    Set<String> wanted = new HashSet<>(keys);
    if (options.items() != null) {
      wanted.addAll(foldedNames(options.items().stream()));
    } else if (items != null && options.item() == null) {
      items.forEach(item -> wanted.add(Cells.folded(item)));
    }

    boolean headless = Boolean.FALSE.equals(options.header());
    Dialect dialect =
        Dialect.detect(source, charset, options.separator(), headless ? Set.of() : wanted);
    List<Row> sample = dialect.sample();
    if (sample.stream().allMatch(Preamble::isCommentOrSeparator)) {
      throw LogErrors.in(source.name(), "the log is empty. Check the export that made it.");
    }
    Row first = headless ? Preamble.firstData(sample) : Preamble.header(sample, keys, wanted);
    warnOfRowsAbove(sample, first, warnings);
    Table table =
        headless
            ? new Table(
                dialect,
                places,
                fileNumber,
                null,
                first.line(),
                Math.max(first.width(), usualWidth(sample)),
                warnings)
            : new Table(
                dialect, places, fileNumber, first, first.line() + 1, first.width(), warnings);
    table.findRoles(options, items);
    return table;
  }

  private static void warnOfRowsAbove(List<Row> sample, Row first, List<String> warnings) {
    if (sample.stream()
        .anyMatch(row -> row.line() < first.line() && !Preamble.isCommentOrSeparator(row))) {
      warnings.add("The table starts on line " + first.line() + "; the rows above were ignored.");
    }
  }

  /** Whether its format was detected, and not taken from an earlier file. */
  boolean wasDetected() {
    return detected;
  }

  /** The references to columns that are names rather than numbers. */
  private static Set<String> foldedNames(Stream<String> references) {
    return references
        .filter(each -> each != null && !POSITION.matcher(each).matches())
        .map(Cells::folded)
        .collect(Collectors.toSet());
  }

  private void findRoles(LogOptions options, @Nullable List<String> items) {
    findTime(options);
    String name = options.item();
    item = name == null || !has(name) ? null : column(name, "log.item");
    listed = items == null ? Set.of() : Set.copyOf(items);
    grouped = item != null || shape instanceof JoinedTime;
  }

  /** Finds the time's column, or makes one where the time is in the headings or in parts. */
  private void findTime(LogOptions options) {
    String when = options.time() != null ? options.time() : options.round();
    if (when == null) {
      return;
    }
    boolean known = byFoldedName.containsKey(Cells.folded(when));
    if (!known && when.equals(Crosstab.HEADINGS)) {
      reshape(Crosstab.of(this, options.time() != null, warnings));
    } else if (!known && when.contains(JoinedTime.PLUS)) {
      List<Column> parts =
          Stream.of(when.split(Pattern.quote(JoinedTime.PLUS), -1))
              .map(part -> column(part, "log.time"))
              .toList();
      time = parts.get(0);
      reshape(new JoinedTime(when, parts, width));
    } else if (options.time() != null) {
      time = column(when, "log.time");
    }
  }

  private void reshape(Reshaping next) {
    List<String> kept = columns.stream().limit(next.kept()).map(Column::name).toList();
    columns.clear();
    byName.clear();
    byFoldedName.clear();
    kept.forEach(this::add);
    next.added().forEach(this::add);
    shape = next;
  }

  /** Whether the row taken for the header is a lone title, over rows that have several cells. */
  public boolean isUnderTitle() {
    return width == 1 && !isOfRecords() && usualWidth(dialect.sample()) > 1;
  }

  /** Whether it was made from records, so that its header and its rows are beyond doubt. */
  public boolean isOfRecords() {
    return dialect.source().isStoredRows();
  }

  /** Whether {@link #column} would find a column. */
  public boolean has(String reference) {
    return byFoldedName.containsKey(Cells.folded(reference))
        || POSITION.matcher(reference).matches()
        || respelt(reference).size() == 1;
  }

  /** The columns whose headings are other spellings of the name. */
  List<Column> respelt(String name) {
    if (byKey.isEmpty()) {
      columns.forEach(
          each ->
              byKey
                  .computeIfAbsent(Spelling.key(each.name()), none -> new ArrayList<>())
                  .add(each));
    }
    return isOfRecords() ? List.of() : byKey.getOrDefault(Spelling.key(name), List.of());
  }

  /** Says that a heading was taken for another spelling. */
  void noteRespelling(String heading, String name) {
    if (noted.add(heading)) {
      warnings.add(
          "The heading %s was read as %s.".formatted(Text.quote(heading), Text.quote(name)));
    }
  }

  /** Whether exactly one column has this name. */
  public boolean hasOne(String name) {
    return byName.getOrDefault(name, List.of()).size() == 1;
  }

  public String file() {
    return dialect.source().name();
  }

  public String separator() {
    return dialect.separator();
  }

  public @Nullable Row header() {
    return header;
  }

  public List<Column> columns() {
    return columns;
  }

  /** The column that a key of the log section refers to, by name or else by number. */
  public Column column(String reference, String key) {
    String number = reference.strip();
    if (byName.containsKey(reference) || !POSITION.matcher(number).matches()) {
      return named(reference, key);
    }
    int position = Integer.parseInt(number);
    if (position < 1 || position > columns.size()) {
      throw error(
          key + " is column " + position + ", but the columns are 1 to " + columns.size() + ".");
    }
    return columns.get(position - 1);
  }

  /**
   * The column of this name.
   *
   * @param user what asks for it, for messages
   */
  public Column named(String name, String user) {
    List<Column> found =
        byName.getOrDefault(name, byFoldedName.getOrDefault(Cells.folded(name), List.of()));
    if (found.isEmpty() && respelt(name).size() == 1) {
      found = respelt(name);
      noteRespelling(found.get(0).name(), name);
    }
    if (found.size() == 1) {
      return found.get(0);
    }
    if (found.size() > 1) {
      throw error(
          String.format(
              Locale.ROOT,
              "columns %d and %d are both called %s. Rename one, or choose columns by number.",
              found.get(0).index() + 1,
              found.get(1).index() + 1,
              Text.quote(name)));
    }
    String advice =
        header == null
            ? "With log.header: false, columns go by number from 1, also in log.items."
            : Text.suggest(name, columns.stream().map(Column::name).toList());
    if (isOfRecords()) {
      advice += " A field inside another goes by its dotted path.";
    } else if (header != null && header.filled().anyMatch(Cells::isValue)) {
      advice += " If the log has no header, set log.header: false and give columns by number.";
    } else if (columns.size() == 1) {
      advice += " Only one column was found; if there are more, set log.separator.";
    }
    throw error("there is no column " + Text.quote(name) + " for " + user + ". " + advice);
  }

  /** A mistake in the columns, placed at the top of the table. */
  public InvalidInputException error(String message) {
    return LogErrors.at(file(), header == null ? firstLine : header.line(), message);
  }

  /** Hands over each row of data, in file order. */
  public void forEach(Consumer<Row> action) {
    if (isOfRecords()) {
      long[] rows = {0};
      StoredRows.read(
          dialect.source(),
          row -> {
            if (++rows[0] > 2) {
              emit(row, action);
            }
            return true;
          });
      return;
    }

    DataRows.Layout layout =
        new DataRows.Layout(header, firstLine, width, time, item, listed, grouped);
    new DataRows(dialect, layout, places, fileNumber, this::note).forEach(row -> emit(row, action));
  }

  private void note(String format, long line) {
    if (noted.add(format)) {
      warnings.add(String.format(Locale.ROOT, format, line));
    }
  }

  private void emit(Row row, Consumer<Row> action) {
    Row placed = fileNumber == 0 ? row : row.at(Places.of(fileNumber, row.line()));
    if (shape == null) {
      action.accept(placed);
    } else {
      shape.reshape(placed, action);
    }
  }

  private static int usualWidth(List<Row> sample) {
    List<Integer> widths =
        sample.stream().filter(row -> !Preamble.isCommentOrSeparator(row)).map(Row::width).toList();
    Comparator<Integer> byFrequency =
        Comparator.comparingInt(each -> Collections.frequency(widths, each));
    return Collections.max(widths, byFrequency.thenComparing(Comparator.naturalOrder()));
  }
}
