package dev.pobga.replay.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.replay.internal.Result;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayTest {
  @TempDir Path directory;

  private TestReplay prepare(String spec, String log) throws IOException {
    return new TestReplay(
            Files.writeString(
                directory.resolve("spec.yaml"), "learner: x\n" + spec.replace("; ", "\n")),
            Files.writeString(directory.resolve("log.csv"), log))
        .plans(directory.resolve("plans.csv"));
  }

  private Result replay(String spec, String log) throws IOException {
    return prepare(spec, log).run().results().get(0);
  }

  @Test
  void eachRoundIsScoredOnThePlanMadeBeforeIt() throws IOException {
    Result result =
        replay(
            "items: [a, '=b']; set: {total: 4}; reward: {model: demand}; algorithm: {block: 2,"
                + " schedule: fixed, eta: 1, epsilon: 0.1, boost: false, projection: exact}",
            "a,=b\n3,0\n3,1\n3,5\n");
    assertThat(directory.resolve("plans.csv"))
        .hasContent("block,rounds,a,'=b\n1,2,0.0,0.0\n2,1,2.0,1.0\n");
    assertThat(result.worst().reward()).isEqualTo(3);
    assertThat(result.baselines().plan()).containsExactly(3, 1);
    assertThat(result.baselines().reward()).isEqualTo(11);
  }

  @Test
  void aLogOfGradientsGivesPlansButNoScore() throws IOException {
    TestReplay replay = prepare("items: [a, b]; set: {total: 4}", "a,b\n1,0\n1,0\n");
    assertThat(replay.run().results().get(0).worst().nextPlan()[0]).isGreaterThan(2);
    assertThat(Json.write(replay.json().map())).contains("\"share\":null", "cannot be scored");
  }

  @Test
  void withAModelReplayComputesGradientsAtTheProbe() throws IOException {
    Result result =
        replay(
            "items: [a, b]; set: {total: 4}; reward: {model: saturation}; feedback: gradients;"
                + " algorithm: {boost: false}",
            "a,b\n" + "9,1\n".repeat(500));
    assertThat(result.baselines().share(result.worst().reward())).isBetween(0.99, 1.0);
  }

  @Test
  void negativeDemandNamesItsLine() {
    assertThatThrownBy(
            () ->
                replay(
                    "items: [a, b]; set: {total: 4}; reward: {model: demand}", "a,b\n1,2\n1,-2\n"))
        .hasMessageContainingAll("log.csv:3", "'b'", "negative");
  }
}
