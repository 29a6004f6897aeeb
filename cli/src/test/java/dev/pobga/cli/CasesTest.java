package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small made-up exports, each of a kind that is easily misread, go from init to replay. */
class CasesTest {
  private static final Path CASES = Path.of("src/test/resources/cases");

  @TempDir private Path folder;

  /** The first item's first value and its sum were taken from the files, and not by pobga. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          covariates.csv          | soup salad cake         | 14 | 14     | 351      | features: [wind, clouds, sunshine, is_closed]
          long-with-flags.csv     | FOODS_3_252 FOODS_3_586 | 14 | 39     | 358      | [event_cultural, event_national, snap_ca]
          long-japanese.csv       | 新宿 池袋 渋谷                | 14 | 11     | 366      | was taken as the amount
          year-month-day.csv      | a b                     | 70 | 23     | 1554     | Year + Month + Date
          weeks-with-a-space.csv  | north south             | 6  | 5      | 180      | time: week
          week-53.csv             | a b                     | 6  | 15     | 134      | year + week
          hour-ending.csv         | east west               | 73 | 95     | 7195     | time: Hour Ending
          rupees.csv              | brand generic           | 14 | 842.57 | 9535.04  | spent: spend
          dashes.csv              | Brand Generic           | 14 | 0      | 3941     | blank: zero
          overlapping-exports.csv | Brand Generic           | 14 | 153    | 5185     | mode: replace
          units-row.csv           | tea coffee              | 14 | 14     | 317      | units
          stray-cell.csv          | tea coffee              | 14 | 13     | 286      | no heading
          nested.jsonl            | a b                     | 14 | 8      | 97       | time: order.created_at
          """)
  void aFileGivesItsRightResult(
      String name, String items, int rounds, double first, double sum, String said)
      throws IOException {
    Guessed read = replayed(name);
    assertThat(String.join(" ", read.items())).isEqualTo(items);
    double[] values = read.values(read.items().get(0));
    assertThat(values).hasSize(rounds).startsWith(first);
    assertThat(Arrays.stream(values).sum()).isCloseTo(sum, within(1e-6));
    assertThat(read.init().out() + read.init().err()).contains(said);
  }

  @Test
  void channelsAreSummedOverRegions() throws IOException {
    Guessed read = replayed("geo-and-channels.csv");
    assertThat(read.items()).containsExactly("tv_spend", "search_spend", "social_spend");
    assertThat(read.spent("tv_spend")).hasSize(12).startsWith(1539);
    assertThat(read.init().err()).contains("summed over 'geo'");
  }

  @Test
  void shortHeadingsAreAQuestionThatItsOptionSettles() throws IOException {
    Run asked = Run.of("init", CASES.resolve("short-headings.csv"));
    assertThat(asked.exit()).isEqualTo(2);
    assertThat(asked.out()).isEmpty();
    assertThat(asked.err()).contains("--spent mdsp_tv,mdsp_sem or --spent mdip_tv,mdip_sem");
    Guessed read = replayed("short-headings.csv", "--spent", "mdsp_tv,mdsp_sem");
    assertThat(read.spent("mdsp_sem")).hasSize(12).startsWith(461, 194);
    assertThat(read.rounds().get(0).values()).containsExactly(5749);
  }

  @Test
  void anExportWithoutDaysIsRefused() {
    Run run = Run.of("init", CASES.resolve("total-rows.csv"));
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("lacks a day column");
  }

  @Test
  void theKeysOfReportsThatInitSetsAreNamedWhereTheyAreMissing() throws IOException {
    assertThat(replayWithout("dashes.csv", "blank: zero")).contains("reports.blank");
    assertThat(replayWithout("overlapping-exports.csv", "mode: replace")).contains("reports.mode");
  }

  @Test
  void theFirstRoundsAreShownBesideTheSpecAndNotInIt() {
    Run run = Run.ok("init", CASES.resolve("dashes.csv"));
    assertThat(run.err()).containsPattern("2024-03-01 +62 -> 0 +91 -> 372");
    assertThat(run.out()).doesNotContain("372");
  }

  private Guessed replayed(String name, String... options) throws IOException {
    return Guessed.of(CASES.resolve(name), folder, options).replayed();
  }

  private String replayWithout(String name, String key) throws IOException {
    String yaml = Run.ok("init", CASES.resolve(name)).out().replace(key, "{}");
    return Run.ok("replay", Files.writeString(folder.resolve("s.yaml"), yaml), CASES.resolve(name))
        .err();
  }
}
