package dev.pobga.logs.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Samples;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What exports add to a table, and what is no table at all. */
class ResavingsTest {
  @Test
  void rowsOfTotalsAreLeftOutWithAWarning() {
    String text = "date,a\n2024-01-01,1\nJanuary Total,1\n2024-02-01,2\nGrand Total,3";
    try (Log log = Samples.open(text, "time=date")) {
      assertThat(Samples.show(log)).isEqualTo("a | 1 | 2");
      assertThat(log.warnings()).containsExactly("Left out rows of totals, the first on line 3.");
    }
    assertThat(Samples.read("item,t,n\nTotal,1,5\nTotal,,9", "time=t;item=item;value=n"))
        .isEqualTo("Total | 5");
  }

  @Test
  void textIsAFooterOnlyAtTheEnd() {
    try (Log log = Samples.open("date,a\n2024-01-01,1\n\nExported by Ann\n(1 row)", "time=date")) {
      assertThat(Samples.show(log)).isEqualTo("a | 1");
      assertThat(log.warnings()).singleElement().asString().contains("ends before line 4");
    }
    Samples.refused("date,a\n2024-01-01,1\nSecond shop\n2024-01-01,2", "time=date")
        .hasMessageContaining("line 3");
  }

  @Test
  void aDashInAccountingFormatIsZero() {
    assertThat(Samples.read("a,b\n$5.00, $-   \n-,$2.00", "")).isEqualTo("a b | 5 0 | 0 2");
  }

  @Test
  void aTimeMayBeSpreadOverColumns() {
    assertThat(
            Samples.read(
                "d,c,a\n2024-01-01,10:05,1\n2024-01-01,09:59,2\n2024-01-01,10:50,4",
                "time=d + c;period=hour",
                "a"))
        .isEqualTo("a | 2 | 5");
    assertThat(Samples.read("year,week,a\n2024,1,1\n2023,52,2", "time=year + week", "a"))
        .isEqualTo("a | 2 | 1");
  }

  @Test
  void monthsAcrossMustDiffer() {
    Samples.refused("p,Jan,Feb,Jan\na,1,2,3", "round=headings;item=p;value=cells")
        .hasMessageContaining("two columns are headed 'Jan'");
  }

  @Test
  void namedZonesOrderTimes() {
    assertThat(
            Samples.read(
                "t;a\nJan 1, 2024 9:00:00 AM PST;1\nJan 1, 2024 11:00:00 AM EST;2", "time=t"))
        .isEqualTo("a | 2 | 1");
  }

  @Test
  void itemsThatLookAlikeAreReported() {
    try (Log log = Samples.open("t,item\n1,Bread\n1,BREAD.", "time=t;item=item")) {
      assertThat(log.warnings()).singleElement().asString().contains("'BREAD.' and 'Bread'");
    }
  }

  @Test
  void aNulIsReportedWithItsLine() {
    Samples.refused("t,item\n" + "1,a\n".repeat(50) + "2,b\0", "time=t;item=item")
        .hasMessageContainingAll("line 52", "NUL");
  }

  @ParameterizedTest
  @CsvSource({
    "504152311504,Parquet",
    "504b0304,spreadsheet",
    "fd377a585a00,xz",
    "28b52ffd,Zstandard",
    "255044462d,PDF"
  })
  void otherFormatsAreNamed(String hex, String name) {
    assertThatThrownBy(() -> Samples.open(HexFormat.of().parseHex(hex), ""))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(name);
  }

  @Test
  void anEndlessLineIsRefusedInAPipeAndInGzip() throws IOException {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return 'a';
          }

          @Override
          public int read(byte[] into, int offset, int length) {
            Arrays.fill(into, offset, offset + length, (byte) 'a');
            return length;
          }
        };
    assertThatThrownBy(() -> Samples.open(endless, "pipe", Samples.options(""), null))
        .hasMessageContaining("the row is too long");

    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream zip = new GZIPOutputStream(zipped)) {
      zip.write(endless.readNBytes(2 * Dialect.MAX_ROW_CHARS));
    }
    assertThatThrownBy(() -> Samples.open(zipped.toByteArray(), ""))
        .hasMessageContaining("the row is too long");
  }
}
