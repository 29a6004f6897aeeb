package dev.pobga.replay.internal.evaluation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.sweep.SweepResult;
import dev.pobga.spec.internal.json.Fields;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest {
  private static final Path SPEC = TestReplay.example("steady.yaml");
  private static final Path LOG = TestReplay.example("steady.csv");
  private static final String DEMAND =
      "learner: a\nset: {total: 10, spend: exactly}\nreward: {model: demand}\n";

  @TempDir private Path directory;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }

  private static TestReplay replay(Path spec, Object log) {
    return new TestReplay(spec, log).report();
  }

  private Fields report(String spec, String log) throws IOException {
    return replay(write("spec.yaml", spec), write("log.csv", log)).json().object("report");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "network: {agents: 4}\nalgorithm: {block: 7}", "algorithm: {name: oga}"})
  void gainsAreTheDifferencesOfTheResults(String more) throws IOException {
    Path spec = write("spec.yaml", Files.readString(SPEC) + more);
    Fields json =
        replay(spec, LOG)
            .compare(more.contains("network") ? "start,even" : "start,even,rolling")
            .json();
    List<Fields> results = json.objects("results");
    List<Fields> gains = json.object("report").objects("gains");
    assertThat(gains).map(gain -> gain.text("against")).containsExactly("start", "even", "rolling");
    Fields unasked = replay(spec, LOG).json().object("report");
    for (int i = 1; i < results.size(); i++) {
      double expected = results.get(0).number("reward") - results.get(i).number("reward");
      for (Fields gain : List.of(gains.get(i - 1), unasked.objects("gains").get(i - 1))) {
        assertThat(gain.number("gain"))
            .isCloseTo(expected, within(1e-6))
            .isStrictlyBetween(gain.number("low"), gain.number("high"));
      }
    }
  }

  @Test
  void theSameInputGivesTheSamePage() {
    assertThat(replay(SPEC, LOG).run().report().toHtml())
        .isEqualTo(replay(SPEC, LOG).run().report().toHtml())
        .contains("The MIT License", "Leon Sorokin");
  }

  @Test
  void aLossIsSaidPlainly() throws IOException {
    Fields report =
        report(
            DEMAND + "algorithm: {start: {a: 8, b: 2}}",
            "a,b\n" + "9,3\n8,2\n9,2\n8,3\n".repeat(50));
    assertThat(report.text("verdict"))
        .containsPattern("^pobga earned [\\d.]+% LESS than today's plan");
    assertThat(report.objects("gains").get(0).text("finding")).isEqualTo("loss");
  }

  @Test
  void todaysPlanIsNamedOnlyIfTheSpecGivesOne() throws IOException {
    Path log = write("log.csv", "a,b\n" + "9,1\n".repeat(40));
    assertThat(replay(write("a.yaml", DEMAND), log).run().report().toHtml())
        .contains("more than the even split.</h1>")
        .doesNotContainIgnoringCase("today's");
    Path given = write("b.yaml", DEMAND + "algorithm: {start: {a: 3, b: 7}}");
    assertThat(replay(given, log).run().report().lead()).endsWith("more than today's plan.");
  }

  @Test
  void aTieIsNoLoss() {
    Baselines baselines = new TestReplay(SPEC, LOG).run().results().get(0).baselines();
    assertThat(baselines.verdict("pobga", baselines.start() - 2.798e-9))
        .isEqualTo("pobga earned the same as keeping the starting plan.");
    assertThat(baselines.verdict("pobga", baselines.start() - 1))
        .contains("earned 1 (", "LESS")
        .doesNotContain("(0.0%)");
    assertThat(baselines.verdict("pobga", baselines.start() + 123_456)).contains("123,456");
  }

  @Test
  void anAmountAtItsCapKeepsItsDigits() throws IOException {
    String spec =
        "learner: a\nset: {total: 9000, max: {a: 499.5, b: 1499.5, c: 19.995}}\n"
            + "reward: {model: demand}\nalgorithm: {projection: exact}";
    Path log = write("log.csv", "a,b,c\n" + "5000,5000,5000\n".repeat(40));
    assertThat(replay(write("a.yaml", spec), log).run().report().toHtml())
        .contains(">499.50<", ">1,499.50<", ">19.995<");
  }

  @Test
  void aSweepsTableSaysWhatItsFindingSays() throws IOException {
    Path spec = write("a.yaml", DEMAND + "algorithm: {name: start}");
    Path log = write("log.csv", "a,b\n" + "1,0\n".repeat(5) + "0,9\n".repeat(5));
    SweepResult split =
        replay(spec, log).sweep("algorithm.start={a: 0, b: 10},{a: 10, b: 0}").run().sweep();
    assertThat(split.rows())
        .map(row -> row.get(row.size() - 1))
        .containsExactly("earned most on the rest", "won the first half");
    SweepResult tie = replay(spec, log).sweep("algorithm.seed=1,2").run().sweep();
    assertThat(tie.findings())
        .singleElement()
        .asString()
        .startsWith("All the values earned the same");
    assertThat(tie.rows()).allMatch(row -> row.get(row.size() - 1).toString().startsWith("tied"));
    assertThat(replay(spec, log).sweep("set.total=5,10").run().report().toHtml())
        .contains("No winner is named")
        .doesNotContain("Choose a value");
  }

  @Test
  void aRollingOptimiserThatWouldTakeTooLongIsLeftOutAndNamed() throws IOException {
    Fields report =
        report(DEMAND + "algorithm: {window: 100000}", "a,b\n" + "9,1\n".repeat(30_000));
    assertThat(report.objects("gains"))
        .map(gain -> gain.text("against"))
        .containsExactly("start", "even");
    assertThat(report.texts("notes")).anyMatch(note -> note.contains("--compare rolling"));
  }

  @Test
  void aShortLogGetsNoInterval() throws IOException {
    assertThat(report(DEMAND, "a,b\n" + "9,1\n".repeat(10)).text("verdict"))
        .contains("too short")
        .doesNotContain("interval");
    assertThat(report(DEMAND, "a,b\n0,0\n").text("verdict")).contains("the same as the even split");
  }

  @Test
  void fittedCurvesAndSalesAreNamedInTheVerdict() throws IOException {
    assertThat(
            replay(TestReplay.example("ads.yaml"), TestReplay.example("ads.csv"))
                .json()
                .object("report")
                .text("verdict"))
        .startsWith("On curves fitted")
        .doesNotContain("interval", "rolling");
    assertThat(
            report(DEMAND + "log: {censored: true}", "a,b\n" + "9,1\n".repeat(40)).text("verdict"))
        .startsWith("Counting only the sales");
  }

  @Test
  void aFileAndStandardInputHashAsSha256sumDoes() throws IOException {
    String text = "a,b\n1,2\n";
    String expected = "492d5ea496056f1a6a6592241032fab764c321596317930b4fa0e1e8bc3b7470";
    assertThat(report(DEMAND, text).text("log_sha256")).isEqualTo(expected);
    InputStream in = System.in;
    System.setIn(new ByteArrayInputStream(text.getBytes(UTF_8)));
    try {
      assertThat(
              replay(directory.resolve("spec.yaml"), "-")
                  .json()
                  .object("report")
                  .text("log_sha256"))
          .isEqualTo(expected);
    } finally {
      System.setIn(in);
    }
  }
}
