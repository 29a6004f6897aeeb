package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.spec.internal.json.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepTest {
  private static final Path SPEC = Run.example("stock.yaml");
  private static final Path LOG = Run.example("stock.csv");

  @TempDir private Path directory;

  private static List<Fields> trials(Path spec, Path log, String... sweeps) {
    Stream<String> options = Stream.of(sweeps).map(sweep -> "--sweep=" + sweep);
    return Run.ok(Stream.concat(Stream.of("replay", spec, log, "--json"), options).toArray())
        .json()
        .object("sweep")
        .objects("trials");
  }

  private static List<Boolean> winners(List<Fields> trials) {
    return trials.stream().map(trial -> trial.flag("winner")).toList();
  }

  @Test
  void eachPointEqualsAReplayOfThatSpec() throws IOException {
    List<Fields> trials = trials(SPEC, LOG, "log.period=day,week", "algorithm.block=1,10");
    assertThat(trials).hasSize(4);
    for (Fields trial : trials) {
      Fields values = trial.object("values");
      Path spec =
          Files.writeString(
              directory.resolve("spec.yaml"),
              Files.readString(SPEC)
                      .replace("time: day", "time: day, period: " + values.text("log.period"))
                  + "algorithm: {block: %s}".formatted(values.text("algorithm.block")));
      double reward = Run.ok("replay", spec, LOG, "--json").result().number("reward");
      assertThat(trial.number("reward")).isEqualTo(reward);
      assertThat(trial.number("first_half") + trial.number("rest")).isCloseTo(reward, within(1e-6));
    }
  }

  @Test
  void theWinnerIsPickedOnTheFirstHalfAlone() throws IOException {
    Path spec =
        Files.writeString(
            directory.resolve("s.yaml"),
            "learner: a\nset: {total: 10}\nreward: {model: demand}\nalgorithm: {name: start}");
    Path log =
        Files.writeString(
            directory.resolve("l.csv"), "a,b\n" + "1,0\n".repeat(5) + "0,9\n".repeat(5));
    String sweep = "algorithm.start={a: 0, b: 10},{a: 10, b: 0}";
    List<Fields> trials = trials(spec, log, sweep);
    assertThat(trials).map(trial -> trial.number("first_half")).containsExactly(0.0, 5.0);
    assertThat(trials).map(trial -> trial.number("rest")).containsExactly(45.0, 0.0);
    assertThat(winners(trials)).containsExactly(false, true);
    assertThat(Run.ok("replay", spec, log, "--sweep", sweep).out())
        .contains("{a: 10, b: 0} won the first half. On the rest it earned 0, 45.00 LESS");
  }

  @Test
  void budgetsDoNotCompete() {
    List<Fields> trials = trials(SPEC, LOG, "set.total=200,100");
    assertThat(winners(trials)).containsOnly(false);
    assertThat(trials.get(0).number("per_extra_unit"))
        .isEqualTo((trials.get(0).number("reward") - trials.get(1).number("reward")) / 100);
    assertThat(winners(trials(SPEC, LOG, "set.total=100,200", "algorithm.block=300,1")))
        .containsExactly(false, true, false, true);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          algorithm.blok=1,2    | Did you mean 'block'?
          algoritm.block=1,2    | Did you mean 'algorithm'?
          algorithm.block=1,x   | expected a whole number
          algorithm.block       | give a key and its values
          algorithm.block=1,,2  | give a key and its values
          algorithm..block=1    | give a key and its values
          algorithm.block=1,1   | given twice
          set.total.x=1         | expected keys and values
          set.total=160,1       | set.total=1:
          algorithm.start=[a    | not valid YAML
          algorithm.name=dobga  | needs a network
          log.time=day,dya      | log.time=dya:
          """)
  void mistakesNameTheOption(String sweep, String message) {
    Run run = Run.of("replay", SPEC, LOG, "--sweep", sweep);
    assertThat(run.err()).startsWith("error: --sweep ").contains(message);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void whatCannotBeSweptIsRefused() throws IOException {
    String values =
        IntStream.rangeClosed(1, 15).mapToObj(Integer::toString).collect(Collectors.joining(","));
    assertThat(
            Run.of(
                    "replay",
                    SPEC,
                    LOG,
                    "--sweep",
                    "algorithm.block=" + values,
                    "--sweep",
                    "algorithm.seed=" + values)
                .err())
        .contains("200 combinations");
    assertThat(Run.of("replay", SPEC, "-", "--sweep", "log.period=day,week").err())
        .contains("only once");
    Path unscored =
        Files.writeString(
            directory.resolve("s.yaml"), "learner: a\nset: {total: 9}\nlog: {time: day}");
    assertThat(Run.of("replay", unscored, LOG, "--sweep", "algorithm.block=1,2").err())
        .contains("cannot be scored");
  }
}
