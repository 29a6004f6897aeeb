package dev.pobga.replay.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.Replay;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GoldenTest {
  private static final Path GOLDEN = Path.of("../golden");

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"pobga-small", "pobga-wide", "dpobga-ring"})
  void thePapersAlgorithmGivesTheGoldenPlans(String name) throws IOException {
    Path file = directory.resolve("plans.csv");
    new TestReplay(GOLDEN.resolve(name + ".json"), GOLDEN.resolve(name + ".csv")).plans(file).run();
    List<String> actual = Files.readAllLines(file);
    List<String> expected = Files.readAllLines(GOLDEN.resolve(name + ".plans.csv"));
    assertThat(actual).hasSameSizeAs(expected).startsWith(expected.get(0));
    for (int row = 1; row < expected.size(); row++) {
      assertThat(numbers(actual.get(row)))
          .containsExactly(numbers(expected.get(row)), within(1e-9));
    }
  }

  @Test
  void cutsNeedUnderAFifteenthOfThePapersOracleCalls() {
    SpecFile spec = SpecFile.read(GOLDEN.resolve("pobga-wide.json"));
    LearnerCounts cuts = countsOnTheWideLog(spec.with("algorithm.projection", "cuts"));
    assertThat(cuts.cutShort()).isZero();
    assertThat(15 * cuts.oracleCalls()).isLessThan(countsOnTheWideLog(spec).oracleCalls());
  }

  private static LearnerCounts countsOnTheWideLog(SpecFile spec) {
    try (Playback playback = Playback.open(spec, GOLDEN + "/pobga-wide.csv", warning -> {})) {
      return Replay.inMemory(playback).counts();
    }
  }

  private static double[] numbers(String row) {
    return Pattern.compile(",").splitAsStream(row).mapToDouble(Double::parseDouble).toArray();
  }
}
