package dev.pobga.replay.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.rival.RivalTuner;
import dev.pobga.simulation.internal.Films;
import dev.pobga.simulation.internal.LocalOptimumWorld;
import dev.pobga.simulation.internal.QuadraticWorld;
import dev.pobga.spec.internal.RivalName;
import dev.pobga.spec.internal.SpecFile;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NonConcaveTest {
  @Test
  void boostingLeavesALocalOptimumThatHoldsPlainAscent() {
    LocalOptimumWorld world = new LocalOptimumWorld(15);
    Playback boosted = Playback.of(world.spec(), world.log(200));
    Playback plain = Playback.of(world.spec().with("algorithm.boost", "false"), boosted.log());
    Result stuck = Replay.inMemory(plain, PlanSink.NONE);
    assertThat(stuck.baselines().reward()).isCloseTo(30 * 200, within(1e-3));
    assertThat(stuck.share()).isCloseTo(16.0 / 30, within(1e-6));
    assertThat(Replay.inMemory(boosted, PlanSink.NONE).share()).isGreaterThan(0.85);
    RivalTuner tuner = new RivalTuner(boosted, null, RivalName.DEFAULT_WINDOW);
    assertThat(tuner.run(RivalName.OGA, PlanSink.NONE).share()).isLessThan(0.54);
    assertThat(tuner.run(RivalName.OBGA, PlanSink.NONE).share()).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @CsvSource({"1, MONO_FW", "4, MONO_DMFW"})
  void withNoMoreCallsPobgaHasHalfTheRegret(int agents, RivalName rival) {
    QuadraticWorld world = new QuadraticWorld(30_000, agents, 0.5, 1);
    SpecFile spec = world.spec().with("algorithm.projection", "cuts").with("algorithm.block", "10");
    Playback playback = Playback.of(spec, world);
    Result pobga = Replay.inMemory(playback, PlanSink.NONE);
    assertThat(pobga.agents()).allMatch(agent -> agent.counts().oracleCalls() <= 30_000);
    assertThat(pobga.regret()).isLessThan(RivalTuner.best(playback, rival).regret() / 2);
  }

  @Test
  void onePassOverMovieLensNearsOfflineGreedy() {
    Path ratings = Shared.file("data/ratings/movielens_latest_small_ratings.csv");
    try (Playback films =
        Playback.open(Films.spec(ratings, 200, 10), ratings.toString(), warning -> {})) {
      assertThat(Films.greedy(films.log(), 10)).isEqualTo(2625.5);
      Result result = Replay.inMemory(films, PlanSink.NONE);
      assertThat(result.baselines().reward()).isBetween(2625.5, result.baselines().upperBound());
      assertThat(result.worst().reward()).isGreaterThan(0.93 * 2625.5);
    }
  }
}
