package dev.pobga.logs.internal.formats;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.parse.LogErrors;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.poi.ooxml.POIXMLTypeLoader;
import org.apache.poi.openxml4j.exceptions.OpenXML4JException;
import org.apache.poi.openxml4j.opc.OPCPackage;
import org.apache.poi.openxml4j.opc.PackagePart;
import org.apache.poi.xssf.eventusermodel.XSSFReader;
import org.apache.poi.xssf.usermodel.XSSFRelation;
import org.apache.xmlbeans.XmlException;
import org.apache.xmlbeans.XmlOptions;
import org.openxmlformats.schemas.spreadsheetml.x2006.main.CTNumFmt;
import org.openxmlformats.schemas.spreadsheetml.x2006.main.CTSheet;
import org.openxmlformats.schemas.spreadsheetml.x2006.main.CTStylesheet;
import org.openxmlformats.schemas.spreadsheetml.x2006.main.CTWorkbook;
import org.openxmlformats.schemas.spreadsheetml.x2006.main.CTXf;
import org.openxmlformats.schemas.spreadsheetml.x2006.main.STSheetState;
import org.openxmlformats.schemas.spreadsheetml.x2006.main.StyleSheetDocument;
import org.openxmlformats.schemas.spreadsheetml.x2006.main.WorkbookDocument;
import org.xml.sax.SAXException;

/** An .xlsx workbook, read with Apache POI: its sheets, and the styles and strings of its cells. */
public final class Workbook {
  /** A strict workbook differs from the usual kind in its namespaces. */
  private static final XmlOptions EITHER_KIND =
      new XmlOptions(POIXMLTypeLoader.DEFAULT_XML_OPTIONS)
          .setLoadSubstituteNamespaces(
              Map.of(
                  XmlPart.STRICT,
                  XSSFRelation.NS_SPREADSHEETML,
                  "http://purl.oclc.org/ooxml/officeDocument/relationships",
                  "http://schemas.openxmlformats.org/officeDocument/2006/relationships"));

  /** A sheet of cells, with the id by which the workbook refers to its XML. */
  public record Sheet(String name, boolean hidden, String id) {}

  private final String name;
  private final SharedStrings strings;
  private final XSSFReader reader;
  private final List<Sheet> sheets = new ArrayList<>();
  private final List<CellFormat> formats = new ArrayList<>();
  private final boolean from1904;
  private final boolean awaitsCalculation;

  /** Reads all but the sheets' cells. */
  public Workbook(ZipArchive zip, SharedStrings strings) throws IOException {
    name = zip.name();
    this.strings = strings;
    refuseOtherDocuments(zip);
    try {
      WorkbookEntries entries = new WorkbookEntries(zip);
      OPCPackage parts = OPCPackage.open(entries);
      reader = new XSSFReader(parts, /* allowStrictOoxmlFiles= */ true);
      CTWorkbook book =
          WorkbookDocument.Factory.parse(entries.held(reader.getWorkbookData()), EITHER_KIND)
              .getWorkbook();
      from1904 = book.isSetWorkbookPr() && book.getWorkbookPr().getDate1904();
      awaitsCalculation = book.isSetCalcPr() && book.getCalcPr().getFullCalcOnLoad();
      for (CTSheet sheet : book.getSheets().getSheetArray()) {
        boolean hidden = !sheet.getState().equals(STSheetState.VISIBLE);
        sheets.add(new Sheet(XmlPart.unescaped(sheet.getName()), hidden, sheet.getId()));
      }
      for (PackagePart part : parts.getPartsByContentType(XSSFRelation.STYLES.getContentType())) {
        readStyles(entries.held(part.getInputStream()));
      }
      for (PackagePart part :
          parts.getPartsByContentType(XSSFRelation.SHARED_STRINGS.getContentType())) {
        strings.read(part.getInputStream());
      }
    } catch (OpenXML4JException | XmlException | SAXException | RuntimeException e) {
      throw failure(e);
    }
  }

  private static void refuseOtherDocuments(ZipArchive zip) {
    if (zip.paths().stream().noneMatch(path -> path.matches("(?i).*workbook[^/]*\\.xml"))) {
      String kind =
          zip.has("content.xml")
              ? "an OpenDocument file, such as an .ods spreadsheet"
              : zip.has("xl/workbook.bin")
                  ? "a binary .xlsb workbook"
                  : "a document, but no .xlsx workbook";
      throw LogErrors.in(zip.name(), "this is " + kind + ". Save its table as .xlsx or as CSV.");
    }
  }

  /** POI reports damage with exceptions of many kinds, and wraps those of our limits in them. */
  private InvalidInputException failure(Exception e) {
    for (Throwable cause = e; cause != null; cause = cause.getCause()) {
      if (cause instanceof InvalidInputException known) {
        return known;
      }
    }
    return ZipArchive.damaged(name, e);
  }

  private void readStyles(InputStream in) throws IOException, XmlException {
    CTStylesheet styles = StyleSheetDocument.Factory.parse(in, EITHER_KIND).getStyleSheet();
    Map<Long, CellFormat> byId = new HashMap<>();
    if (styles.isSetNumFmts()) {
      for (CTNumFmt format : styles.getNumFmts().getNumFmtArray()) {
        byId.put(format.getNumFmtId(), CellFormat.of(format.getFormatCode()));
      }
    }
    if (styles.isSetCellXfs()) {
      for (CTXf style : styles.getCellXfs().getXfArray()) {
        formats.add(
            byId.computeIfAbsent(style.getNumFmtId(), id -> CellFormat.builtIn(id.intValue())));
      }
    }
  }

  /** The sheets, in the order of their tabs. */
  public List<Sheet> sheets() {
    return sheets;
  }

  /**
   * Hands over each row of a sheet that is not blank, up to its last cell that is not blank.
   *
   * @param mark the decimal mark to write numbers with
   * @return the merged cells, if the action has let the sheet be read to its end
   */
  public MergedCells read(Sheet sheet, char mark, RowAction action, List<String> warnings)
      throws IOException {
    MergedCells merged = new MergedCells(name);
    SheetCells cells = new SheetCells(strings, formats, from1904, mark, action, merged);
    try {
      XmlPart.parse(reader.getSheet(sheet.id()), cells);
    } catch (SheetCells.Stopped e) {
      return merged;
    } catch (UncheckedIOException e) {
      throw e; // The action could not store a row, which is no fault of the workbook.
    } catch (OpenXML4JException | SAXException | RuntimeException e) {
      throw failure(e);
    }
    cells.warnOfFormulas(awaitsCalculation, warnings);
    return merged;
  }
}
