package dev.pobga.logs.internal.table;

import static dev.pobga.logs.internal.read.Samples.open;
import static dev.pobga.logs.internal.read.Samples.read;
import static dev.pobga.logs.internal.read.Samples.refused;
import static dev.pobga.logs.internal.read.Samples.show;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.read.Log;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DialectTest {
  private static final String TEXT = "t,thé,b\n1,2,3\n2,4,0\n";
  private static final String ROUNDS = "thé b | 2 3 | 4 0";

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(
      strings = {
        TEXT,
        "t;thé;b\r\n1;2,0;3,0\r\n2;4,0",
        "t\tthé\tb\r1\t2\t3\r2\t4\t\r",
        "t|thé|b\n1|2|3\n2|4|0\n",
        "t::thé::b\n1::2::3\n2::4::0\n",
        "sep=~\nt~thé~b\n1~2~3\n2~4~0\n",
        "sep=;\nt;thé;b\n1;2;3\n2;4;0\n",
        "\"t\", \"thé\" , \"b\"\n\"1\", \"2\", 3\n2, 4, 0\n",
        " T ,thé,b,\n\n1,2,3,\n  \n2,4,0,\n,,,\n",
        "Sales, by day\n\nt;thé;b\n1;2;3\n2;4;0\n",
        "Report,Sales,\nExported,2024-01-01,\n,,\n" + TEXT,
        ",Drinks,\n" + TEXT,
        "# made by a till, in a shop\nt,thé,b\n1,2,3\n# closed, for lunch\n2,4,0\n",
        "# t,thé,b\n1,2,3\n2,4,0\n",
        "t,thé,b\n1,2,3\nt,thé,b\n2,4,0\n",
        "t,thé,b,tags\n1,2,3,a|b|c|d|e|f\n2,4,0,\"x\ny\"\n"
      })
  void readsTheSameTableHoweverItIsSaved(String text) {
    assertThat(read(text, "time=t")).isEqualTo(ROUNDS);
    assertThat(read(text, "time=t", "thé", "b")).isEqualTo(ROUNDS);
    assertThat(read(text, "time=1")).isEqualTo(ROUNDS);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "UTF-32BE,true",
    "windows-1252,false"
  })
  void detectsTheEncoding(String charset, boolean mark) {
    String text = (mark ? Character.toString(0xfeff) : "") + TEXT.replace("t,", "\"t\",");
    try (Log log = open(text.getBytes(Charset.forName(charset)), "time=t")) {
      assertThat(show(log)).isEqualTo(ROUNDS);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
  void readsUtf16WithoutAMarkUnderAHeadingThatIsNotLatin(String charset) {
    String text = "Наименованиетовара\n" + "1\n".repeat(30);
    try (Log log = open(text.getBytes(Charset.forName(charset)), "")) {
      assertThat(log.items()).containsExactly("Наименованиетовара");
    }
  }

  @Test
  void aMarkOverridesTheGivenEncodingAndWindows1252GetsAWarning() {
    try (Log log = open(TEXT.getBytes(StandardCharsets.UTF_16), "time=t;encoding=koi8-r")) {
      assertThat(show(log)).isEqualTo(ROUNDS);
    }
    try (Log log = open(TEXT.getBytes(StandardCharsets.ISO_8859_1), "time=t")) {
      assertThat(log.warnings()).singleElement().asString().contains("read as windows-1252");
    }
  }

  @Test
  void givenOptionsOverrideDetection() {
    assertThat(read(TEXT.replace(',', ' '), "time=t;separator=space")).isEqualTo(ROUNDS);
    try (Log log = open("чай\n1\n".getBytes(Charset.forName("KOI8-R")), "encoding=koi8-r")) {
      assertThat(log.items()).containsExactly("чай");
    }
  }

  @Test
  void looksAtEveryByteToChooseTheEncoding() throws IOException {
    byte[] late = ("1,a\n".repeat(50_000) + "1,é\n").getBytes(StandardCharsets.ISO_8859_1);
    try (Log log = open(late, "header=false;time=1;item=2")) {
      assertThat(show(log)).isEqualTo("a é | 50000 1");
    }
    ByteArrayOutputStream mixed = new ByteArrayOutputStream();
    mixed.write("1,é\n".getBytes(StandardCharsets.UTF_8));
    mixed.write(late);
    assertThatThrownBy(() -> open(mixed.toByteArray(), ""))
        .hasMessageContaining("line 50002")
        .hasMessageContaining("log.encoding");
  }

  @Test
  void readsGzipInSeveralMembersAndRefusesItCutShort() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (String part : List.of("t,thé,b\n1,2,3\n", "2,4,0\n")) {
      try (OutputStream out = new GZIPOutputStream(bytes)) {
        out.write(part.getBytes(StandardCharsets.UTF_8));
      }
    }
    Path file = Files.write(directory.resolve("log"), bytes.toByteArray());
    try (Log log = open(file, "time=t")) {
      assertThat(show(log)).isEqualTo(ROUNDS);
    }
    assertThatThrownBy(() -> open(Arrays.copyOf(bytes.toByteArray(), 20), ""))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("cut short");
  }

  @Test
  void dataThatStartsWithAHashIsNotAComment() {
    assertThat(read("# of clicks,b\n1,2\n", "")).isEqualTo("# of clicks b | 1 2");
    assertThat(read("item,t\n#1 combo,1\n# 2,1\n", "time=t;item=item"))
        .isEqualTo("# 2 #1 combo | 1 1");
    refused("a\n1\n#N/A\n", "").hasMessageContaining("line 3");
  }

  @Test
  void saysWhenItIgnoresRowsAboveTheTable() {
    try (Log log = open("Sales\n\n1,2\n3,4\n", "header=false")) {
      assertThat(show(log)).isEqualTo("1 2 | 1 2 | 3 4");
      assertThat(log.warnings())
          .containsExactly("The table starts on line 3; the rows above were ignored.");
    }
  }

  @Test
  void doesNotTakeDataForTheHeader() {
    refused("1,2\n3,4\n", "").hasMessageContaining("log.header: false");
    refused("ann,1.5\nbob,4\n", "").hasMessageContaining("log.header: false");
    refused("2024-01-01,tea\n2024-01-02,tea\n", "time=1;item=2")
        .hasMessageContaining("log.header: false");
    refused("7,tea\n8,tea\n", "round=1;item=2").hasMessageContaining("log.header: false");
    assertThat(read("1,2\n3,4\n", "header=true")).isEqualTo("1 2 | 3 4");
  }

  @Test
  void blankLineInATableOfWordsDoesNotMoveTheHeader() {
    assertThat(read("user,film\nann,x\n\nbob,y\nbob,x\n", "round=1;item=2"))
        .isEqualTo("x y | 1 0 | 1 1");
  }

  @Test
  void refusesBrokenTables() {
    refused("", "").hasMessageContaining("empty");
    refused("a,b\n", "").hasMessageContaining("no rounds");
    refused("t,i\n1,\n", "time=t;item=i").hasMessageContaining("no rounds");
    refused("a,b\nx,y\n", "").hasMessageContaining("no column holds");
    refused("a,b\n1,2\n3,\"4\n5,6\n", "").hasMessageContaining("line 3, column 2: a quote");
    refused("a::b\n1::2\n3::\"4\n5::6\n", "").hasMessageContaining("line 3, column 2: a quote");
    refused("a,b\n1,2\n3,4,500\n", "")
        .hasMessageContaining("line 3, column 3: the row has 3 cells");
    refused("a\n1,5\n2,5\n", "").hasMessageContaining("line 2");
    refused("t,i\n1,\"a\n2,b\"\n", "time=t;item=i").hasMessageContaining("several lines");
    refused("a,day\n1,Mon\n2,Tue\n4,Total\n", "").hasMessageContaining("line 4");
    refused("{\"a\": 1}\n", "").hasMessageContaining("JSON");
  }

  @Test
  void refusesWhatIsNotATextFile() throws IOException {
    Map<Path, String> messages =
        Map.of(
            directory,
            "directory",
            directory.resolve("absent.csv"),
            "no such file",
            Files.write(directory.resolve("a.xlsx"), new byte[] {'P', 'K', 3, 4}),
            "spreadsheet",
            Files.write(directory.resolve("a.bin"), new byte[] {0, 0, 5, 7}),
            "binary");
    messages.forEach(
        (file, message) ->
            assertThatThrownBy(() -> open(file, ""))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith(file.toString())
                .hasMessageContaining(message));
  }
}
