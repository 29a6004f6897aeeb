package dev.pobga.logs.internal.formats;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.parse.LogErrors;
import java.io.IOException;
import java.net.URI;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamException;

/** An .xlsx workbook: its sheets, and the styles and strings that their cells refer to. */
public final class Workbook {
  /** The most sheets, styles or links. A spreadsheet's own limit on styles is 65,490. */
  private static final int MAX_ENTRIES = 200_000;

  /** A sheet of cells, with the path of its XML in the archive. */
  public record Sheet(String name, boolean hidden, String path) {}

  private record Link(String type, String path) {}

  private final ZipArchive zip;
  private final SharedStrings strings;
  private final List<Sheet> sheets = new ArrayList<>();
  private final List<CellFormat> formats = new ArrayList<>();
  private boolean from1904;
  private boolean awaitsCalculation;

  /** Reads all but the sheets' cells. */
  public Workbook(ZipArchive zip, SharedStrings strings) throws IOException {
    this.zip = zip;
    this.strings = strings;
    try {
      String main = mainPart();
      Map<String, Link> links = linksOf(main);
      readSheets(main, links);
      for (Link link : links.values()) {
        if (link.type().endsWith("/styles") && zip.has(link.path())) {
          readStyles(link.path());
        } else if (link.type().endsWith("/sharedStrings") && zip.has(link.path())) {
          readStrings(link.path());
        }
      }
    } catch (XMLStreamException | IllegalArgumentException e) {
      throw failure(e);
    }
  }

  private RuntimeException failure(Exception e) {
    return e instanceof InvalidInputException known ? known : ZipArchive.damaged(zip.name(), e);
  }

  private String mainPart() throws IOException, XMLStreamException {
    String main =
        linksOf("").values().stream()
            .filter(link -> link.type().endsWith("/officeDocument"))
            .map(Link::path)
            .findFirst()
            .orElse("xl/workbook.xml");
    if (main.endsWith(".xml") && main.contains("workbook") && zip.has(main)) {
      return main;
    }
    String kind =
        zip.has("content.xml")
            ? "an OpenDocument file, such as an .ods spreadsheet"
            : main.endsWith(".bin")
                ? "a binary .xlsb workbook"
                : "a document, but no .xlsx workbook";
    throw LogErrors.in(zip.name(), "this is " + kind + ". Save its table as .xlsx or as CSV.");
  }

  /** The parts that a part refers to, by their ids. */
  private Map<String, Link> linksOf(String part) throws IOException, XMLStreamException {
    String folder = part.substring(0, part.lastIndexOf('/') + 1);
    String path = folder + "_rels/" + part.substring(folder.length()) + ".rels";
    Map<String, Link> links = new HashMap<>();
    if (zip.has(path)) {
      try (XmlPart xml = new XmlPart(zip, path)) {
        while (xml.next()) {
          if (xml.is("Relationship") && !xml.get("TargetMode").equals("External")) {
            URI target = URI.create("/" + folder).resolve(xml.get("Target").replace(" ", "%20"));
            String found = String.valueOf(target.getPath()).replaceFirst("^/", "");
            links.put(xml.get("Id"), new Link(xml.get("Type"), found));
            check(links.size());
          }
        }
      }
    }
    return links;
  }

  private void readSheets(String path, Map<String, Link> links)
      throws IOException, XMLStreamException {
    try (XmlPart xml = new XmlPart(zip, path)) {
      while (xml.next()) {
        if (xml.is("workbookPr")) {
          from1904 |= xml.isTrue("date1904");
        } else if (xml.is("calcPr")) {
          awaitsCalculation = xml.isTrue("fullCalcOnLoad");
        } else if (xml.is("sheet")) {
          Link link = links.get(xml.get("id"));
          if (link == null) {
            throw new XMLStreamException("A sheet has no part.");
          }
          boolean hidden = xml.get("state").matches("hidden|veryHidden");
          sheets.add(new Sheet(XmlPart.unescaped(xml.get("name")), hidden, link.path()));
          check(sheets.size());
        }
      }
    }
  }

  private void readStyles(String path) throws IOException, XMLStreamException {
    Map<Integer, CellFormat> custom = new HashMap<>();
    try (XmlPart xml = new XmlPart(zip, path)) {
      while (xml.next()) {
        boolean ofCells = xml.is("cellXfs");
        if (!ofCells && !xml.is("numFmts")) {
          continue;
        }
        for (int list = xml.depth(); xml.nextWithin(list); ) {
          if (xml.is(ofCells ? "xf" : "numFmt")) {
            int id = Integer.parseInt("0" + xml.get("numFmtId"));
            if (ofCells) {
              formats.add(custom.getOrDefault(id, CellFormat.builtIn(id)));
            } else {
              custom.put(id, CellFormat.of(xml.get("formatCode")));
            }
            check(formats.size() + custom.size());
          }
        }
      }
    }
  }

  private void readStrings(String path) throws IOException, XMLStreamException {
    try (XmlPart xml = new XmlPart(zip, path)) {
      while (xml.next()) {
        if (xml.is("si")) {
          strings.add(xml.richText());
        }
      }
    }
    strings.flush();
  }

  private void check(int entries) {
    if (entries > MAX_ENTRIES) {
      throw LogErrors.in(
          zip.name(),
          "the workbook has more than %,d sheets or styles. Save its table as CSV."
              .formatted(MAX_ENTRIES));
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
    try (XmlPart xml = new XmlPart(zip, sheet.path())) {
      SheetParser parser = new SheetParser(xml, strings, formats, from1904, mark);
      MergedCells merged = new MergedCells(zip.name());
      parser.read(action, merged);
      parser.warnOfFormulas(awaitsCalculation, warnings);
      return merged;
    } catch (XMLStreamException | IllegalArgumentException | DateTimeException e) {
      throw failure(e);
    }
  }
}
