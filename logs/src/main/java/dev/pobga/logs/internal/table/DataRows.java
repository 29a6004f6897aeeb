package dev.pobga.logs.internal.table;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.Dates;
import dev.pobga.logs.internal.parse.PackedNumber;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One reading of the rows under a header. It leaves out those that are no data, such as units,
 * notes and totals that are labelled so, and gives a time to those that continue the row above.
 */
final class DataRows {
  private static final Pattern PHRASE =
      Pattern.compile("[(*\\p{L}©]\\S* |\\d+ (rows?|records?)\\b");
  private static final Pattern THOUSANDS = Pattern.compile("\\D+000\\D*");
  private static final Pattern SENTENCE = Pattern.compile(".*: .*|[(*©].*|\\S+( \\S+){2,}");
  private static final Pattern AVERAGE = Pattern.compile("(?i)(average|avg\\.?|mean):?");
  private static final int MAX_FOOTER_ROWS = 10;

  /** Ad platforms put the label of a total in one of so many columns from the left. */
  private static final int LABEL_COLUMNS = 3;

  /**
   * What is known of a table.
   *
   * @param keptItems the spec's items, none of which is taken for a total
   * @param grouped whether several rows may share a time
   */
  record Layout(
      @Nullable Row header,
      long firstLine,
      int width,
      @Nullable Column time,
      @Nullable Column item,
      Set<String> keptItems,
      boolean grouped) {}

  /** When a row with a blank time takes that of the row above. */
  private enum Continuing {
    NEVER,
    /** The first cell names a record, such as an order, of which only the first row has a time. */
    SAME_RECORD,
    /** Each time is written once, over its rows, as in a pivot table. */
    ALWAYS
  }

  private final Dialect dialect;
  private final Layout layout;
  private final @Nullable Column time;
  private final @Nullable Column item;
  private final int width;
  private final Places places;
  private final int file;
  private final Notes notes;
  private final List<Row> footer = new ArrayList<>();
  private @Nullable List<Row> sample;
  private @Nullable Continuing continuing;
  private @Nullable Row above;
  private @Nullable Row units;

  /** Takes each kind of note, as a format, and the line that it is about. */
  interface Notes {
    void add(String format, long line);
  }

  DataRows(Dialect dialect, Layout layout, Places places, int file, Notes notes) {
    this.dialect = dialect;
    this.layout = layout;
    time = layout.time();
    item = layout.item();
    width = layout.width();
    this.places = places;
    this.file = file;
    this.notes = notes;
  }

  void forEach(Consumer<Row> action) {
    // Files that were joined end to end repeat their header.
    Row header = layout.header();
    Row repeat = header == null || header.filled().allMatch(Cells::isValue) ? null : header;
    dialect.readAhead(
        row -> {
          if (isPlainData(row)) {
            shareTime(row);
            above = row;
            action.accept(row);
          } else if (row.line() >= layout.firstLine()
              && !row.isComment()
              && (repeat == null || !Preamble.sameCells(row, repeat))) {
            take(row, action);
          }
          return true;
        });
    if (!footer.isEmpty()) {
      notes.add(
          "The table ends before line %d; the rows below were ignored.", footer.get(0).line());
    }
  }

  /**
   * A quick test that most rows of a long log pass, and none that any other rule here would touch.
   */
  private boolean isPlainData(Row row) {
    if (above == null || time == null || item == null || !footer.isEmpty()) {
      return false;
    }
    String when = row.get(time);
    String name = row.get(item);
    return !when.isEmpty()
        && (char) (when.charAt(0) - '0') <= 9
        && when.charAt(when.length() - 1) <= '9'
        && row.width() <= width
        && !when.equals(time.name())
        && !name.isEmpty()
        && name.charAt(0) != '-'
        && !Cells.isTotalOfKind(name);
  }

  /** Gives the row the very string of the time above, which later comparisons then find at once. */
  private void shareTime(Row row) {
    if (time != null && above != null) {
      row.share(time, above);
    }
  }

