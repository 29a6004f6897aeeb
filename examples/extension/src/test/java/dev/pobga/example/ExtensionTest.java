package dev.pobga.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.PlanSink;
import dev.pobga.replay.internal.Replay;
import dev.pobga.replay.internal.Result;
import dev.pobga.spec.internal.SpecFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExtensionTest {
  private final SpecFile spec = SpecFile.read(Path.of("spec.yaml"));

  @ParameterizedTest
  @ValueSource(strings = {"logarithmic", "saturation"})
  void theOwnSetIsFoundAndLearntOn(String model) {
    PlanSink withinTheLimit =
        (block, rounds, agent, plan) ->
            assertThat(Arrays.stream(plan).map(x -> x * x).sum()).isLessThan(100 + 1e-9);
    try (Playback playback =
        Playback.open(spec.with("reward.model", model), "../steady.csv", warning -> {})) {
      Result result = Replay.inMemory(playback, withinTheLimit);
      assertThat(result.share()).isGreaterThan(0.99);
      assertThat(result.baselines().upperBound())
          .isCloseTo(result.baselines().reward(), withinPercentage(0.5));
    }
  }

  @Test
  void mistakesAreRefusedWithTheirPlace() {
    SpecFile listed = spec.withItems(List.of("a"));
    assertThatThrownBy(() -> listed.with("set.limit", "0").resolve())
        .hasMessageContainingAll("spec.yaml:6: set:", "'limit' above zero");
    assertThatThrownBy(() -> listed.with("set.kind", "risk-limt").resolve())
        .hasMessageContaining("Did you mean 'risk-limit'?");
    assertThatThrownBy(() -> listed.with("algorithm.projection", "exact").resolve())
        .hasMessageContaining("only an oracle");
  }
}
