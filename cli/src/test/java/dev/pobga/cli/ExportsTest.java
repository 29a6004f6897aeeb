package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The exports of Google Ads, Meta Ads and Shopify go from init to plan with no editing. */
class ExportsTest {
  private static final Path EXPORTS = Path.of("src/test/resources/exports");

  @TempDir private Path folder;

  static List<String> files() throws IOException {
    try (Stream<Path> files = Files.list(EXPORTS)) {
      return files.map(f -> f.toFile().getName()).filter(n -> n.endsWith(".csv")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void anExportGivesTheSumsOfItsReadme(String name) throws IOException {
    // Each line has the file, its rounds, its first day, an item, its spend and its value.
    List<String[]> lines =
        Files.readAllLines(EXPORTS.resolve("README.md")).stream()
            .filter(line -> line.matches("\\| `" + name + "` \\| \\d.*"))
            .map(line -> line.substring(1).split(" *\\| *", -1))
            .toList();
    Path log = EXPORTS.resolve(name);
    Guessed read = Guessed.of(Run.of("init", log), log, folder);
    List<String> items = lines.stream().map(line -> line[3]).toList();
    assertThat(read.items()).containsExactlyElementsOf(items);
    for (String[] line : lines) {
      assertThat(read.rounds()).hasSize(Integer.parseInt(line[1]));
      assertThat(read.init().err().lines().filter(each -> each.matches(" +20.*")).findFirst())
          .hasValueSatisfying(first -> assertThat(first.strip()).startsWith(line[2]));
      if (!line[4].isEmpty()) {
        assertSum(read.spent(line[3]), line[4]);
      }
      assertSum(read.values(line[3]), line[5]);
    }
    assertThat(read.init().out().contains("planned:")).isEqualTo(name.endsWith("-campaigns.csv"));
    assertThat(Run.ok("plan", read.spec(), log).out()).contains(items);
  }

  private static void assertSum(double[] amounts, String sum) {
    assertThat(Arrays.stream(amounts).filter(Double::isFinite).sum())
        .isCloseTo(Double.parseDouble(sum), within(0.005));
  }
}
