package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code pobga replay} prints and writes. Its figures are tested in the replay module. */
class ReplayCommandTest {
  private static final Path SPEC = Run.example("steady.yaml");
  private static final Path LOG = Run.example("steady.csv");

  @TempDir Path directory;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }

  private Path template() throws IOException {
    return write(
        "template.yaml",
        "{learner: stock, set: {total: 4}, reward: {model: demand}, log: {learner: product}}");
  }

  @Test
  void aTemplateShowsItsSumsAndTheLearnersAtEachEnd() throws IOException {
    StringBuilder rows = new StringBuilder("product,a,b\n");
    for (int product = 10; product < 22; product++) {
      rows.append("p%d,%d,1\n".formatted(product, product - 10).repeat(5));
    }
    assertThat(
            Run.ok("replay", template(), write("log.csv", rows.toString()), "--compare", "rolling")
                .out())
        .containsSubsequence(
            "12 learners, with 60 rounds and 2 items",
            "summed",
            "\nrolling ",
            "\nstock.p",
            "\n...",
            "\nstock.p",
            "2 more lie between");
  }

  @ParameterizedTest
  @ValueSource(strings = {"apply", "serve"})
  void aTemplateNeedsALog(String command) throws IOException {
    Run run = Run.of(command, template());
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("template", "--log LOG");
  }

  @Test
  void aSweepIsPrintedAndAReportIsWritten() {
    Path page = directory.resolve("r.html");
    assertThat(
            Run.ok("replay", SPEC, LOG, "--sweep", "algorithm.block=300,1", "--report", page).out())
        .containsSubsequence(
            "95% interval", "first half", "won the first half", "won the first half");
    assertThat(page).content(StandardCharsets.UTF_8).contains("Sweep of algorithm.block");
  }

  @Test
  void aMistakeInASweepPrintsOnlyItsError() {
    Run run = Run.of("replay", SPEC, LOG, "--sweep", "algorithm.blok=1,2");
    assertThat(run.err()).startsWith("error: --sweep ");
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void rivalsFollowTheSpecsOwnAlgorithm() {
    assertThat(Run.ok("replay", SPEC, LOG, "--compare", "oga,even").out())
        .containsSubsequence("oracle calls", "\npobga ", "\noga ", "\neven ");
    assertThat(Run.ok("replay", SPEC, LOG, "--compare", "mono-fw", "--json").out())
        .containsSubsequence("\"name\":\"pobga\"", "\"name\":\"mono-fw\"", "\"tuned_step\"");
  }

  @Test
  void aSpecMayNameARival() throws IOException {
    Path spec =
        Files.writeString(
            directory.resolve("spec.yaml"),
            "{learner: x, set: {total: 160}, reward: {model: demand}, algorithm: {name: rolling}}");
    Path log = Files.writeString(directory.resolve("log.csv"), "a,b\n100,60\n100,60\n");
    Path plans = directory.resolve("plans.csv");
    assertThat(Run.ok("replay", spec, log, "--plans", plans).out()).contains("rolling earned");
    assertThat(plans).hasContent("block,rounds,a,b\n1,1,80.0,80.0\n2,1,100.0,60.0\n");
  }

  @Test
  void anOutputOverwritesNoInputAndNoOtherOutput() throws IOException {
    Path spec = Files.copy(Run.example("drivers.yaml"), directory.resolve("drivers.yaml"));
    Path pairs =
        Files.copy(Run.example("drivers.pairs.csv"), directory.resolve("drivers.pairs.csv"));
    Path log = Files.copy(Run.example("drivers.csv"), directory.resolve("log.csv"));
    Path history = Files.copy(log, directory.resolve("history.csv"));
    Path config = write("client.properties", "a=b");
    Path plans = directory.resolve("plans.csv");
    for (Path output :
        List.of(
            spec,
            pairs,
            log,
            history,
            config,
            plans,
            Files.createLink(directory.resolve("hard"), log),
            Files.createSymbolicLink(directory.resolve("dangling"), plans),
            directory.resolve("./plans.csv"))) {
      Run run =
          Run.of(
              "replay",
              spec,
              log,
              "--history",
              history,
              "--command-config",
              config,
              "--plans",
              plans,
              "--report",
              output);
      assertThat(run.err()).as("%s", output).contains("--report would overwrite");
      assertThat(run.exit()).isEqualTo(2);
      assertThat(plans).doesNotExist();
    }
    assertThat(log).hasSameBinaryContentAs(Run.example("drivers.csv"));
  }

  @Test
  void outputsAreCheckedBeforeTheLogIsReadAndKeptIfItIsBad() throws IOException {
    Path absent = directory.resolve("absent.csv");
    for (Path output : List.of(directory, directory.resolve("no/r.html"))) {
      assertThat(Run.of("replay", SPEC, absent, "--report", output).err())
          .contains("cannot write the report");
    }
    Path old = write("old.html", "kept");
    assertThat(Run.of("replay", SPEC, absent, "--report", old).err()).contains("absent.csv");
    assertThat(old).hasContent("kept");
  }
}
