package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InitTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          demand/pharma_salesdaily.csv                | 8    | 2106  | 0  | R03, R06]
          demand/pharma_saleshourly.csv               | 8    | 50532 | 0  | every: hour
          demand/montreal_bikes_2012.csv              | 7    | 310   | 0  | Côte-Sainte-Catherine
          demand/zurich_bicycle_daily.csv             | 20   | 730   | 0  | value: count
          demand/BreadBasket_DMS.csv                  | 95   | 159   | 0  | Each row counts 1
          demand/nyc_taxis_2019-03.csv                | 194  | 32    | 26 | Each row counts 1
          demand/Uber-Jan-Feb-FOIL.csv                | 6    | 59    | 0  | value: trips
          marketing/Advertising.csv                   | 3    | 200   | 0  | [TV, Radio, Newspaper]
          """)
  void publicLogsReplayFromTheUntouchedSpec(
      String name, int items, int rounds, int skipped, String said) throws IOException {
    Path log = Run.shared("data/" + name);
    String yaml = Run.ok("init", log).out();
    assertThat(yaml).contains(said);
    Path spec = Files.writeString(folder.resolve("spec.yaml"), yaml);
    assertThat(Run.ok("replay", spec, log, "--json").out())
        .contains(
            "\"rounds\":%d,\"items\":%d,\"skipped_rows\":%d,".formatted(rounds, items, skipped));
  }

  @Test
  void publicRatingsAreReadByUser() {
    assertThat(Run.ok("init", Run.shared("data/ratings/movielens_latest_small_ratings.csv")).out())
        .contains("items: 9,724; rounds: 610", "model: facility", "round: userId", "value: rating");
    assertThat(Run.ok("init", Run.shared("data/ratings/movietweetings_10K_ratings.dat")).out())
        .contains("items: 3,096; rounds: 3,794", "model: facility", "round: 1", "value: 3");
  }

  @Test
  void optionsSettleWhatTheLogCannotAndJsonIsASpecToo() throws IOException {
    Path log =
        Files.writeString(folder.resolve("shop.csv"), "date,a,b\n3/4/2020,1,-2\n4/4/2020,3,4");
    Run unsettled = Run.of("init", log);
    assertThat(unsettled.exit()).isEqualTo(2);
    assertThat(unsettled.out()).isEmpty();
    assertThat(unsettled.err()).contains("--date-format");

    Run run =
        Run.ok(
            "init", log, "--json", "--date-format", "dmy", "--period", "month", "--total", "2.5");
    assertThat(run.out()).contains("\"learner\":\"shop\"", "\"total\":2.5");
    assertThat(run.err()).contains("log.time: This column holds dates.");
    Path spec = Files.writeString(folder.resolve("spec.json"), run.out());
    assertThat(Run.ok("replay", spec, log, "--json").out()).contains("\"rounds\":1,");
  }

  @Test
  void returnsReplayAsZeroAndAreCounted() throws IOException {
    Path log = Files.writeString(folder.resolve("shop.csv"), "a,b\n1,-2\n3,4");
    Path spec = Files.writeString(folder.resolve("spec.yaml"), Run.ok("init", log).out());
    assertThat(Run.ok("replay", spec, log).err()).contains("count as 0: 1 in all");
  }

  @Test
  void aFolderOfExportsIsPlannedFromTheUntouchedSpec() throws IOException {
    Path exports = AdExports.writeAll(folder.resolve("exports"), 20);
    String yaml = Run.ok("init", exports).out();
    assertThat(yaml)
        .contains(
            "learner: exports", "mode: replace", "blank: zero", "planned: budget", "forecast: {}");
    Path spec = Files.writeString(exports.resolve("spec.yaml"), yaml);
    Run plan = Run.ok("plan", spec, exports, "--json");
    assertThat(plan.err()).isEmpty();
    assertThat(plan.out())
        .isEqualTo(Run.ok("plan", spec, AdExports.write(folder, 0, 20), "--json").out());
  }

  @Test
  void theTimeOfAnExportIsNotTakenForTheRounds() throws IOException {
    StringBuilder text = new StringBuilder("exported_at,day,campaign,cost,revenue\n");
    for (int row = 0; row < 24; row++) {
      int morning = 3 + row / 4;
      text.append(
          "2026-03-0%d 06:00,2026-03-0%d,c%d,5,%d\n"
              .formatted(morning, morning - 1 - row / 2 % 2, row % 2, row));
    }
    assertThat(Run.ok("init", Files.writeString(folder.resolve("ads.csv"), text)).out())
        .contains("reported: exported_at", "time: day", "mode: replace");
  }
}
