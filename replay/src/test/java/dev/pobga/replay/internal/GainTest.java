package dev.pobga.replay.internal;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.gain.Gain;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.rival.Comparison;
import dev.pobga.simulation.internal.HoldoutWorld;
import dev.pobga.simulation.internal.HoldoutWorld.Look;
import dev.pobga.spec.internal.RivalChoice;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GainTest {
  private static final int DAYS = 60;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "algorithm: {block: 3, start: {a: 5, b: 10, c: 15}}, reward: {model: saturation, scale: 8}",
        "algorithm: {block: 20, start: {a: 5, b: 10, c: 15}}, reward: {model: demand}, objective:"
            + " {min_return: 0.2}",
        "algorithm: {every: day, start: {a: 5, b: 10, c: 15}}, reward: {model: demand}",
        "algorithm: {every: day, start: {a: 5, b: 10, c: 15}}, reward: {model: demand}, forecast:"
            + " {lead: 2}, objective: {min_return: 0.2}"
      })
  void theLiveScoreIsReplaysOnTheSameLog(String rest, @TempDir Path folder) throws IOException {
    boolean daily = rest.contains("every");
    SpecFile file =
        SpecFile.parse(
            "spec",
            "{learner: x, items: [a, b, c], set: {total: 30, unit: 1}, log: {time: date%s}, %s}"
                .formatted(daily ? ", total: supply" : "", rest));
    Learner live = Learner.inMemory(file.resolve(), "x", null);
    Random random = new Random(1);
    List<String> rows = new ArrayList<>(List.of("date,supply,a,b,c"));
    for (int day = 0; daily && day < DAYS; day++) {
      String date = LocalDate.ofEpochDay(day).toString();
      live.accept(
          new Input.NewOutlook(new Outlook(date, null, null, supply(day), null, null, Map.of())),
          0);
    }
    long now = 0;
    for (int day = 0; day < DAYS; day++) {
      double[] demand = {25 * random.nextDouble(), 12 * random.nextDouble(), random.nextInt(6)};
      rows.add(
          "%s,%s,%s,%s,%s"
              .formatted(LocalDate.ofEpochDay(day), supply(day), demand[0], demand[1], demand[2]));
      live.accept(Event.of(demand), now);
      now = daily ? live.deadline() : 0;
      live.accept(Input.TICK, now);
    }
    Path log = Files.write(folder.resolve("log.csv"), rows);
    Playback playback = Playback.open(Replay.specOf(file), log.toString(), warning -> {});
    List<Result> results =
        new Comparison(RivalChoice.of(file), List.of("rolling"))
            .run(
                playback,
                sink -> Replay.inMemory(playback, sink),
                name -> PlanSink.NONE,
                Progress.NONE,
                warning -> {});

    Gain gain = requireNonNull(live.gain());
    Baselines baselines = requireNonNull(results.get(0).baselines());
    assertThat(gain.earned()).isCloseTo(results.get(0).worst().reward(), within(1e-6));
    assertThat(earned(gain, Gain.START)).isCloseTo(baselines.start(), within(1e-6));
    assertThat(earned(gain, Gain.EVEN)).isCloseTo(baselines.even(), within(1e-6));
    if (rest.contains("block: 20")) {
      assertThat(gain.note()).contains("left out");
    } else {
      assertThat(earned(gain, Gain.RESOLVER))
          .isCloseTo(results.get(1).worst().reward(), within(1e-6));
    }
  }

  private static double supply(int day) {
    return 20 + day * 7 % 23;
  }

  private static double earned(Gain gain, String rival) {
    return requireNonNull(gain.against().get(rival)).earned();
  }

  @Test
  void theHoldoutsIntervalCoversTheTruthOnEveryDayAndFindsARealGain() {
    Spec spec = HoldoutWorld.spec(0.2, false);
    List<List<Look>> runs =
        Stream.of(HoldoutWorld.values())
            .flatMap(world -> LongStream.range(0, 12).mapToObj(seed -> world.run(spec, seed, 150)))
            .toList();
    assertThat(runs.stream().filter(run -> run.stream().anyMatch(Look::misses)))
        .hasSizeLessThanOrEqualTo(4);

    List<Look> sum = HoldoutWorld.sum(runs);
    Look last = sum.get(sum.size() - 1);
    assertThat(sum).noneMatch(Look::misses);
    assertThat(last.start().low()).isGreaterThan(0.5 * last.truth());
  }
}
