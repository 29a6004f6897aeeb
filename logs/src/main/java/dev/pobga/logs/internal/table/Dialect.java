package dev.pobga.logs.internal.table;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.logs.internal.parse.PackedNumber;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a log's bytes become rows.
 *
 * @param padded whether spaces may stand around quoted cells, which takes a slower parser
 */
record Dialect(LogBytes source, Charset charset, String separator, boolean padded) {
  static final int MAX_ROW_CHARS = 4_000_000;
  static final int MAX_COLUMNS = 100_000;
  static final String TOO_LONG =
      "the row is too long: the limits are "
          + MAX_ROW_CHARS
          + " characters and "
          + MAX_COLUMNS
          + " columns. Check its line ends and quotes.";
  private static final int SAMPLE_ROWS = 200;
  private static final int SAMPLE_CELLS = 200_000;
  private static final int HEAD_CHARS = 1 << 16;
  private static final int SCORED_CELLS = 20;

  /** While a shorter file is read, the other core is busy compiling. */
  private static final long READ_AHEAD_BYTES = 8 << 20;

  /** The comma is last, and so loses ties, because it also occurs within numbers. */
  private static final List<String> SEPARATORS = List.of("\t", ";", "::", "|", ",");

  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=([^\r\n\"])\"?\\1*[\r\n]");
  private static final Pattern PADDED_QUOTE = Pattern.compile("[,;|\t:] +\"|\" +[,;|\t:\r\n]");
  private static final Pattern MARKUP = Pattern.compile("\\s*(\\[\\s*)?\\{\\s*\"|\\s*<[?!]");

  /**
   * Finds the separator that splits the first rows best.
   *
   * @param wanted the folded names that the header is expected to hold
   */
  static Dialect detect(
      LogBytes source, Charset charset, @Nullable String given, Set<String> wanted) {
    if (source.rows() != null) {
      return new Dialect(source, charset, ",", false);
    }
    String head = head(source, charset);
    if (MARKUP.matcher(head).lookingAt()) {
      throw LogErrors.in(source.name(), "this looks like JSON or XML. Export the log as CSV.");
    }
    boolean padded = isPadded(head);
    if (given != null) {
      return new Dialect(source, charset, named(source.name(), given), padded);
    }
    Matcher declared = DECLARED.matcher(head);
    if (declared.lookingAt()) {
      return new Dialect(source, charset, declared.group(1), padded);
    }
    Dialect best = new Dialect(source, charset, ",", padded);
    double bestScore = 0;
    for (String separator : SEPARATORS) {
      Dialect candidate = new Dialect(source, charset, separator, padded);
      double score = head.contains(separator) ? candidate.score(wanted) : 0;
      if (score > bestScore) {
        best = candidate;
        bestScore = score;
      }
    }
    return best;
  }

  private static boolean isPadded(String head) {
    return head.indexOf('"') >= 0 && PADDED_QUOTE.matcher(head).find();
  }

  /** This dialect for another file, if under it that file has this header on the same line. */
  @Nullable Dialect sharedBy(LogBytes other, Charset itsCharset, Row header) {
    if (other.rows() != null) {
      return null;
    }
    Dialect same = new Dialect(other, itsCharset, separator, isPadded(head(other, itsCharset)));
    boolean[] found = {false};
    try {
      same.read(
          row -> {
            found[0] = row.line() == header.line() && Preamble.sameCells(row, header);
            return row.line() < header.line() && (row.width() < header.width() || row.isComment());
          });
    } catch (InvalidInputException e) {
      return null; // The file's own dialect may read it.
    }
    return found[0] ? same : null;
  }

  /** Hands over each row that is not blank, until the action returns false. */
  void read(Predicate<Row> action) {
    RowSource sheet = source.rows();
    if (sheet != null) {
      sheet.read(action);
      return;
    }
    RowBuilder builder = new RowBuilder(source.name());
    try (Reader text = source.text(charset);
        CsvReader<Row> rows =
            CsvReader.builder()
                .fieldSeparator(separator)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowUnclosedQuote(false)
                .trimWhitespacesAroundQuotes(padded)
                .maxBufferSize(2 * MAX_ROW_CHARS)
                .build(builder, text)) {
      for (Row row : rows) {
        if (row.width() > 0 && !action.test(row)) {
          return;
        }
      }
    } catch (CsvParseException e) {
      if (e.getCause() instanceof InvalidInputException error) {
        throw error;
      }
      if ((e + " " + e.getCause()).contains("buffer size")) {
        throw tooLong(source.name(), builder.line());
      }
      throw LogErrors.in(
          source.name() + ", line " + builder.line() + ", column " + (builder.count + 1),
          "a quote is not closed, or text follows the closing quote. Put the whole cell in quotes,"
              + " and double any quote inside it.");
    } catch (IOException e) {
      throw LogBytes.unreadable(source.name(), e);
    }
  }

  /** The same for a whole reading, in which a long text is split into cells on another core. */
  void readAhead(Predicate<Row> action) {
    if (source.rows() == null
        && source.size() >= READ_AHEAD_BYTES
        && Runtime.getRuntime().availableProcessors() > 1) {
      ReadAhead.read(this::read, action);
    } else {
      read(action);
    }
  }

  /** The first rows, as far as they can be read. An error in the very first is thrown. */
  List<Row> sample() {
    List<Row> rows = new ArrayList<>();
    long[] cells = {0};
    long[] chars = {0};
    try {
      read(
          row -> {
            rows.add(row);
            cells[0] += row.width();
            chars[0] += row.filled().mapToLong(String::length).sum();
            return rows.size() < SAMPLE_ROWS
                && cells[0] < SAMPLE_CELLS
                && chars[0] < 2 * MAX_ROW_CHARS;
          });
    } catch (InvalidInputException e) {
      if (rows.stream().allMatch(Row::isComment)) {
        throw e;
      }
    }
    return rows;
  }

  static InvalidInputException tooLong(String file, long line) {
    return LogErrors.at(file, line, TOO_LONG);
  }

  /** A point for each row that splits, more if it splits into values or into wanted names. */
  private double score(Set<String> wanted) {
    List<Row> rows;
    try {
      rows = sample();
    } catch (InvalidInputException e) {
      return 0;
    }
    double score = 0;
    boolean named = false;
    for (Row row : rows) {
      if (row.width() > 1 && !row.isComment()) {
        List<String> cells = row.filled().limit(SCORED_CELLS).toList();
        score += 1 + (double) cells.stream().filter(Cells::isValue).count() / cells.size();
        named |= cells.stream().map(Cells::folded).anyMatch(wanted::contains);
      }
    }
    return named ? score + 2 * SAMPLE_ROWS : score;
  }

  private static String named(String file, String given) {
    String separator =
        switch (given.toLowerCase(Locale.ROOT)) {
          case "tab", "\\t" -> "\t";
          case "comma" -> ",";
          case "semicolon" -> ";";
          case "pipe" -> "|";
          case "space" -> " ";
          default -> given;
        };
    if (!separator.matches("[^\\p{Alnum}\"#\r\n]{1,4}")) {
      throw LogErrors.in(
          file,
          "log.separator "
              + Text.quote(given)
              + " cannot separate cells. Use a mark such as \";\", or tab or space.");
    }
    return separator;
  }

  private static String head(LogBytes source, Charset charset) {
    try (Reader text = source.text(charset)) {
      char[] head = new char[HEAD_CHARS];
      int length = 0;
      for (int count; (count = text.read(head, length, head.length - length)) > 0; ) {
        length += count;
      }
      return new String(head, 0, length);
    } catch (IOException e) {
      throw LogBytes.unreadable(source.name(), e);
    }
  }

  private static final class RowBuilder extends AbstractBaseCsvCallbackHandler<Row> {
    private final String file;
    private @Nullable String[] cells = new String[16];
    private long[] numbers = new long[16];
    private int count;
    private int width;
    private long chars;

    RowBuilder(String file) {
      this.file = file;
    }

    long line() {
      return getStartingLineNumber();
    }

    @Override
    protected void handleBegin(long line) {
      // A long-lived array would make the collector track every cell.
      cells = new String[Math.max(1, count)];
      numbers = new long[cells.length];
      count = 0;
      width = 0;
      chars = 0;
    }

    @Override
    protected void handleField(int index, char[] text, int offset, int length, boolean quoted) {
      chars += length;
      if (index >= MAX_COLUMNS || chars > MAX_ROW_CHARS) {
        throw tooLong(file, line());
      }
      int start = offset;
      int end = offset + length;
      while (start < end && Cells.isPadding(text[start])) {
        start++;
      }
      while (start < end && Cells.isPadding(text[end - 1])) {
        end--;
      }
      if (count == cells.length) {
        cells = Arrays.copyOf(cells, 2 * count);
        numbers = Arrays.copyOf(numbers, 2 * count);
      }
      numbers[count] = PackedNumber.of(text, start, end);
      if (numbers[count] == PackedNumber.NONE) {
        cells[count] = start == end ? "" : new String(text, start, end - start);
      }
      count++;
      width = start == end ? width : count;
    }

    @Override
    protected Row buildRecord() {
      return new Row(
          line(), width == cells.length ? cells : Arrays.copyOf(cells, width), numbers, count);
    }
  }
}
