package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.spec.internal.json.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StockExampleTest {
  private static final Path SPEC = Run.example("stock.yaml");
  private static final Path LOG = Run.example("stock.csv");
  private static final Path OUTLOOKS = Run.example("stock.outlook.csv");

  @Test
  void theFilesComeFromTheDemosWorld() {
    assertThat(LOG).as("run BakeryFiles to write it again").hasContent(BakeryFiles.log(1));
    assertThat(OUTLOOKS)
        .as("run BakeryFiles to write it again")
        .hasContent(BakeryFiles.outlooks(1));
    assertThat(Run.example("stock.week.csv"))
        .as("run BakeryFiles to write it again")
        .hasContent(BakeryFiles.week(1));
  }

  @Test
  void pobgaEarnsMoreThanBothResolvers() {
    List<Fields> results =
        Run.ok("replay", SPEC, LOG, "--compare", "rolling,seasonal", "--json")
            .json()
            .objects("results");
    assertThat(results)
        .extracting(each -> each.text("name"))
        .containsExactly("pobga", "rolling", "seasonal");
    assertThat(results.get(0).number("reward"))
        .isGreaterThan(results.get(1).number("reward"))
        .isGreaterThan(results.get(2).number("reward"));
  }

  @Test
  void thePlanNamesThePromotionAndTheClosing() {
    Run thursday = Run.ok("plan", SPEC, LOG, "--outlook", OUTLOOKS, "--for", "2026-01-08");
    assertThat(thursday.out()).containsPattern("\nairport .* promotion \\+[4-7]\\d%\n");
    assertThat(thursday.err()).isEmpty();
    assertThat(Run.ok("plan", SPEC, LOG, "--outlook", OUTLOOKS, "--for", "2026-01-11").out())
        .containsPattern("\ncampus +0 .* closed\n")
        .contains("The whole budget of 150 is spent.");
  }

  @Test
  void initFindsTheShopsAndThePromotion(@TempDir Path folder) throws IOException {
    String yaml = Run.ok("init", LOG).out();
    assertThat(yaml).contains("forecast: {}", "value: demand", "features: [promotion]");
    Path spec = Files.writeString(folder.resolve("spec.yaml"), yaml);
    assertThat(Run.ok("replay", spec, LOG, "--json").result().numbers("next_plan"))
        .containsOnlyKeys("harbour", "station", "old-town", "campus", "airport", "mall");
  }
}