  private void take(Row read, Consumer<Row> action) {
    Row row = continued(read);
    if (isTotals(row)) {
      notes.add("Left out rows of totals, the first on line %d.", row.line());
    } else if (above == null ? isUnits(row) : units != null && Preamble.sameCells(row, units)) {
      units = row;
      notes.add(
          "Left out line %d, which holds units or other words in place of numbers.", row.line());
    } else if (footer.size() < MAX_FOOTER_ROWS && isFooterText(row)) {
      footer.add(row);
    } else {
      // Text between rows of data is not a footer, so it is passed on and refused.
      for (int i = 0; i < footer.size(); i++) {
        pass(footer.get(i), action);
      }
      footer.clear();
      pass(row, action);
    }
  }

  private void pass(Row row, Consumer<Row> action) {
    if (isNoteAmongRows(row)) {
      notes.add("Left out rows that have no time and no number, the first on line %d.", row.line());
      return;
    }
    Row inside = row.width() > width ? withoutStrays(row) : row;
    if (row.width() <= width || inside.filled().findAny().isPresent()) {
      above = inside;
      action.accept(inside);
    }
  }

  /** A row that has neither a time, an item nor a number can add nothing to any round. */
  private boolean isNoteAmongRows(Row row) {
    return time != null
        && item == null
        && row.get(time).isEmpty()
        && row.filled().noneMatch(Cells::isValue)
        && IntStream.range(0, Math.min(width, row.width()))
            .anyMatch(i -> !row.cell(i).isEmpty() && holdsNumbers(i));
  }

  /** Cells under no heading are notes, unless a separator within a cell may have shifted them. */
  private Row withoutStrays(Row row) {
    Row header = layout.header();
    String next = row.cell(width);
    boolean stray =
        next.isEmpty()
            || (header != null && width > 1 && row.fields() == header.fields())
            || (!Cells.isValue(next)
                && next.chars().anyMatch(Character::isLetter)
                && !Cells.isPlaceholder(next)
                && (row.cell(width - 1).isEmpty() || Cells.isNumber(row.cell(width - 1)))
                && holdsNumbers(width - 1));
    if (!stray) {
      throw new Column(places, row.width() - 1, "")
          .error(
              Places.of(file, row.line()),
              "the row has %d cells, but the table has only %d. Put quotes around any cell that holds %s, give every column a heading, or set log.separator."
                  .formatted(row.width(), width, Text.quote(dialect.separator())));
    }
    notes.add("Ignored cells under no heading, the first on line %d.", row.line());
    return new Row(row.line(), row.padded(width, 0));
  }

  /** Whether the first row has only words or dashes over columns of numbers. */
  private boolean isUnits(Row row) {
    if (layout.header() == null
        || row.filled()
            .anyMatch(cell -> Cells.isValue(cell) && !THOUSANDS.matcher(cell).matches())) {
      return false;
    }
    int[] words =
        IntStream.range(0, row.width())
            .filter(i -> !row.cell(i).isEmpty() && !Cells.isPlaceholder(row.cell(i)))
            .filter(i -> time == null || i != time.index())
            .toArray();
    if (time != null) {
      return !hasDigit(row.get(time))
          && (words.length == 0 || Arrays.stream(words).anyMatch(this::holdsNumbers));
    }
    // A dash may be 0, so without a word it takes a blank in place of a date to show units.
    return words.length == 0
        ? row.cell(0).isEmpty() && holdsDates(0)
        : Arrays.stream(words).allMatch(i -> holdsNumbers(i) || holdsDates(i));
  }

  /** Whether the row is text where a time should be, such as "Exported by Ann". */
  private boolean isFooterText(Row row) {
    if (width == 1) {
      return false;
    }
    String first = row.cell(0);
    if (row.width() == 1 && PHRASE.matcher(first).lookingAt() && !Cells.isValue(first)) {
      return time != null || SENTENCE.matcher(first).matches() || holdsNumbers(0) || holdsDates(0);
    }
    if (time == null || hasDigit(row.get(time))) {
      return false;
    }
    boolean named = item != null && row.get(time).isEmpty() && !row.get(item).isEmpty();
    return above != null
        && row.filled().noneMatch(Cells::isNumber)
        && (!named
            || (row.filled().count() == 1
                && SENTENCE.matcher(row.cell(row.width() - 1)).matches()));
  }

