package dev.pobga.replay.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.read.ListLog;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.replay.internal.rival.Comparison;
import dev.pobga.replay.internal.rival.RivalTuner;
import dev.pobga.simulation.internal.QuadraticWorld;
import dev.pobga.spec.internal.RivalChoice;
import dev.pobga.spec.internal.RivalName;
import dev.pobga.spec.internal.SpecFile;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RivalsTest {
  private static final String STOCK = "set: {total: 4}; reward: {model: demand}";

  private static SpecFile spec(String text) {
    return SpecFile.parse("spec", "learner: x\nitems: [a, b]\n" + text.replace("; ", "\n"));
  }

  /** Demand of 4 for a, and from halfway for b. */
  private static Log switching(int rounds) {
    return new ListLog(
        List.of("a", "b"),
        IntStream.range(0, rounds)
            .mapToObj(
                t -> new Round(t < rounds / 2 ? new double[] {4, 0} : new double[] {0, 4}, null, t))
            .toList());
  }

  private static List<Result> compare(SpecFile spec, Log log, String... names) {
    RivalChoice choice = RivalChoice.of(spec);
    Playback playback = Playback.of(choice.rest(), log);
    return new Comparison(choice, List.of(names))
        .run(
            playback,
            sink -> Replay.inMemory(playback, sink),
            name -> PlanSink.NONE,
            Progress.NONE,
            warning -> {});
  }

  private static List<String> names(List<Result> results) {
    return results.stream().map(result -> result.policy().name()).toList();
  }

  @ParameterizedTest
  @EnumSource(RivalName.class)
  void everyPlanIsFeasibleAndEveryLearnerBeatsTheEvenSplit(RivalName rival) {
    QuadraticWorld lone = new QuadraticWorld(600, 1, 0, 1);
    boolean seasonal = rival == RivalName.SEASONAL;
    QuadraticWorld world =
        seasonal || rival.fits(lone.spec().resolve()) ? lone : new QuadraticWorld(600, 4, 0, 1);
    SpecFile spec =
        world.spec().with("set.min", "0.05").with("forecast.seasons", seasonal ? "7" : null);
    Playback playback = Playback.of(spec, world);
    long[] played = {0};
    Result result =
        new RivalTuner(playback, null, RivalName.DEFAULT_WINDOW, 5000)
            .run(
                rival,
                (block, rounds, agent, plan) -> {
                  assertThat(playback.spec().set().contains(plan, 1e-12)).isTrue();
                  played[0] += rounds;
                });
    assertThat(played[0]).isEqualTo(world.rounds()).isEqualTo(result.rounds());
    if (rival == RivalName.EVEN || rival == RivalName.START) {
      assertThat(result.worst().reward()).isCloseTo(result.baselines().even(), within(1e-6));
    } else {
      assertThat(result.worst().reward()).isGreaterThan(result.baselines().even());
    }
  }

  /** T = 16, so K is 4, 64 or 5; a plan is built at the start and after each full block. */
  @ParameterizedTest
  @CsvSource({
    "oga, 1, 16, 0, 16, 0",
    "meta-fw, 1, 64, 68, 0, 0",
    "sto-meta-fw, 1, 1024, 1088, 0, 0",
    "mono-fw, 1, 16, 20, 0, 0",
    "dobga, 2, 32, 0, 32, 32",
    "dmfw, 2, 2048, 2176, 0, 4224",
    "mono-dmfw, 2, 32, 40, 0, 70"
  })
  void countsFollowTheRules(
      String name, int agents, long gradients, long calls, long projections, long messages) {
    String network = agents == 1 ? "" : "; network: {agents: 2}";
    Result result = compare(spec(STOCK + network), switching(16 * agents), name).get(1);
    assertThat(result.counts().used()).isEqualTo(gradients);
    assertThat(result.counts().oracleCalls()).isEqualTo(calls);
    assertThat(result.policy().projections()).isEqualTo(projections);
    assertThat(result.counts().messages()).isEqualTo(messages);
    assertThat(result.policy().note()).isNull();
  }

  @Test
  void aCapIsStated() {
    Playback playback = Playback.of(spec(STOCK), switching(100));
    Result result =
        new RivalTuner(playback, null, 1, 1000).run(RivalName.STO_META_FW, PlanSink.NONE);
    assertThat(result.policy().note()).isEqualTo("K is capped at 10; its rule asks for 1,000.");
  }

  @Test
  void allIsWhatFitsWithTheSpecsOwnFirst() {
    assertThat(names(compare(spec(STOCK + "; algorithm: {name: oga}"), switching(10), "all")))
        .containsExactly(
            "oga",
            "pobga",
            "even",
            "start",
            "rolling",
            "obga",
            "meta-fw",
            "sto-meta-fw",
            "mono-fw");
    List<Result> network =
        compare(
            spec(STOCK + "; network: {agents: 3}; algorithm: {block: 2}"), switching(17), "all");
    assertThat(names(network))
        .containsExactly("pobga", "even", "start", "dobga", "dmfw", "mono-dmfw");
    assertThat(network).allMatch(result -> result.rounds() == 17);
  }

  @Test
  void rollingSeesOnlyItsWindowOfThePast() {
    // It loses half of the first round to its even start, and all of the round of the switch.
    SpecFile spec = spec(STOCK + "; algorithm: {name: rolling, window: 1}");
    assertThat(compare(spec, switching(20)).get(0).worst().reward()).isEqualTo(80 - 2 - 4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "set: {total: 4} | all | no 'reward'",
        STOCK + " | dmfw | needs a network",
        STOCK + "; network: {agents: 2} | oga | lone learner",
        STOCK + " | monofw | mono-fw"
      })
  void mistakesNameTheirCure(String spec, String name, String words) {
    assertThatThrownBy(() -> compare(spec(spec), switching(4), name))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(words);
  }
}
