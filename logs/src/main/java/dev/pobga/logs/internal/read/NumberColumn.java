package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.Dates;
import dev.pobga.logs.internal.parse.Numbers;
import dev.pobga.logs.internal.parse.PackedNumber;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.Row;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A column of amounts: it inspects every cell, decides on a decimal mark, and then reads. */
public final class NumberColumn {
  private final Column column;
  private long numbers;
  private long words;
  private long placeholders;
  private @Nullable ExampleCell firstWord;
  private @Nullable ExampleCell needsPoint;
  private @Nullable ExampleCell needsComma;
  private @Nullable ExampleCell ambiguous;
  private char mark = '.';
  private boolean lastDecorated;
  private double lastPlain;
  private double lastWithPoint;
  private double lastWithComma;
  private @Nullable ExampleCell firstBlank;

  public NumberColumn(Column column) {
    this.column = column;
  }

  /**
   * Gives each column its decimal mark: the one given, or else the one shown by its own cells, by
   * the other columns, or by the separator.
   */
  public static void decide(
      List<NumberColumn> columns, @Nullable String given, String separator, List<String> warnings) {
    decide(columns, List.of(), given, separator, warnings);
  }

  /** The same, where the columns of other files count if none of these shows a mark. */
  static void decide(
      List<NumberColumn> columns,
      List<NumberColumn> others,
      @Nullable String given,
      String separator,
      List<String> warnings) {
    List<NumberColumn> showing =
        columns.stream().anyMatch(each -> each.needsPoint != null || each.needsComma != null)
            ? columns
            : others;
    boolean point = showing.stream().anyMatch(column -> column.needsPoint != null);
    boolean comma = showing.stream().anyMatch(column -> column.needsComma != null);
    boolean warned = false;
    for (NumberColumn each : columns) {
      ExampleCell ambiguous = each.ambiguous;
      if (given != null) {
        each.mark = given.charAt(0);
      } else if (each.needsPoint != null && each.needsComma != null) {
        throw each.column.error(
            Math.max(each.needsPoint.line(), each.needsComma.line()),
            each.needsPoint
                + " needs a decimal point, but "
                + each.needsComma
                + " needs a decimal comma. Write the whole column one way.");
      } else if (each.needsPoint != null || each.needsComma != null || ambiguous == null) {
        each.mark = each.needsComma != null ? ',' : '.';
      } else if (point != comma) {
        each.mark = comma ? ',' : '.';
      } else if (!point
          && (separator.equals(",") || (separator.equals(";") && ambiguous.text().contains(",")))) {
        each.mark = separator.equals(",") ? '.' : ',';
        if (ambiguous.text().contains(",") && !warned) {
          warned = true;
          warnings.add(
              ambiguous
                  + " was read as "
                  + Text.number(Numbers.parse(ambiguous.text(), each.mark))
                  + "; set log.decimal if that is wrong.");
        }
      } else {
        throw each.column.error(
            ambiguous.line(),
            Text.quote(ambiguous.text())
                + " could be "
                + Text.number(Numbers.parse(ambiguous.text(), '.'))
                + " or "
                + Text.number(Numbers.parse(ambiguous.text(), ','))
                + ". Set log.decimal to \".\" for the first or \",\" for the second.");
      }
    }
  }

  /** One column with the counts of its cells in all these files. It is for no reading. */
  static NumberColumn counted(List<NumberColumn> files) {
    NumberColumn whole = new NumberColumn(files.get(0).column);
    for (NumberColumn each : files) {
      whole.numbers += each.numbers;
      whole.words += each.words;
      whole.placeholders += each.placeholders;
      whole.firstWord = whole.firstWord != null ? whole.firstWord : each.firstWord;
    }
    return whole;
  }

  public Column column() {
    return column;
  }

  public void inspect(Row row) {
    long packed = row.packed(column.index());
    if (packed == PackedNumber.NONE || (needsPoint == null && PackedNumber.hasPoint(packed))) {
      inspectText(row.get(column), row);
      return;
    }
    lastPlain = PackedNumber.value(packed);
    lastDecorated = false;
    lastWithPoint = lastPlain;
    lastWithComma = lastPlain;
    numbers++;
  }

  private void inspectText(String text, Row row) {
    lastPlain = text.isEmpty() ? 0 : Numbers.plain(text, '.');
    lastDecorated = false;
    lastWithPoint = lastPlain;
    lastWithComma = lastPlain;
    if (text.isEmpty()) {
      return;
    }
    if (!Double.isNaN(lastPlain) && (needsPoint != null || text.indexOf('.') < 0)) {
      numbers++;
    } else {
      inspectUnusual(text, row);
    }
  }