  /** A row that has a time is data whatever its item is called, unless that is "Total: account". */
  private boolean isTotals(Row row) {
    String name = item == null ? "" : row.get(item);
    if (name.isEmpty() || name.charAt(0) == '-') {
      for (int i = Math.min(row.width(), item == null ? LABEL_COLUMNS : width) - 1; i >= 0; i--) {
        if (row.packed(i) == PackedNumber.NONE
            && Cells.isTotalOfKind(row.cell(i))
            && (item != null || i == 0 || hasDashes(row))) {
          return true;
        }
      }
    } else if (Cells.isTotalOfKind(name) && !layout.keptItems().contains(name)) {
      return true;
    }
    if (time == null) {
      return Cells.isTotalAlone(row.cell(0)) && row.filled().noneMatch(Dates::isDate);
    }
    String when = row.get(time);
    if (when.isEmpty() || when.charAt(0) == '-') {
      return row.filled()
          .anyMatch(cell -> Cells.isTotal(cell) && !layout.keptItems().contains(cell));
    }
    return Cells.isTotal(when) || (when.charAt(0) > '9' && AVERAGE.matcher(when).matches());
  }

  private static boolean hasDashes(Row row) {
    return row.filled().anyMatch(Cells::isDashes);
  }

  /** The row, with the time of the row above if it continues that one. */
  private Row continued(Row row) {
    if (time == null || above == null || !layout.grouped() || !row.get(time).isEmpty()) {
      return row;
    }
    continuing = continuing != null ? continuing : continuing(time);
    boolean continues =
        continuing == Continuing.SAME_RECORD
            ? row.cell(0).equals(above.cell(0))
            : continuing == Continuing.ALWAYS
                && row.filled().anyMatch(Cells::isNumber)
                && row.filled().noneMatch(Cells::isTotalAlone);
    if (!continues || (item != null && row.get(item).isEmpty())) {
      return row;
    }
    notes.add(
        "Rows with a blank time continue the row above, and took its time: the first is line %d.",
        row.line());
    return row.with(time, above.get(time));
  }

  private Continuing continuing(Column when) {
    List<Row> timed = sample().stream().filter(row -> hasDigit(row.get(when))).toList();
    long times = timed.stream().map(row -> row.get(when)).distinct().count();
    if (when.index() == 0) {
      long blank =
          sample().stream()
              .filter(row -> row.get(when).isEmpty() && row.filled().noneMatch(Cells::isTotal))
              .count();
      return times == timed.size() && blank > 1 && 2 * blank >= times
          ? Continuing.ALWAYS
          : Continuing.NEVER;
    }
    Map<String, String> byRecord = new HashMap<>();
    boolean records =
        (item == null || item.index() > 0)
            && timed.stream()
                .allMatch(
                    row ->
                        !row.cell(0).isEmpty()
                            && byRecord
                                .computeIfAbsent(row.cell(0), none -> row.get(when))
                                .equals(row.get(when)));
    return records ? Continuing.SAME_RECORD : Continuing.NEVER;
  }

  private boolean holdsNumbers(int column) {
    return 2 * cells(column).stream().filter(Cells::isNumber).count()
        >= Math.max(1, cells(column).size());
  }

  private boolean holdsDates(int column) {
    return 2 * cells(column).stream().filter(Dates::isDate).count()
        >= Math.max(1, cells(column).size());
  }

  /** A column's first cells that say something. */
  private List<String> cells(int column) {
    return sample().stream()
        .filter(row -> column < row.width() && !row.cell(column).isEmpty())
        .map(row -> row.cell(column))
        .limit(2 * MAX_FOOTER_ROWS)
        .toList();
  }

  private List<Row> sample() {
    if (sample == null) {
      sample = dialect.sample().stream().filter(row -> row.line() >= layout.firstLine()).toList();
    }
    return sample;
  }

  private static boolean hasDigit(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (Character.isDigit(cell.charAt(i))) {
        return true;
      }
    }
    return false;
  }
}
