package dev.pobga.logs.internal.formats;

import static dev.pobga.logs.internal.formats.Formats.lines;
import static dev.pobga.logs.internal.formats.Formats.refused;
import static dev.pobga.logs.internal.formats.Formats.resource;
import static dev.pobga.logs.internal.formats.Formats.row;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.fixtures.TestParquet;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Samples;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParquetTest {
  private static final List<String> HEADER = List.of("tea");
  private static final List<List<Object>> ROWS = List.of(row(1));

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "gzip", "zstd", "lz4", "duckdb"})
  void readsEachCodecAcrossPagesAndRowGroups(String name) throws IOException {
    try (Log log = Samples.open(resource(name + ".parquet"), "time=day;item=item;value=units")) {
      assertThat(Samples.show(log))
          .isEqualTo(
              "café tea | 1.125 0.125 | 3.125 2.125 | 0 4.125 | 7.125 6.125 | 9.125 8.125"
                  + " | 11.125 10.125");
    }
  }

  @Test
  void readsEachTypeAndNestedFields() throws IOException {
    List<String> warnings = new ArrayList<>();
    assertThat(lines(resource("types.parquet"), "", warnings))
        .containsExactly(
            "date|local|utc|clock|decimal|float|half|unsigned|flag|id|store.name|store.place.floor",
            "2024-01-31|2024-01-31T09:30:15.25|2024-01-31T09:30:15.25Z|09:30:15.25|-1234.5|0.1|1.5"
                + "|4000000000|true|00000000-0000-0000-0000-000000000001|north|2",
            "||||||||false||south|");
    assertThat(warnings).singleElement().asString().contains("lists", "'tags'");
    assertThat(lines(resource("int96.parquet"))).endsWith("2024-01-31T09:30:15.25Z");
  }

  @Test
  void whatCannotBeReadIsNamedWithItsCure() throws IOException {
    refused(resource("brotli.parquet")).hasMessageContainingAll("BROTLI", "snappy");
    byte[] file = resource("snappy.parquet");
    refused(Arrays.copyOf(file, file.length - 9)).hasMessageContaining("cut short");
    file[file.length - 1] = 'E';
    refused(file).hasMessageContaining("encrypted");
  }

  @Test
  void sizesPastTheLimitsAreRefusedBeforeAnythingIsUnpacked() {
    refused(
            TestParquet.write(
                HEADER, ROWS, footer -> {}, page -> page.setUncompressed_page_size(1 << 30)))
        .hasMessageContaining("128 MiB");
    refused(
            TestParquet.write(
                HEADER,
                ROWS,
                footer -> footer.getRow_groups().get(0).setNum_rows(1L << 40),
                page -> {}))
        .hasMessageContaining("200 times");
  }

  @Test
  void aChangedByteIsHarmlessToTheReaderOrRefusedByName() throws IOException {
    Random random = new Random(1);
    int refusals = 0;
    for (int i = 0; i < 200; i++) {
      byte[] file = resource(i % 2 == 0 ? "duckdb.parquet" : "zstd.parquet");
      file[8 + random.nextInt(file.length - 8)] = (byte) random.nextInt();
      try {
        assertThat(lines(file)).isNotEmpty();
      } catch (InvalidInputException e) {
        assertThat(e).hasMessageStartingWith("log");
        refusals++;
      }
    }
    assertThat(refusals).isPositive();
  }
}
