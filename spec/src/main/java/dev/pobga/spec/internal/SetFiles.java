package dev.pobga.spec.internal;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The CSV files that a set's {@code pairs}, {@code edges} and {@code constraints} may name. */
final class SetFiles {
  static final List<String> KEYS = List.of("pairs", "edges", "constraints");

  private static final Set<String> NAME_COLUMNS =
      Set.of("item", "row", "column", "from", "to", "name");
  private static final Set<String> CONSTRAINT_KEYS = Set.of("name", "min", "max");

  /** A cell that one of the three kinds of header must have. */
  private static final Pattern HEADER =
      Pattern.compile("(?i)(^|[,;\\t])[ \"]*+(column|to|min|max)[ \"]*+($|[,;\\t])");

  private static final String SPACE = "[\\x{a0}\\x{200b}]";
  private static final String EDGE = "[\",;\t]";

  /** Spaces at the edge of a cell that {@code strip} would leave. */
  private static final Pattern INVISIBLE =
      Pattern.compile("(?m)(?<=^|%2$s)%1$s++|(?<!%1$s)%1$s++(?=$|%2$s)".formatted(SPACE, EDGE));

  private SetFiles() {}

  /** The entries of a list that has been inlined. */
  static List<Node> rows(Node list) {
    if (list.value() instanceof String) {
      throw list.error(
          "a file can be named only in a spec file, as 'pobga apply' then inlines it. Give the list"
              + " itself.");
    }
    return list.list();
  }

  /** The list in a file's text. Its nodes name their own lines. */
  static Node read(Node place, String source, String text) {
    if (text.indexOf(0) >= 0) {
      throw SpecSource.binary(source, "CSV");
    }
    String composed = Normalizer.normalize(PastedText.unfenced(text), Normalizer.Form.NFC);
    List<String> lines =
        new ArrayList<>(INVISIBLE.matcher(composed).replaceAll("").lines().toList());
    int top =
        IntStream.range(0, lines.size())
            .filter(n -> HEADER.matcher(lines.get(n)).find())
            .findFirst()
            .orElse(-1);
    if (top < 0) {
      throw new InvalidInputException(
          source
              + ": no row is a header. Name the columns as the entries' keys, such as"
              + " item,from,to,max.");
    }
    // Titles above the header are blanked, not removed, so that messages give the right lines.
    Collections.fill(lines.subList(0, top), "");
    char separator =
        lines.get(top).contains("\t") ? '\t' : lines.get(top).contains(";") ? ';' : ',';
    List<CsvRecord> records;
    try {
      records =
          CsvReader.builder()
              .fieldSeparator(separator)
              .allowUnclosedQuote(false)
              .trimWhitespacesAroundQuotes(true)
              .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
              .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
              .ofCsvRecord(String.join("\n", lines))
              .stream()
              .filter(record -> !String.join("", record.getFields()).isBlank())
              .filter(record -> record.getFieldCount() > 1 || !record.getField(0).startsWith("#"))
              .toList();
    } catch (CsvParseException e) {
      throw new InvalidInputException(
          source + ": check its quotes: " + Text.printable(String.valueOf(e.getMessage())), e);
    }
    if (records.size() < 2) {
      throw new InvalidInputException(source + ": give a header, and then a row for each entry.");
    }
    List<String> header = records.get(0).getFields().stream().map(String::strip).toList();
    List<Node> rows =
        records.stream()
            .skip(1)
            .map(record -> row(place.path(), source, header, record, separator == ';'))
            .toList();
    SetRows.check(rows);
    return new Node(place.source(), place.line(), place.path(), rows);
  }

  private static Node row(
      String path, String source, List<String> header, CsvRecord record, boolean decimalCommas) {
    int line = (int) record.getStartingLineNumber();
    boolean constraint = path.endsWith("constraints");
    Map<String, Node> fields = new LinkedHashMap<>();
    Map<String, Node> weights = new LinkedHashMap<>();
    Node row = new Node(source, line, path, fields);
    for (int c = 0; c < record.getFieldCount(); c++) {
      String cell = record.getField(c).strip();
      if (cell.isEmpty()) {
        continue;
      }
      if (c >= header.size()) {
        throw row.error(
            "this row has more cells than the header. Quote a cell that holds the separator.");
      }
      if (cell.chars().anyMatch(Character::isISOControl)) {
        throw row.error(
            Text.quote(cell) + " holds a line break or a control character. Remove it.");
      }
      String key = header.get(c).toLowerCase(Locale.ROOT);
      boolean weight = constraint && !CONSTRAINT_KEYS.contains(key);
      if (decimalCommas && (weight || !NAME_COLUMNS.contains(key))) {
        if (cell.matches("-?[1-9]\\d{0,2}\\.\\d{3}")) {
          throw row.error(
              Text.quote(cell)
                  + " may be a decimal or thousands. Write it with a decimal comma, or with no"
                  + " mark.");
        }
        cell = cell.matches("[-+]?\\d*,\\d+([eE][-+]?\\d+)?") ? cell.replace(',', '.') : cell;
      }
      Node node =
          new Node(source, line, path + "." + (weight ? "weights." + header.get(c) : key), cell);
      if ((weight ? weights.put(header.get(c), node) : fields.put(key, node)) != null) {
        throw row.error("two columns are headed " + Text.quote(header.get(c)) + ". Remove one.");
      }
    }
    if (constraint) {
      fields.put("weights", new Node(source, line, path + ".weights", weights));
    }
    return row;
  }
}
