package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  private static final Path SPEC = Run.example("steady.yaml");
  private static final Path LOG = Run.example("steady.csv");

  @TempDir Path directory;

  @Test
  void theExampleBeatsTheEvenSplit() {
    Run run = Run.ok("replay", SPEC, LOG, "--json");
    assertThat(run.err()).isEmpty();
    assertThat(run.json().map())
        .containsKeys("learner", "rounds", "items", "skipped_rows", "best_fixed");
    assertThat(run.result().map())
        .containsKeys(
            "name",
            "reward",
            "regret",
            "alpha_regret",
            "blocks",
            "gradients",
            "oracle_calls",
            "messages",
            "seconds");
    assertThat(run.result().number("share"))
        .isGreaterThan(0.99)
        .isGreaterThan(run.json().object("even").number("share") + 0.05);
    assertThat(Run.ok("replay", SPEC, LOG).out())
        .contains("best fixed plan in hindsight", "even split");
  }

  @ParameterizedTest
  @ValueSource(strings = {"demo", "serve", "apply", "delete", "send", "show", "replay"})
  void everyCommandHasHelp(String command) {
    assertThat(Run.ok(command, "--help").out())
        .contains("Usage: pobga " + command, "--bootstrap-servers");
  }

  @Test
  void mistakesExitTwoWithNoStackTrace() throws IOException {
    Path log = Files.copy(LOG, directory.resolve("log.csv"));
    Map<String, Run> runs =
        Map.of(
            "Did you mean", Run.of("reply"),
            "no such file", Run.of("replay", directory.resolve("absent.yaml"), LOG),
            "absent.csv", Run.of("replay", SPEC, directory.resolve("absent.csv")),
            "this is not a spec", Run.of("replay", LOG, SPEC),
            "would overwrite", Run.of("replay", SPEC, log, "--plans", log),
            "cannot write the plans",
                Run.of("replay", SPEC, LOG, "--plans", directory.resolve("no/plans.csv")),
            "--blocks must be", Run.of("demo", "--blocks", 0),
            "cannot start a topic's name", Run.of("show", "--prefix", "a b"),
            "--command-config takes",
                Run.of("show", "--command-config", directory.resolve("absent")),
            "check --bootstrap-servers", Run.of("show", "--bootstrap-servers", "no-port"));
    runs.forEach(
        (message, run) -> {
          assertThat(run.err()).contains(message).doesNotContain("Exception", "\tat ");
          assertThat(run.exit()).as(message).isEqualTo(2);
          assertThat(run.out()).isEmpty();
        });
    assertThat(log).hasSameBinaryContentAs(LOG);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ads", "kitchen", "drivers", "traffic"})
  void everyExampleRunsAsItStands(String name) {
    Run run = Run.ok("replay", Run.example(name + ".yaml"), Run.example(name + ".csv"), "--json");
    assertThat(run.err()).isEmpty();
    assertThat(run.result().number("share"))
        .isGreaterThan(0.97)
        .isGreaterThan(run.json().object("even").number("share"));
  }
}
