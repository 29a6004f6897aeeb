package dev.pobga.logs.internal.guess;

import dev.pobga.core.internal.Limits;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.Dates;
import dev.pobga.logs.internal.parse.Numbers;
import dev.pobga.logs.internal.parse.PeriodName;
import dev.pobga.logs.internal.table.Column;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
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

  private static final Pattern IGNORED_WORD =
      Pattern.compile("of|the|name|iso|fiscal|is|daily|weekly|monthly|net|gross");

  /** Headings of a time that may as well head an item, as in "Voice, SMS, Data". */
  private static final Set<String> AMBIGUOUS_TIME_WORDS =
      Set.of("data", "dato", "t", "ts", "ds", "dt", "step");

  private static final Pattern FLAG = Pattern.compile("(?i)[01]([.,]0+)?|true|false|yes|no");

  /** Cells that say when, or whether, or how large a share, and so name no item. */
  private static final Pattern NO_NAME =
      Pattern.compile(
          "(?i)\\d\\d?:\\d\\d.*|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?"
              + "|true|false|yes|no|y|n|[-+<> ]*[\\d.,]+\\h?%");

  /** A number with a currency or a unit that the reader may not know. */
  private static final Pattern WITH_UNIT =
      Pattern.compile("([^\\d%]{0,5}?)(\\d[\\d.,]*)([^\\d%]{0,8})");

  private final Column column;
  private final List<String> cells;
  private final int headRows;
  private final List<String> words;
  private final List<String> distinct;
  private final Kind kind;
  private final double[] numbers;
  private final int[] codes;
  private final long[] lines;
  private final double filledShare;
  private final boolean whole;

  /**
   * Takes the column's sampled cells.
   *
   * @param lines the line of each
   * @param headRows how many of them, from the first, are neighbours in the file
   * @param firstFilled the column's first cell that is not blank, which the sample may lack
   */
  ColumnProfile(Column column, List<String> cells, long[] lines, int headRows, String firstFilled) {
    this.lines = lines;
    this.column = column;
    this.cells = cells;
    this.headRows = headRows;
    String name = column.name();
    words = HeadingKind.wordsOf(name.substring(0, Math.min(name.length(), Limits.MAX_NAME_CHARS)));
    Map<String, Integer> seen = new LinkedHashMap<>();
    codes = cells.stream().mapToInt(cell -> seen.computeIfAbsent(cell, c -> seen.size())).toArray();
    filledShare = 1 - (double) Collections.frequency(cells, "") / cells.size();
    distinct =
        Stream.concat(
                seen.keySet().stream(), Stream.of(firstFilled).filter(c -> !seen.containsKey(c)))
            .filter(cell -> !cell.isEmpty() && !Cells.isPlaceholder(cell) && !Numbers.isNil(cell))
            .filter(cell -> !Cells.isTotal(cell))
            .toList();
    List<String> typed = cells.stream().filter(cell -> !cell.isEmpty()).limit(TYPED_CELLS).toList();
    boolean numeric =
        mostly(Cells::isNumber)
            || 2 * typed.stream().filter(Cells::isNumber).count() > typed.size();
    boolean dates = !numeric && mostly(Dates::isDate);
    boolean units = !numeric && !dates && hasUnits();
    kind =
        distinct.isEmpty()
            ? Kind.BLANK
            : numeric || units ? Kind.NUMBER : dates ? Kind.DATE : Kind.TEXT;
    char mark =
        all(cell -> !Cells.isNumber(cell) || !Double.isNaN(Numbers.parse(cell, '.'))) ? '.' : ',';
    double[] byCode =
        seen.keySet().stream()
            .limit(kind == Kind.NUMBER ? seen.size() : 0)
            .map(cell -> units ? WITH_UNIT.matcher(cell).replaceFirst("$2") : cell)
            .mapToDouble(cell -> Numbers.parse(cell, mark))
            .toArray();
    numbers =
        kind == Kind.NUMBER ? Arrays.stream(codes).mapToDouble(c -> byCode[c]).toArray() : byCode;
    whole = kind == Kind.NUMBER && Arrays.stream(byCode).noneMatch(x -> Math.abs(x % 1) > 0);
  }

  /** Such a column is judged as numbers, so that the reader refuses it and no rows are counted. */
  private boolean hasUnits() {
    List<Matcher> parts =
        distinct.stream()
            .limit(TYPED_CELLS)
            .map(WITH_UNIT::matcher)
            .filter(Matcher::matches)
            .toList();
    boolean headed =
        isOnly(HeadingKind.QUANTITY, HeadingKind.SALES, HeadingKind.SUM, HeadingKind.COST)
            || mentions(HeadingKind.SPEND);
    return mostly(WITH_UNIT.asMatchPredicate())
        && parts.stream().map(each -> each.group(1) + "0" + each.group(3)).distinct().count() == 1
        && !words.stream().anyMatch(HeadingKind.ID::has)
        && (headed
            || (!isKnown() && mostly(cell -> cell.matches("\\D*[\\d.,]*\\d[.,]\\d\\d\\D*"))));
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

  /** The sampled cells from a line of the log, which are several in a crosstab. */
  List<String> onLine(long line) {
    return IntStream.range(0, lines.length)
        .filter(i -> lines[i] == line)
        .mapToObj(cells::get)
        .toList();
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
    return filledShare;
  }

  /** The number in a sampled row, or 0. */
  double number(int row) {
    return kind != Kind.NUMBER || Double.isNaN(numbers[row]) ? 0 : numbers[row];
  }

  /** A number that the sampled rows with the same cell share. */
  int code(int row) {
    return codes[row];
  }

  /** How many stretches of equal cells the sample has. */
  int runs() {
    return (int)
        IntStream.range(0, codes.length).filter(i -> i == 0 || codes[i] != codes[i - 1]).count();
  }

  double mean() {
    return Arrays.stream(numbers).filter(Double::isFinite).average().orElse(0);
  }

  double correlation(ColumnProfile other) {
    double mean = mean();
    double otherMean = other.mean();
    double both = 0;
    double own = 0;
    double others = 0;
    for (int row = 0; row < cells.size(); row++) {
      double a = number(row) - mean;
      double b = other.number(row) - otherMean;
      both += a * b;
      own += a * a;
      others += b * b;
    }
    return both / Math.sqrt(own * others);
  }

  /** The share of its numbers, other than 0, that have a fraction. */
  double fractionShare() {
    return Arrays.stream(numbers)
        .filter(x -> Math.abs(x) > 0)
        .map(x -> x % 1 == 0 ? 0 : 1)
        .average()
        .orElse(0);
  }

  /** How many decimals its numbers need: 0, 1, or 2 for more. */
  int decimals() {
    boolean tenths =
        Arrays.stream(numbers).noneMatch(x -> Math.abs(10 * x - Math.rint(10 * x)) > 1e-6);
    return isWhole() ? 0 : tenths ? 1 : 2;
  }

  /** Whether it holds money, by its heading, its currency or its cents. */
  boolean isMoney() {
    return mentions(HeadingKind.SALES, HeadingKind.SUM, HeadingKind.COST, HeadingKind.SPEND)
        || words.stream()
            .anyMatch(w -> w.matches("price|fare|fee|preis|prix|precio|preco|prezzo|prijs"))
        || mostly(cell -> cell.matches(".*\\p{Sc}.*"))
        || (!isKnown() && mostly(cell -> cell.matches(".*\\d[.,]\\d\\d")));
  }

  /** Whether it says only yes or no. */
  boolean isFlag() {
    return distinct.size() <= 2 && all(FLAG.asMatchPredicate());
  }

  /** Whether it keeps to a few values that are no small counts, as prices and codes do. */
  boolean hasFewLevels() {
    return kind == Kind.NUMBER
        && distinct.size() <= Math.min(6, cells.size() / 4)
        && cells.size() >= 12
        && (within(10, Double.MAX_VALUE) || fractionShare() > 0.5);
  }

  /** Whether a few scattered whole numbers recur in it, as the numbers of products do. */
  boolean isCodes() {
    DoubleSummaryStatistics range =
        Arrays.stream(numbers).filter(Double::isFinite).summaryStatistics();
    return isWhole()
        && range.getMin() >= 10
        && distinct.size() > 1
        && 8 * distinct.size() <= cells.size()
        && 10 * distinct.size() < range.getMax() - range.getMin();
  }

  /** Returns make some sales negative, but not this many. */
  boolean isOftenNegative() {
    return Arrays.stream(numbers).filter(x -> x < 0).count() >= Math.max(3, 0.15 * numbers.length);
  }

  /** Whether it holds whole numbers, and every one between its least and its greatest. */
  boolean isUnbroken() {
    double[] given = Arrays.stream(numbers).filter(Double::isFinite).distinct().sorted().toArray();
    return isWhole() && given.length > 0 && given[given.length - 1] - given[0] < given.length;
  }

  /** Whether it holds years, under a heading that says nothing else. */
  boolean isYears() {
    return cells.size() >= MIN_SERIAL_ROWS && within(1950, 2050) && !isKnown() && isUnbroken();
  }

  /** Whether its cells may name things, as words do and whole numbers may. */
  boolean mayName() {
    if (isCalendar() || filledShare() < 0.5) {
      return false;
    }
    return kind == Kind.TEXT
        ? !mostly(NO_NAME.asMatchPredicate())
            && !all(cell -> PeriodName.of(cell) != null && !cell.matches("(?i)[qw]\\d+"))
        : isWhole()
            && !mentions(
                HeadingKind.QUANTITY,
                HeadingKind.SALES,
                HeadingKind.SUM,
                HeadingKind.COST,
                HeadingKind.SPEND,
                HeadingKind.CONDITION);
  }

  /** Whether any word of the heading is a known one. */
  boolean isKnown() {
    return words.stream().anyMatch(HeadingKind::isKnown);
  }

  boolean within(double least, double most) {
    return kind == Kind.NUMBER && Arrays.stream(numbers).noneMatch(x -> x < least || x > most);
  }

  boolean isWhole() {
    return whole;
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
        || isYears()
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
    return (double) RowKey.count(List.of(this, other), headRows) / headRows;
  }
}