  /** It is apart so that the usual case is small enough to be inlined. */
  private void inspectUnusual(String text, Row row) {
    lastWithPoint = needsComma == null ? Double.NaN : Numbers.plain(text, ',');
    lastWithComma = lastWithPoint;
    if (!Double.isNaN(lastWithComma)) {
      numbers++;
      return;
    }
    double withPoint = Numbers.parse(text, '.');
    double withComma = Numbers.parse(text, ',');
    lastWithPoint = Double.isNaN(withPoint) ? withComma : withPoint;
    lastWithComma = Double.isNaN(withComma) ? withPoint : withComma;
    if (Double.isNaN(withPoint) && Double.isNaN(withComma)) {
      lastWithPoint = 0;
      lastWithComma = 0;
      if (Numbers.isNotFinite(text)) {
        numbers++;
      } else if (Cells.isPlaceholder(text) || Numbers.isNil(text)) {
        placeholders++;
        firstBlank = first(firstBlank, text, row);
      } else {
        words++;
        firstWord = first(firstWord, text, row);
      }
      return;
    }
    numbers++;
    lastDecorated = Double.isNaN(lastPlain);
    if (Double.isNaN(withComma)) {
      needsPoint = first(needsPoint, text, row);
    } else if (Double.isNaN(withPoint)) {
      needsComma = first(needsComma, text, row);
    } else if (withPoint != withComma) {
      ambiguous = first(ambiguous, text, row);
    }
  }

  /** The cell last inspected, if it is blank or plain with a decimal point; otherwise NaN. */
  double lastPlain() {
    return lastPlain;
  }

  /** Whether the cell last inspected is a number with more than digits, such as a currency. */
  boolean isLastDecorated() {
    return lastDecorated;
  }

  /** The cell last inspected, with a decimal point if it can have one; 0 if it is no number. */
  double lastWithPoint() {
    return lastWithPoint;
  }

  double lastWithComma() {
    return lastWithComma;
  }

  /** The first cell that has a dash or a word in place of a number. */
  @Nullable ExampleCell firstBlank() {
    return firstBlank;
  }

  boolean hasDecimalPoint() {
    return mark == '.';
  }

  public boolean isBlank() {
    return numbers + words + placeholders == 0;
  }

  public boolean isMostlyNumbers() {
    return numbers > 0 && numbers >= words;
  }

  /** Whether a column that is not mostly numbers may yet have been meant as amounts: "12 kg". */
  boolean resemblesAmounts() {
    if (firstWord == null || numbers > 0) {
      return true;
    }
    String text = firstWord.text();
    return text.chars().limit(4).anyMatch(Character::isDigit)
        && !text.contains(":")
        && !Dates.isDate(text);
  }

  /** A cell under the column's decimal mark; NaN if it is no number. */
  double parse(String text) {
    return Numbers.parseAmount(text, mark);
  }

  /** The row's amount, which is finite. */
  public double read(Row row) {
    double value = readOrBlank(row, false);
    return Double.isNaN(value) ? 0 : value;
  }

  /**
   * The same, or NaN for a blank cell.
   *
   * @param outcomes whether the log is of spend and outcomes, where a blank is unreported. Words
   *     such as n/a are blanks only there, since elsewhere a blank is 0
   */
  double readOrBlank(Row row, boolean outcomes) {
    double plain = readPacked(row);
    return Double.isNaN(plain) ? readText(row, outcomes) : plain;
  }

  /** The row's amount if that can be had without its text; otherwise NaN. */
  double readPacked(Row row) {
    long packed = row.packed(column.index());
    return packed != PackedNumber.NONE && (mark == '.' || !PackedNumber.hasPoint(packed))
        ? PackedNumber.value(packed)
        : Double.NaN;
  }

  private double readText(Row row, boolean outcomes) {
    String text = row.get(column);
    double value = text.isEmpty() ? Double.NaN : Numbers.parseAmount(text, mark);
    if (Double.isFinite(value) || text.isEmpty() || Cells.isDashes(text)) {
      return value;
    }
    if (Numbers.isNil(text)) {
      return 0;
    }
    // A spreadsheet's #REF! is a mistake, and no blank.
    if (outcomes && Cells.isPlaceholder(text) && !text.startsWith("#")) {
      return Double.NaN;
    }
    String problem;
    if (Double.isInfinite(value) || Numbers.isNotFinite(text)) {
      problem = " is not a finite number. Correct it.";
    } else if (text.startsWith("=")) {
      problem = " is a formula with no result. Open the file in a spreadsheet, and save it again.";
    } else if (Cells.isNumber(text)) {
      throw column.error(
          row.line(),
          "%s is not a number under log.decimal: \"%s\". Correct one or the other."
              .formatted(Text.quote(text), mark));
    } else {
      problem = " is not a number. Write a bare number.";
    }
    throw column.error(
        row.line(),
        Text.quote(text)
            + problem
            + (outcomes
                ? " A blank outcome or budget counts as unknown, and a blank spend as 0."
                : " A blank counts as 0, so where the amount is unknown, give an estimate or leave"
                    + " out that whole round."));
  }

  private ExampleCell first(@Nullable ExampleCell earlier, String text, Row row) {
    return earlier != null ? earlier : new ExampleCell(text, column, row.line());
  }
}
