package dev.pobga.logs.internal.formats;

import static dev.pobga.logs.internal.formats.Formats.lines;
import static dev.pobga.logs.internal.formats.Formats.refused;
import static dev.pobga.logs.internal.formats.Formats.row;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.logs.internal.fixtures.TestFiles;
import dev.pobga.logs.internal.fixtures.TestWorkbook;
import dev.pobga.logs.internal.fixtures.TestWorkbook.Raw;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Samples;
import dev.pobga.logs.internal.table.TempFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbookTest {
  private static final List<List<Object>> SALES = List.of(row("t", "tea"), row(1, 5), row(2, 6));
  private static final List<List<Object>> COSTS = List.of(row("t", "tea"), row(1, 7), row(2, 8));

  private final List<String> warnings = new ArrayList<>();

  private static byte[] holding(Object cell) {
    return TestFiles.xlsx(List.of(row("t", "tea"), row(1, cell)));
  }

  private static byte[] changed(byte[] book, UnaryOperator<String> change) throws IOException {
    Map<String, String> parts = new TreeMap<>();
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(book))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        parts.put(entry.getName(), change.apply(new String(in.readAllBytes(), UTF_8)));
      }
    }
    return TestFiles.zip(parts);
  }

  @Test
  void readsAStrictWorkbookAndCellsWithNoReferences() throws IOException {
    byte[] file =
        changed(
            holding(LocalDate.of(2024, 1, 31)),
            xml ->
                xml.replaceAll(
                        "schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006",
                        "purl.oclc.org/ooxml/$1")
                    .replaceAll(" r='\\w+'", ""));
    assertThat(lines(file)).containsExactly("t|tea", "1|2024-01-31");
  }

  @ParameterizedTest
  @CsvSource({
    "1, 45322",
    "14, 2024-01-31",
    "22, 2024-01-31T00:00:00",
    "31, 2024-01-31",
    "44, 45322"
  })
  void aFormatMayBeNamedByItsNumberAlone(int id, String text) throws IOException {
    byte[] file =
        changed(
            holding(LocalDate.of(2024, 1, 31)),
            xml -> xml.replace("<xf numFmtId='164'", "<xf numFmtId='" + id + "'"));
    assertThat(lines(file)).endsWith("1|" + text);
  }

  @Test
  void aWorkbookCannotBringInAnotherFile(@TempDir Path folder) throws IOException {
    Path other = Files.writeString(folder.resolve("other.dtd"), "<!ENTITY a 'jam'>");
    String start = "<!DOCTYPE sst SYSTEM '" + other.toUri() + "'><sst";
    refused(changed(holding(5), xml -> xml.replace("<sst", start).replace(">tea<", ">&a;<")))
        .hasMessageContaining("damaged");
  }

  @Test
  void stylesThatWouldFillTheHeapAreRefused() throws IOException {
    String styles = "<cellXfs>" + "<xf/>".repeat(1_500_000);
    refused(changed(holding(5), xml -> xml.replace("<cellXfs>", styles)))
        .hasMessageContaining("too many sheets or styles");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1904.xlsx", "libreoffice.xlsx"})
  void readsWhatOtherProgramsSave(String name) throws IOException {
    assertThat(lines(Formats.resource(name)))
        .containsExactly("day|item|units", "2024-01-31|tea|1.2340", "2024-01-31|café|2.4680");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          45322.75           | dd/mm/yyyy                      | 2024-01-31
          45322.999999999    | yyyy\\-mm\\-dd                  | 2024-02-01
          45322.395833333    | m/d/yy h:mm AM/PM               | 2024-01-31T09:30:00
          45322              | [$-F800]dddd\\, mmmm dd\\, yyyy | 2024-01-31
          45292              | mmm-yy                          | 2024-01-01
          59                 | d.m.yyyy                        | 1900-02-28
          0.395833333        | h:mm:ss.000                     | 09:30:00
          1.5                | [h]:mm                          | 36:00:00
          12                 | 0 "days"                        | 12
          12                 | #,##0.00\\ [$USD];[Red]-0       | 12
          12                 | General\\ \\d                   | 12
          12                 | _-* #,##0_-;-* #,##0_-          | 12
          0.035              | 0.0%                            | 0.0350
          0.0000001          | 0.00E+00                        | 0.0000001
          7                  | 000                             | 007
          """)
  void aNumberIsADateOnlyWhereItsFormatSaysSo(double value, String code, String text) {
    assertThat(lines(holding(new TestWorkbook.Formatted(value, code)))).endsWith("1|" + text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          t='inlineStr'><is><r><t>a</t></r><r><t>b</t></r><rPh><t>x</t></rPh></is> | ab
          t='str'><f>A1</f><v>a_x0026_b</v>                                        | a&b
          ><f>1+1</f><v>2</v>                                                      | 2
          t='e'><f>1/0</f><v>#DIV/0!</v>                                           | #DIV/0!
          t='b'><v>1</v>                                                           | TRUE
          t='b'><v>false</v>                                                       | FALSE
          t='d'><v>2024-01-31T09:30:00</v>                                         | 2024-01-31T09:30:00
          """)
  void readsEachKindOfCell(String xml, String text) {
    assertThat(lines(holding(new Raw(" " + xml)))).endsWith("1|" + text);
  }

  @Test
  void anErrorOrAFormulaWithNoResultIsNoAmount() {
    assertThatThrownBy(() -> Samples.open(holding(new Raw("><f>1+1</f><v/>")), "time=t", "tea"))
        .hasMessageContainingAll("line 2", "'=1+1' is a formula with no result");
    assertThatThrownBy(() -> Samples.open(holding(new Raw(" t='e'><v>#REF!</v>")), "time=t", "tea"))
        .hasMessageContainingAll("line 2", "#REF!");
  }

  @ParameterizedTest
  @ValueSource(strings = {"time=t", "time=t;decimal=,"})
  void aStoredNumberIsNeverTakenForThousands(String keys) {
    byte[] file = TestFiles.xlsx(List.of(row("t", "tea", "jam"), row(1, 1.234, "2,5")));
    try (Log log = Samples.open(file, keys)) {
      assertThat(Samples.show(log)).isEqualTo("tea jam | 1.234 2.5");
    }
  }

  @Test
  void mergedLabelsHoldForEachRowAndAmountsForTheFirst() {
    List<List<Object>> rows =
        List.of(
            row("year", "store", "units"),
            row(2024, "north", 5),
            row(null, "south"),
            row(null, null, 7),
            row(2025, "west", 8));
    byte[] file = new TestWorkbook().sheet("a", rows, "A2:A4", "B3:B4", "C2:C3").bytes();
    assertThat(lines(file, "", warnings))
        .containsExactly(
            "year|store|units", "2024|north|5", "2024|south", "2024|south|7", "2025|west|8");
    assertThat(warnings).singleElement().asString().contains("merged", "line 2");
  }

  @Test
  void aSheetThatWasChosenByItsFirstRowsIsReadToItsEnd() {
    List<List<Object>> rows = new ArrayList<>(List.of(row("t", "tea")));
    for (int t = 1; t <= 30; t++) {
      rows.add(row(t, 2 * t));
    }
    assertThat(lines(TestFiles.xlsx(rows))).hasSize(31).endsWith("30|60");
  }

  @Test
  void aHeaderMayHaveTwoRows() {
    List<List<Object>> rows = List.of(row("t", "Sales"), row(null, "tea", "jam"), row(1, 5, 6));
    assertThat(lines(new TestWorkbook().sheet("a", rows, "A1:A2", "B1:C1").bytes()))
        .containsExactly("t|tea|jam", "1|5|6");
  }

  @Test
  void severalTablesAreAQuestionThatTheSheetSettles() {
    byte[] file = new TestWorkbook().sheet("Sales", SALES).sheet("All costs", COSTS).bytes();
    refused(file).hasMessageContainingAll("'Sales', 'All costs'", "log.sheet");
    assertThat(lines(file, "sheet=all costs", warnings)).endsWith("2|8");
    assertThat(lines(file, "sheet=1", warnings)).endsWith("2|6");
    assertThatThrownBy(() -> lines(file, "sheet=3", warnings))
        .hasMessageContainingAll("no sheet '3'", "'Sales'");
  }

  @Test
  void notesAndHiddenSheetsAreLeftOutUnlessNamed() {
    byte[] file =
        new TestWorkbook()
            .hiddenSheet("Old", COSTS)
            .sheet("About", List.of(row("Made in", 2024)))
            .sheet("Sales", SALES)
            .bytes();
    assertThat(lines(file, "", warnings)).endsWith("2|6");
    assertThat(warnings).singleElement().asString().contains("'Sales'", "'About', 'Old'");
    assertThat(lines(file, "sheet=Old", warnings)).endsWith("2|8");
  }

  @Test
  void stringsBeyondThoseInMemoryComeBackFromDisk() throws IOException {
    try (FileChannel texts = TempFile.create();
        FileChannel offsets = TempFile.create()) {
      SharedStrings strings = new SharedStrings(texts, offsets);
      for (String text : List.of("a".repeat(9_000_000), "süd", "", "west")) {
        strings.add(text);
      }
      strings.flush();
      assertThat(texts.size()).isEqualTo(8);
      assertThat(List.of(strings.get(3), strings.get(2), strings.get(1)))
          .containsExactly("west", "", "süd");
    }
  }

  @Test
  void whatIsNoWorkbookIsNamedWithItsCure() {
    refused(HexFormat.of().parseHex("d0cf11e0a1b11ae1"))
        .hasMessageContainingAll(".xls", "password");
    refused(TestFiles.zip(Map.of("mimetype", "", "content.xml", "")))
        .hasMessageContainingAll(".ods", "as .xlsx");
    byte[] whole = TestFiles.xlsx(SALES);
    refused(Arrays.copyOf(whole, whole.length / 2)).hasMessageContaining("cut short");
    refused(holding(new Raw(" t='s'><v>x</v>"))).hasMessageContaining("damaged");
    refused(holding(new Raw(" t='s'><v>99</v>"))).hasMessageContaining("damaged");
    refused(holding(new Raw(">" + "<a>".repeat(70) + "</a>".repeat(70))))
        .hasMessageContaining("damaged");
    refused(TestFiles.xlsx(List.of())).hasMessageContaining("empty");
  }

  @Test
  void aRowOfOneLongStringManyTimesIsRefused() {
    refused(TestFiles.xlsx(List.of(Collections.nCopies(200, "a".repeat(30_000)))))
        .hasMessageContaining("damaged");
  }
}
