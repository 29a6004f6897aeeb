package dev.pobga.replay.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.read.ListLog;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.simulation.internal.Channels;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpendLogsTest {
  @TempDir Path directory;

  private List<String> rounds(String spec, String log) throws IOException {
    Path file = Files.writeString(directory.resolve("log.csv"), log.replace('|', '\n'));
    SpecFile parsed =
        SpecFile.parse("spec", "learner: x\nset: {total: 9}\n" + spec.replace("; ", "\n"));
    List<String> rounds = new ArrayList<>();
    try (Playback playback =
        Playback.open(Playback.offline(parsed), file.toString(), warning -> {})) {
      playback
          .log()
          .forEach(
              round ->
                  rounds.add(
                      (Arrays.toString(round.values()) + Arrays.toString(round.spent()))
                          .replace(".0", "")));
    }
    return rounds;
  }

  @Test
  void aBlankOrAbsentRewardIsNotAZero() throws IOException {
    List<String> expected = List.of("[5, NaN][1, 2]", "[0, NaN][3, 0]");
    assertThat(
            rounds(
                "feedback: rewards; log: {time: t, item: i, value: v, spent: s}",
                "t,i,s,v|1,a,1,5|1,b,2,|2,a,3,0"))
        .isEqualTo(expected);
    assertThat(rounds("feedback: rewards; log: {spent: {a: sa, b: sb}}", "sb,a,sa,b|2,5,1,|,0,3,"))
        .isEqualTo(expected);
  }

  @Test
  void aRoundWithoutItsTotalIsLeftOut() throws IOException {
    List<String> expected = List.of("[7][1, 2]", "[0][3, 0]");
    assertThat(rounds("feedback: totals; log: {value: v, spent: [a, b]}", "a,v,b|1,7,2|5,,5|3,0,"))
        .isEqualTo(expected);
    assertThat(
            rounds(
                "feedback: totals; log: {time: t, item: i, value: v, spent: s}",
                "t,i,s,v|1,a,1,3|1,b,2,4|2,a,5,|3,a,3,0"))
        .isEqualTo(expected);
  }

  @Test
  void underACalendarRoundsAreTheUsersDays() throws IOException {
    assertThat(
            rounds(
                "feedback: rewards; algorithm: {every: day, timezone: America/New_York}; log:"
                    + " {time: t, item: i, value: v, spent: s}",
                "t,i,s,v|2026-01-01T20:00Z,a,1,1|2026-01-02T04:00Z,a,2,2|2026-01-02T05:00Z,a,4,4|2026-01-02"
                    + " 23:00,a,8,8"))
        .containsExactly("[3][3]", "[12][12]");
  }

  @Test
  void mistakesNameTheirCure() {
    assertThatThrownBy(() -> rounds("log: {time: t, item: i, value: v, spent: s}", ""))
        .hasMessageContaining("needs 'feedback: rewards'");
    assertThatThrownBy(() -> rounds("items: [a, b]; feedback: rewards; log: {spent: {a: sa}}", ""))
        .hasMessageContaining("log.spent.b: missing");
    assertThatThrownBy(() -> rounds("feedback: totals; log: {value: v, spent: [a]}", "a,v|-1,2"))
        .hasMessageContainingAll("log.csv:2", "spend for 'a'");
  }

  @Test
  void theHeldOutEndTellsRealCurvesFromNoise() {
    Channels world = new Channels(Channels.Form.EXPONENTIAL, 5, 0.1, 1);
    Result real = Replay.inMemory(world.history(200, 1), PlanSink.NONE);
    assertThat(real.note()).contains("model-based");
    assertThat(real.fitted().heldOut().rounds()).isEqualTo(40);
    assertThat(real.fitted().heldOut().explained()).isGreaterThan(0.8);
    assertThat(real.baselines().reward())
        .isCloseTo(200 * world.best(), withinPercentage(3))
        .isCloseTo(real.baselines().upperBound(), withinPercentage(0.01));

    Playback history = world.history(200, 1);
    List<Round> rounds = ((ListLog) history.log()).list();
    List<Round> mismatched =
        IntStream.range(0, 199)
            .mapToObj(
                t -> new Round(rounds.get(t).values(), rounds.get(t + 1).spent(), null, null, 1))
            .toList();
    Result noise =
        Replay.inMemory(
            Playback.of(history.file(), new ListLog(history.log().items(), mismatched)),
            PlanSink.NONE);
    assertThat(noise.fitted().heldOut().explained()).isLessThan(0.05);
  }

  @Test
  void theTextbookAdvertisingSetFavoursTvAndRadio() {
    SpecFile spec =
        SpecFile.parse(
            "s",
            "{learner: x, set: {total: 200}, feedback: totals, log: {value: Sales, spent: [TV,"
                + " Radio, Newspaper]}}");
    Result result =
        Shared.replay(spec, Shared.file("data/marketing/Advertising.csv"), PlanSink.NONE);
    assertThat(result.fitted().heldOut().explained()).isGreaterThan(0.85);
    assertThat(result.baselines().plan()[2]).isLessThan(5);
    assertThat(result.fitted().describe(result.spec().items(), result.baselines().plan()))
        .last()
        .asString()
        .contains("'Radio' more than the log ever did");
  }
}
