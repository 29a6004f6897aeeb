package dev.pobga.logs.internal.formats;

import static dev.pobga.logs.internal.formats.Formats.row;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.logs.internal.events.LogSource;
import dev.pobga.logs.internal.fixtures.TestFiles;
import dev.pobga.logs.internal.fixtures.TestWorkbook;
import dev.pobga.logs.internal.outlook.OutlookFile;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Logs;
import dev.pobga.logs.internal.read.Samples;
import dev.pobga.spec.internal.SpecFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs inside archives, folders of partitions and JSON wrappers. */
class ContainersTest {
  private static final SpecFile SPEC =
      SpecFile.parse(
          "spec", "{learner: a, set: {total: 9}, log: {time: t, item: store, value: units}}");
  private static final List<String> HEADER = List.of("t", "store", "units");
  private static final String CSV = "t,store,units\n1,north,5\n";
  private static final String RECORD = "{\"t\": 2, \"store\": \"north\", \"units\": 6}";

  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;

  private Path write(String name, Object content) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return content instanceof byte[] bytes
        ? Files.write(file, bytes)
        : Files.writeString(file, content.toString());
  }

  private String read(Path path) {
    try (LogSource source = LogSource.of(SPEC, path.toString(), warnings::add);
        Log log = Logs.open(source.table(), source.spec().log(), null)) {
      return Samples.show(log);
    }
  }

  private AbstractThrowableAssert<?, ?> refused(Path path) {
    return assertThatThrownBy(() -> read(path)).isInstanceOf(InvalidInputException.class);
  }

  @Test
  void anArchiveIsReadAsAFolderOfAnyFormats() throws IOException {
    Path zip =
        write(
            "export.zip",
            TestFiles.zip(
                Map.of(
                    "x/a.csv",
                    CSV,
                    "x/b.json",
                    "[" + RECORD + "]",
                    "x/c.xlsx",
                    TestFiles.xlsx(List.of(HEADER, row(3, "north", 7))),
                    "d.zip",
                    TestFiles.zip(
                        Map.of(
                            "d.parquet", TestFiles.parquet(HEADER, List.of(row(4, "north", 8))))),
                    "__MACOSX/x/._a.csv",
                    "\0",
                    "Read me.txt",
                    "Thank you",
                    "logo.png",
                    "\0")));
    assertThat(read(zip)).isEqualTo("north | 5 | 6 | 7 | 8");
    assertThat(warnings).singleElement().asString().endsWith("export.zip: 'logo.png'.");
    assertThat(read(zip.resolve("x/c.xlsx"))).isEqualTo("north | 7");
    assertThat(read(zip.resolve("x"))).isEqualTo("north | 5 | 6 | 7");
    refused(zip.resolve("y.csv")).hasMessageContaining("no log 'y.csv'");
  }

  @Test
  void aMistakeNamesItsFileInTheArchive() throws IOException {
    refused(write("a.zip", TestFiles.zip(Map.of("a.csv", CSV, "b.csv", CSV + "2,north,x\n"))))
        .hasMessageContaining("a.zip/b.csv, line 3");
  }

  @Test
  void archivesThatCannotBeReadAreRefused() throws IOException {
    byte[] one = TestFiles.zip(Map.of("a.csv", CSV));
    byte[] three = TestFiles.zip(Map.of("b.zip", TestFiles.zip(Map.of("c.zip", one))));
    refused(write("a.zip", three)).hasMessageContaining("only 2 deep");
    refused(write("a.zip", TestFiles.zip(Map.of("a.pdf", "x")))).hasMessageContaining("'a.pdf'");
    refused(write("a.zip", withDirectoryField(one, 8, 0x8_0001))).hasMessageContaining("password");
    refused(write("a.zip", withDirectoryField(one, 16, 1))).hasMessageContaining("damaged");
    refused(write("a.zip", withDirectoryField(one, 24, 1 << 30))).hasMessageContaining("256 MiB");
  }

  /** The directory has the flags and method at 8, the checksum at 16 and the size at 24. */
  private static byte[] withDirectoryField(byte[] zip, int offset, int value) {
    int entry = new String(zip, ISO_8859_1).indexOf("PK\1\2");
    return ByteBuffer.wrap(zip.clone())
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(entry + offset, value)
        .array();
  }

  @Test
  void bytesAreCountedWhateverTheFileClaims() throws IOException {
    UnpackLimit limit = new UnpackLimit("a.gz", 10 << 20);
    limit.add(200 * (10L << 20) - 5);
    try (InputStream in = limit.counting(new ByteArrayInputStream(new byte[6]))) {
      assertThat(in.readNBytes(5)).hasSize(5);
      assertThatThrownBy(in::read).hasMessageContainingAll("a.gz", "200 times");
    }
  }

  @Test
  void aPartitionsFolderGivesItsPartsAColumn() throws IOException {
    List<String> header = List.of("t", "units");
    write("store=north/part-0.snappy.parquet", TestFiles.parquet(header, List.of(row(1, 5))));
    write("store=old%20town/part-0.parquet", TestFiles.parquet(header, List.of(row(1, 6))));
    write("_SUCCESS", "");
    assertThat(read(folder)).isEqualTo("north old town | 5 6");
    assertThat(warnings).isEmpty();
    write("_delta_log/0.json", "{}");
    refused(folder).hasMessageContaining("Delta Lake");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[@,\n@]",
        "{\"data\": [@, @]}",
        "{\"ids\": [1], \"links\": [{\"a\": 1}], \"é\": {\"rows\": [\n@,\n@\n]}, \"next\": {}}"
      })
  void recordsMayLieInOneArrayOfAnObject(String json) throws IOException {
    assertThat(read(write("a.json", json.replace("@", RECORD)))).isEqualTo("north | 12");
  }

  @Test
  void aRecordsOwnArrayIsNoWrapper() throws IOException {
    String record = RECORD.replace("}", ", \"lines\": [{\"sku\": 1}]}");
    assertThat(read(write("a.json", record + "\n" + record))).isEqualTo("north | 12");
    assertThat(read(write("a.jsonl", record))).isEqualTo("north | 6");
  }

  @Test
  void aWrapperThatIsAmbiguousOrCutShortIsRefused() throws IOException {
    refused(write("a.json", "{\"sales\": [@], \"returns\": [@]}".replace("@", RECORD)))
        .hasMessageContaining("'sales', 'returns'");
    refused(write("a.json", "{\"sales\": [\n@,\n@".replace("@", RECORD)))
        .hasMessageContainingAll("line 3", "cut short");
  }

  @Test
  void outlooksComeInEveryFormat() throws IOException {
    LocalDate day = LocalDate.of(2024, 1, 31);
    List<String> header = List.of("time", "total");
    List<List<?>> table = List.of(header, row(day, 7), row(day.plusDays(1), 8));
    List<List<?>> sales = List.of(HEADER, row(day, "north", 5), row(day, "south", 5));
    TestWorkbook book = new TestWorkbook().sheet("Sales", sales).sheet("Outlook", table);
    String json =
        "[{\"time\": \"2024-01-31\", \"total\": 7},\n{\"time\": \"2024-02-01\", \"total\": 8}]";
    for (Object content :
        List.of(
            book.bytes(),
            TestFiles.parquet(header, table.subList(1, 3)),
            TestFiles.zip(
                Map.of("a.csv", "time,total\n2024-01-31,7", "b.csv", "time,total\n2024-02-01,8")),
            json,
            "{\"days\": " + json + "}")) {
      OutlookFile file = OutlookFile.read(write("outlooks", content), SPEC, warnings::add);
      assertThat(file.forLearner(null, new Items(List.of("north"))))
          .extracting(line -> line.outlook().total())
          .containsExactly(7.0, 8.0);
    }
  }
}
