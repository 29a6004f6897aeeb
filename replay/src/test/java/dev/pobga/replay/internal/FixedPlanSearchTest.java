package dev.pobga.replay.internal;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.read.ListLog;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.spec.internal.SpecFile;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FixedPlanSearchTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "set: {total: 12}",
        "set: {total: 12, unit: 1}",
        "set: {total: 12}, objective: {min_return: 0.7}"
      })
  void anotherCoreFindsTheSameBaselines(String keys) {
    SplittableRandom random = new SplittableRandom(1);
    List<Round> rounds =
        IntStream.range(0, 3000)
            .mapToObj(t -> new Round(random.doubles(3, 0, 10).toArray(), null, t + 1))
            .toList();
    Playback playback =
        Playback.of(
            SpecFile.parse("spec", "{learner: stock, reward: {model: demand}, " + keys + "}"),
            new ListLog(List.of("a", "b", "c"), rounds));
    Baselines alone = search(playback, false);
    assertThat(alone.reward()).isPositive();
    assertThat(search(playback, true))
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(alone);
  }

  private static Baselines search(Playback playback, boolean otherCore) {
    FixedPlanSearch search =
        new FixedPlanSearch(requireNonNull(playback.spec().model()), playback, otherCore);
    playback.forEachRound(next -> search.add(next.round().values()));
    return search.result();
  }
}
