package dev.pobga.cli;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The report as a browser shows it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ReportIT {
  /** Counts the figures whose canvas holds some of the blue or purple of a line. */
  private static final String DRAWN =
      """
      return [...document.querySelectorAll('figure canvas')].filter(canvas => {
        const pixels = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
        return pixels.some((red, i) => i % 4 == 0 && pixels[i + 2] - red > 120 && pixels[i + 1] < 110);
      }).length\
      """;

  @TempDir private Path directory;
  private @Nullable Browser started;

  @BeforeAll
  void start() {
    started = new Browser();
  }

  @AfterAll
  void stop() {
    if (started != null) {
      started.close();
    }
  }

  private Browser show(String spec, Path log, long figures, String... more) throws IOException {
    Browser browser = requireNonNull(started);
    Path page = directory.resolve("report.html");
    Path file = Files.writeString(directory.resolve("spec.yaml"), spec);
    Run run =
        Run.ok(
            Stream.concat(
                    Stream.of("replay", file, log, "--json", "--report", page), Stream.of(more))
                .toArray());
    browser.open(page.toUri());
    assertThat(browser.problems()).isEmpty();
    assertThat(browser.requests()).containsExactly(page.toUri().toString());
    assertThat(browser.texts("h1")).containsExactly(run.json().object("report").text("headline"));
    assertThat(browser.run(DRAWN)).isEqualTo(figures);
    assertThat(browser.run("return document.body.scrollWidth <= innerWidth")).isEqualTo(true);
    assertThat(browser.run("return document.querySelector('#spec').textContent")).isEqualTo(spec);
    return browser;
  }

  private Path demand(List<String> items) throws IOException {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>();
    lines.add(
        items.stream()
            .map(name -> '"' + name.replace("\"", "\"\"") + '"')
            .collect(Collectors.joining(",")));
    for (int t = 0; t < 100; t++) {
      lines.add(
          IntStream.range(0, items.size())
              .mapToObj(i -> Integer.toString(1 + 5 * (i % 7) + random.nextInt(5)))
              .collect(Collectors.joining(",")));
    }
    return Files.write(directory.resolve("log.csv"), lines);
  }

  @Test
  void namesStayText() throws IOException {
    List<String> names =
        List.of("</script><b>x", "<img src=x onerror=alert(1)>", "\"a\" & 'b' <!--<script>");
    Browser browser =
        show(
"""
learner: '</title><img src=y>' # </pre>&amp;
set: {total: 20, max: 7}
reward: {model: demand}
""",
            demand(names),
            4,
            "--sweep",
            "learner=<b>a,<img src=z>");
    assertThat(browser.texts("img, b")).isEmpty();
    assertThat(browser.texts("#plan .u-label")).containsAll(names);
    assertThat(browser.texts("#next td:first-child")).isEqualTo(names);
    assertThat(browser.texts("#limits td")).contains("maximum of " + names.get(2));
    assertThat(browser.run("return document.title"))
        .isEqualTo("</title><img src=y>: replay report");
  }

  @Test
  void manyItemsAreAllInTheNextPlan() throws IOException {
    Path log = demand(IntStream.range(0, 200).mapToObj(i -> "store-" + i).toList());
    Browser browser =
        show(
            "learner: chain\nset: {total: 3000}\nreward: {model: demand}\n",
            log,
            3 + 1 + 12,
            "--sweep",
            "set.total=2000,4000");
    assertThat(browser.run("return document.querySelectorAll('#next tbody tr').length"))
        .isEqualTo(200L);
    assertThat(browser.texts("#sweep figcaption")).containsExactly("Earnings against budget");
  }

  @Test
  void aNetworkShowsItsDisagreement() throws IOException {
    String spec = Files.readString(Run.example("steady.yaml")) + "network: {agents: 3}\n";
    Browser browser = show(spec, Run.example("steady.csv"), 5, "--compare", "dobga");
    assertThat(browser.texts("#agents td:first-child")).containsExactlyInAnyOrder("1", "2", "3");
    assertThat(browser.texts("#scores td:first-child")).contains("rolling optimiser", "dobga");
  }

  @Test
  void theKeyboardReadsDatesFromAPlot() throws IOException {
    Browser browser = show(Files.readString(Run.example("ads.yaml")), Run.example("ads.csv"), 4);
    browser.type("#reward figure", Keys.END.toString() + Keys.ARROW_LEFT);
    assertThat(browser.texts("#reward .u-legend").get(0)).contains("30 Dec 2024");
  }

  @Test
  void anUnscoredLogShowsOnlyItsPlans() throws IOException {
    Browser browser = show("learner: a\nset: {total: 9}\n", demand(List.of("a", "b")), 1);
    assertThat(browser.texts("h1").get(0)).startsWith("This log cannot say");
    assertThat(browser.texts(".card, #scores")).isEmpty();
  }
}
