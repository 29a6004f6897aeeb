package dev.pobga.logs.internal.table;

import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.PackedNumber;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row of a log. It has its trimmed cells, up to the last one that is not blank. */
public final class Row {
  private static final long[] NO_NUMBERS = {};

  private final long line;
  private final int fields;

  /** The cells' texts. That of a packed number is null until it is first asked for. */
  private final @Nullable String[] texts;

  /** The first cells, each as a {@link PackedNumber} if it is one. */
  private final long[] numbers;

  /** A row whose cells no separator can have shifted, so that their count says nothing. */
  public Row(long line, String[] cells) {
    this(line, cells, NO_NUMBERS, 0);
  }

  Row(long line, @Nullable String[] texts, long[] numbers, int fields) {
    this.line = line;
    this.texts = texts;
    this.numbers = numbers;
    this.fields = fields;
  }

  /** Where it starts, from 1; once a {@link Table} hands it over, as one of its {@link Places}. */
  public long line() {
    return line;
  }

  /** How many cells the file has for it, with the blank ones at its end. */
  int fields() {
    return fields;
  }

  /** The same cells in another place. */
  Row at(long place) {
    return new Row(place, texts, numbers, fields);
  }

  /** This row with another cell in the column. */
  public Row with(Column column, String cell) {
    String[] changed = padded(Math.max(width(), column.index() + 1), 0);
    changed[column.index()] = cell;
    return new Row(line, changed, NO_NUMBERS, fields);
  }

  public int width() {
    return texts.length;
  }

  /** The cell, which is blank where the row is short. */
  public String get(Column column) {
    return column.index() < width() ? cell(column.index()) : "";
  }

  /** The cell at a position below the row's width. */
  public String cell(int index) {
    String text = texts[index];
    if (text == null) {
      text = PackedNumber.text(numbers[index]);
      texts[index] = text;
    }
    return text;
  }

  /** The cell as a {@link PackedNumber}, if it was read as one. Any other may be a number too. */
  public long packed(int index) {
    return index < numbers.length ? numbers[index] : PackedNumber.NONE;
  }

  /** Takes the other row's very string for the column, if their cells are equal. */
  void share(Column column, Row other) {
    int index = column.index();
    long own = packed(index);
    if (own != PackedNumber.NONE
        ? own == other.packed(index)
        : index < width() && cell(index).equals(other.get(column))) {
      texts[index] = other.get(column);
    }
  }

  /** A copy of the cells. */
  public String[] cells() {
    return padded(width(), 0);
  }

  /** The first cells, and then room for more. */
  String[] padded(int kept, int more) {
    String[] padded = new String[kept + more];
    Arrays.setAll(padded, i -> i < Math.min(kept, width()) ? cell(i) : "");
    return padded;
  }

  /** The cells that are not blank. */
  public Stream<String> filled() {
    return IntStream.range(0, width()).mapToObj(this::cell).filter(cell -> !cell.isEmpty());
  }

  /** Roughly how much memory it takes. */
  long bytes() {
    long bytes = 80 + 4L * texts.length + 8L * numbers.length;
    for (String text : texts) {
      bytes += text == null ? 0 : 40 + text.length();
    }
    return bytes;
  }

  /** Whether this is a comment. A leading # is not enough: "#1 combo" may be an item. */
  boolean isComment() {
    if (width() == 0) {
      return false;
    }
    String first = cell(0);
    if (width() == 1) {
      return first.startsWith("```") || (first.startsWith("#") && !Cells.isPlaceholder(first));
    }
    return (first.startsWith("# ") || first.startsWith("##")) && filled().noneMatch(Cells::isValue);
  }
}
