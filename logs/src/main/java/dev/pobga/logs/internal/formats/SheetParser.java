package dev.pobga.logs.internal.formats;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.pobga.logs.internal.parse.Cells;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** Turns the XML of one sheet into rows of text. */
final class SheetParser {
  private static final int MAX_COLUMNS = 16_384;
  private static final int MAX_ROW_CHARS = 4_000_000;
  private static final int LETTERS = 26;

  private final XmlPart xml;
  private final SharedStrings strings;
  private final List<CellFormat> formats;
  private final boolean from1904;
  private final char mark;
  private long row;
  private long firstWithoutResult;
  private long firstFormula;
  private boolean anyResult;

  SheetParser(
      XmlPart xml, SharedStrings strings, List<CellFormat> formats, boolean from1904, char mark) {
    this.xml = xml;
    this.strings = strings;
    this.formats = formats;
    this.from1904 = from1904;
    this.mark = mark;
  }

  void read(RowAction action, MergedCells merged) throws IOException, XMLStreamException {
    while (xml.next()) {
      // Drawings have elements called row too, but deeper down.
      if (xml.is("row") && xml.depth() == 3) {
        row = xml.get("r").isEmpty() ? row + 1 : Integer.parseUnsignedInt(xml.get("r"));
        String[] cells = cells();
        if (cells.length > 0 && !action.accept(row, cells)) {
          return;
        }
      } else if (xml.is("mergeCell")) {
        String[] corners = xml.get("ref").split(":", -1);
        merged.add(columnOf(corners[0]), rowOf(corners[0]), rowOf(corners[corners.length - 1]));
      }
    }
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

  private String[] cells() throws IOException, XMLStreamException {
    List<String> cells = new ArrayList<>();
    int column = -1;
    long chars = 0;
    for (int own = xml.depth(); xml.nextWithin(own); ) {
      if (!xml.is("c")) {
        continue;
      }
      String reference = xml.get("r");
      column = reference.isEmpty() ? column + 1 : columnOf(reference);
      String text = Cells.trimmed(cell());
      chars += text.length();
      if (column < 0 || column >= MAX_COLUMNS || chars > MAX_ROW_CHARS) {
        throw new XMLStreamException("Row " + row + " is larger than a sheet allows.");
      }
      if (!text.isEmpty()) {
        while (cells.size() <= column) {
          cells.add("");
        }
        cells.set(column, text);
      }
    }
    return cells.toArray(String[]::new);
  }

  private String cell() throws IOException, XMLStreamException {
    String type = xml.get("t");
    String style = xml.get("s");
    @Nullable String value = null;
    @Nullable String formula = null;
    for (int own = xml.depth(); xml.nextWithin(own); ) {
      if (xml.is("v")) {
        value = xml.text();
      } else if (xml.is("is")) {
        value = xml.richText();
      } else if (xml.is("f")) {
        formula = xml.text();
      }
    }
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
      case "", "n" -> format(style).text(NumberInput.parseDouble(value, true), from1904, mark);
      case "s" -> strings.get(Integer.parseInt(value.strip()));
      case "b" -> value.equals("1") || value.equals("true") ? "TRUE" : "FALSE";
      case "d" ->
          value.indexOf('T') > 0 && !value.endsWith("Z")
              ? format(style).text(LocalDateTime.parse(value))
              : value;
      case "str" -> XmlPart.unescaped(value);
      default -> value;
    };
  }

  private CellFormat format(String style) {
    int index = style.isEmpty() ? 0 : Integer.parseInt(style);
    return index >= 0 && index < formats.size() ? formats.get(index) : CellFormat.GENERAL;
  }

  /** The column of a reference such as AB12, from 0. */
  private static int columnOf(String reference) {
    int column = 0;
    for (int i = 0; i < reference.length() && reference.charAt(i) >= 'A'; i++) {
      int letter = Character.toUpperCase(reference.charAt(i)) - 'A' + 1;
      column = Math.min(LETTERS * column + letter, MAX_COLUMNS + 1);
    }
    return column - 1;
  }

  private static int rowOf(String reference) {
    return Integer.parseInt("0" + reference.replaceFirst("^\\D*", ""));
  }
}
