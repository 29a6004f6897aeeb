package dev.pobga.replay.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.read.ListLog;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.simulation.internal.MovingTotal;
import dev.pobga.simulation.internal.SparseSales;
import dev.pobga.spec.internal.SpecFile;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorldsTest {
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aMovingTotalIsFollowedAndItsWorthIsKnown(long seed) {
    assertThat(new MovingTotal(FeedbackKind.OBSERVATIONS, seed).shareOver(500)).isGreaterThan(0.97);
    DoubleSummaryStatistics worths =
        new MovingTotal(FeedbackKind.OBSERVATIONS, seed).settledWorths();
    assertThat(List.of(worths.getMin(), worths.getMax()))
        .allSatisfy(ratio -> assertThat(ratio).isBetween(0.9, 1.1));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void storesThatNeverSellLoseTheirStockOnSalesAlone(long seed) {
    assertThat(Replay.inMemory(SparseSales.playback(1000, seed), PlanSink.NONE).share())
        .isGreaterThan(0.9);
  }

  @Test
  void aStartThatIsAlreadyBestShowsAsALoss() {
    SpecFile spec =
        SpecFile.parse(
            "s",
            "{learner: x, set: {total: 10}, reward: {model: demand}, algorithm: {start: {a: 7, b:"
                + " 3}}}");
    List<Round> rounds =
        IntStream.range(0, 100)
            .mapToObj(
                t -> new Round(t % 4 == 0 ? new double[] {9, 1} : new double[] {7, 3}, null, t))
            .toList();
    Result result =
        Replay.inMemory(Playback.of(spec, new ListLog(List.of("a", "b"), rounds)), PlanSink.NONE);
    assertThat(result.baselines().start()).isEqualTo(result.baselines().reward());
    assertThat(result.verdict()).contains("LESS than keeping the starting plan");
  }
}
