package dev.pobga.logs.internal.formats;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.pobga.logs.internal.parse.Cells;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.poi.ss.usermodel.Comment;
import org.apache.poi.ss.util.CellRangeAddress;
import org.apache.poi.ss.util.CellReference;
import org.apache.poi.xssf.eventusermodel.XSSFSheetXMLHandler;
import org.apache.poi.xssf.eventusermodel.XSSFSheetXMLHandler.SheetContentsHandler;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.AttributesImpl;
import org.xml.sax.helpers.XMLFilterImpl;

/**
 * Makes rows of text from the cells that POI's handler finds in a sheet. It sees the XML on its way
 * to that handler, which tells nothing of merged cells, formulas with no result, or a cell's type.
 */
final class SheetCells extends XMLFilterImpl implements SheetContentsHandler {
  private static final int MAX_COLUMNS = 16_384;
  private static final int MAX_ROW_CHARS = 4_000_000;

  /** Ends the parsing when the action wants no more rows. */
  static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final List<CellFormat> formats;
  private final boolean from1904;
  private final char mark;
  private final RowAction action;
  private final MergedCells merged;
  private final List<String> cells = new ArrayList<>();
  private final StringBuilder content = new StringBuilder();
  private long row;
  private long rowChars;
  private int column;
  private String type = "n";
  private CellFormat format = CellFormat.GENERAL;
  private @Nullable String formula;
  private @Nullable String value;
  private long firstWithoutResult;
  private long firstFormula;
  private boolean anyResult;

  SheetCells(
      SharedStrings strings,
      List<CellFormat> formats,
      boolean from1904,
      char mark,
      RowAction action,
      MergedCells merged) {
    this.formats = formats;
    this.from1904 = from1904;
    this.mark = mark;
    this.action = action;
    this.merged = merged;
    // With no styles, POI gives a number as it is stored, and not as it is shown.
    setContentHandler(
        new XSSFSheetXMLHandler(null, strings, this, /* formulasNotResults= */ false));
  }

  @Override
  public void startElement(String uri, String name, String prefixed, Attributes attributes)
      throws SAXException {
    content.setLength(0);
    if (name.equals("c")) {
      String reference = attributes.getValue("r");
      column = reference == null ? column + 1 : columnOf(reference);
      type = Objects.requireNonNullElse(attributes.getValue("t"), "n");
      int style = Integer.parseInt(Objects.requireNonNullElse(attributes.getValue("s"), "0"));
      format = style >= 0 && style < formats.size() ? formats.get(style) : CellFormat.GENERAL;
      formula = null;
      value = null;
    } else if (name.equals("mergeCell")) {
      CellRangeAddress range = CellRangeAddress.valueOf(attributes.getValue("ref"));
      merged.add(range.getFirstColumn(), range.getFirstRow() + 1, range.getLastRow() + 1);
    }
    // POI would prefix an error, and take the word false for true. Without a type, it changes
    // neither.
    boolean asStored = name.equals("c") && (type.equals("e") || type.equals("b"));
    super.startElement(uri, name, prefixed, asStored ? new AttributesImpl() : attributes);
  }

  @Override
  public void characters(char[] text, int start, int length) throws SAXException {
    content.append(text, start, length);
    super.characters(text, start, length);
  }

  @Override
  public void endElement(String uri, String name, String prefixed) throws SAXException {
    if (name.equals("f")) {
      formula = content.toString();
    } else if (name.equals("c")) {
      put(Cells.trimmed(text()));
    }
    super.endElement(uri, name, prefixed);
  }

  @Override
  public void startRow(int index) {
    row = index + 1L;
    rowChars = 0;
    column = -1;
    cells.clear();
  }

  @Override
  public void cell(@Nullable String reference, @Nullable String text, @Nullable Comment comment) {
    if (text == null && !content.toString().isBlank()) {
      throw new IllegalArgumentException("A shared string is not named by its number.");
    }
    value = text;
  }

  @Override
  public void endRow(int index) {
    if (!cells.isEmpty() && !action.accept(row, cells.toArray(String[]::new))) {
      throw new Stopped();
    }
  }

  private String text() {
    if (formula != null) {
      firstFormula = firstFormula > 0 ? firstFormula : row;
      if (value == null || (value.isEmpty() && !type.equals("str"))) {
        firstWithoutResult = firstWithoutResult > 0 ? firstWithoutResult : row;
        return "=" + formula; // A blank would be read as 0.
      }
      anyResult |= !value.equals("0");
    }
    if (value == null || value.isBlank()) {
      return "";
    }
    return switch (type) {
      case "n" -> format.text(NumberInput.parseDouble(value, true), from1904, mark);
      case "d" ->
          value.indexOf('T') > 0 && !value.endsWith("Z")
              ? format.text(LocalDateTime.parse(value))
              : value;
      case "str" -> XmlPart.unescaped(value);
      case "b" -> value.equals("1") || value.equals("true") ? "TRUE" : "FALSE";
      default -> value;
    };
  }

  private void put(String text) throws SAXException {
    rowChars += text.length();
    if (column < 0 || column >= MAX_COLUMNS || rowChars > MAX_ROW_CHARS) {
      throw new SAXException("Row " + row + " is larger than a sheet allows.");
    }
    if (!text.isEmpty()) {
      while (cells.size() <= column) {
        cells.add("");
      }
      cells.set(column, text);
    }
  }

  /** POI's parser of whole references matches several patterns, which is slow for every cell. */
  private static int columnOf(String reference) {
    int letters = 0;
    while (letters < reference.length() && reference.charAt(letters) >= 'A') {
      letters++;
    }
    return CellReference.convertColStringToIndex(reference.substring(0, letters));
  }

  /** Programs that write workbooks without calculating them store no result, or 0 for each. */
  void warnOfFormulas(boolean awaitsCalculation, List<String> warnings) {
    long first =
        firstWithoutResult > 0
            ? firstWithoutResult
            : awaitsCalculation && !anyResult ? firstFormula : 0;
    if (first > 0) {
      warnings.add(
          "The workbook has formulas that were never calculated, the first on line "
              + first
              + ". Open it in a spreadsheet, recalculate it and save it.");
    }
  }
}
