package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Limits;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.Dates;
import dev.pobga.logs.internal.parse.Numbers;
import dev.pobga.logs.internal.table.Column;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a sample shows of one column. */
final class ColumnProfile {
  /** What most of a column's cells are. */
  enum Kind {
    BLANK,
    NUMBER,
    DATE,
    TEXT
  }

  private static final int TYPED_CELLS = 300;

  /** Fewer rows may count 1, 2, 3 by chance. */
  private static final int MIN_SERIAL_ROWS = 6;

  private static final Pattern IGNORED_WORD = Pattern.compile("of|the|name|iso|fiscal|is");

  /** Headings of a time that may as well head an item, as in "Voice, SMS, Data". */
  private static final Set<String> AMBIGUOUS_TIME_WORDS =
      Set.of("data", "dato", "t", "ts", "ds", "dt", "step");

  private final Column column;
  private final List<String> cells;
  private final int headRows;
  private final List<String> words;
  private final List<String> distinct;
  private final Kind kind;
  private final double[] numbers;

  /**
   * Takes the column's sampled cells.
   *
   * @param headRows how many of them, from the first, are neighbours in the file
   * @param firstFilled the column's first cell that is not blank, which the sample may lack
   */
  ColumnProfile(Column column, List<String> cells, int headRows, String firstFilled) {
    this.column = column;
    this.cells = cells;
    this.headRows = headRows;
    String name = column.name();
    words = HeadingKind.wordsOf(name.substring(0, Math.min(name.length(), Limits.MAX_NAME_CHARS)));
    distinct =
        Stream.concat(cells.stream(), Stream.of(firstFilled))
            .filter(cell -> !cell.isEmpty() && !Cells.isPlaceholder(cell) && !Numbers.isNil(cell))
            .distinct()
            .filter(cell -> !Cells.isTotal(cell))
            .toList();
    List<String> typed = cells.stream().filter(cell -> !cell.isEmpty()).limit(TYPED_CELLS).toList();
    boolean numeric =
        mostly(Cells::isNumber)
            || 2 * typed.stream().filter(Cells::isNumber).count() > typed.size();
    kind =
        distinct.isEmpty()
            ? Kind.BLANK
            : numeric ? Kind.NUMBER : mostly(Dates::isDate) ? Kind.DATE : Kind.TEXT;
    char mark = numeric && all(cell -> !Double.isNaN(Numbers.parse(cell, '.'))) ? '.' : ',';
    numbers =
        kind != Kind.NUMBER
            ? new double[0]
            : cells.stream().mapToDouble(cell -> Numbers.parse(cell, mark)).toArray();
  }

  Column column() {
    return column;
  }

  String label() {
    return column.label();
  }

  List<String> cells() {
    return cells;
  }

  /** The cells of the log's first rows. */
  List<String> head() {
    return cells.subList(0, headRows);
  }

  List<String> words() {
    return words;
  }

  boolean is(Kind wanted) {
    return kind == wanted;
  }

  int distinct() {
    return distinct.size();
  }

  double filledShare() {
    return (double) cells.stream().filter(cell -> !cell.isEmpty()).count() / cells.size();
  }

  /** The number in a sampled row, or 0. */
  double number(int row) {
    return Double.isNaN(numbers[row]) ? 0 : numbers[row];
  }

  boolean within(double least, double most) {
    return kind == Kind.NUMBER && Arrays.stream(numbers).noneMatch(x -> x < least || x > most);
  }

  boolean isWhole() {
    return kind == Kind.NUMBER && Arrays.stream(numbers).noneMatch(x -> Math.abs(x % 1) > 0);
  }

  boolean all(Predicate<String> test) {
    return !distinct.isEmpty() && distinct.stream().limit(TYPED_CELLS).allMatch(test);
  }

  boolean mostly(Predicate<String> test) {
    return 2 * distinct.stream().limit(TYPED_CELLS).filter(test).count()
        > Math.min(distinct.size(), TYPED_CELLS);
  }

  /** Whether a word of the heading is about one of these kinds. */
  boolean mentions(HeadingKind... headingKinds) {
    return Arrays.stream(headingKinds).anyMatch(each -> words.stream().anyMatch(each::has));
  }

  /** Whether the heading is about nothing else: "Day of week" is a calendar's, "Day cream" not. */
  boolean isOnly(HeadingKind... headingKinds) {
    return mentions(headingKinds)
        && words.stream()
            .allMatch(
                word ->
                    IGNORED_WORD.matcher(word).matches()
                        || HeadingKind.ID.has(word)
                        || Arrays.stream(headingKinds).anyMatch(each -> each.has(word)));
  }

  boolean isCalendar() {
    if (kind == Kind.NUMBER && AMBIGUOUS_TIME_WORDS.containsAll(words) && !isIncreasing()) {
      return false;
    }
    return isOnly(HeadingKind.CALENDAR, HeadingKind.TIME)
        || (kind == Kind.NUMBER
            && isOnly(HeadingKind.CALENDAR, HeadingKind.TIME, HeadingKind.RECEIPT)
            && mentions(HeadingKind.CALENDAR));
  }

  /** Whether the column numbers or names things, and so measures nothing. */
  boolean isId() {
    String last = words.isEmpty() ? "" : words.get(words.size() - 1);
    if (last.matches("num|number")
        && (words.size() == 1 || mentions(HeadingKind.QUANTITY, HeadingKind.SALES))) {
      return isSerial();
    }
    boolean unheaded = column.name().equals(Integer.toString(column.index() + 1));
    return column.name().matches("(?i)#|unnamed: \\d+")
        || HeadingKind.ID.has(last)
        || (words.size() > 1 && words.get(0).equals("id"))
        || ((unheaded || column.index() == 0 || isOnly(HeadingKind.RECEIPT)) && isSerial());
  }

  private boolean isIncreasing() {
    return IntStream.range(1, headRows).filter(i -> numbers[i] < numbers[i - 1]).count()
        <= 0.1 * headRows;
  }

  /** Whether it counts up by one, as row numbers do, or by one or none, as receipts do. */
  private boolean isSerial() {
    if (headRows < MIN_SERIAL_ROWS || !isWhole() || 10 * distinct.size() < headRows) {
      return false;
    }
    int ones = 0;
    int repeats = 0;
    for (int i = 1; i < headRows; i++) {
      ones += numbers[i] - numbers[i - 1] == 1 ? 1 : 0;
      repeats += numbers[i] == numbers[i - 1] ? 1 : 0;
    }
    return ones >= MIN_SERIAL_ROWS - 1 && ones + repeats >= 0.9 * (headRows - 1);
  }

  /** The share of the first rows that no earlier one matches, in this column and the other. */
  double uniqueShareWith(ColumnProfile other) {
    return (double)
            IntStream.range(0, headRows)
                .mapToObj(i -> List.of(cells.get(i), other.cells.get(i)))
                .distinct()
                .count()
        / headRows;
  }
}
