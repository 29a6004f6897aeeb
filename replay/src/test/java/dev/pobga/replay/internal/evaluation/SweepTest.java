package dev.pobga.replay.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.spec.internal.json.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepTest {
  private static final Path SPEC = TestReplay.example("steady.yaml");
  private static final Path LOG = TestReplay.example("steady.csv");

  @TempDir private Path directory;

  private static List<Fields> trials(Path spec, Path log, String... sweeps) {
    return new TestReplay(spec, log).sweep(sweeps).json().object("sweep").objects("trials");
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
      double reward = new TestReplay(spec, LOG).run().results().get(0).worst().reward();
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
    assertThat(String.join("\n", new TestReplay(spec, log).sweep(sweep).run().sweep().findings()))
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
    assertThat(new TestReplay(SPEC, LOG).sweep(sweep).refusal())
        .startsWith("--sweep ")
        .contains(message);
  }

  @Test
  void whatCannotBeSweptIsRefused() throws IOException {
    String values =
        IntStream.rangeClosed(1, 15).mapToObj(Integer::toString).collect(Collectors.joining(","));
    assertThat(
            new TestReplay(SPEC, LOG)
                .sweep("algorithm.block=" + values, "algorithm.seed=" + values)
                .refusal())
        .contains("200 combinations");
    assertThat(new TestReplay(SPEC, "-").sweep("log.period=day,week").refusal())
        .contains("only once");
    Path unscored =
        Files.writeString(
            directory.resolve("s.yaml"), "learner: a\nset: {total: 9}\nlog: {time: day}");
    assertThat(new TestReplay(unscored, LOG).sweep("algorithm.block=1,2").refusal())
        .contains("cannot be scored");
  }
}
