package dev.pobga.replay.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pobga.core.internal.Vectors;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.simulation.internal.AdAccount;
import dev.pobga.simulation.internal.AdPolicies;
import dev.pobga.simulation.internal.IdleChannel;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdAccountTest {
  private static AdAccount account(double tightness, AdAccount.Past past) {
    return new AdAccount(1, 8, tightness, past, 90, 120);
  }

  @ParameterizedTest
  @CsvSource({"0.6, VARIED, 0.85", "1.6, STEADY, 0.85", "1.6, UNKNOWN, 0.7"})
  void theLearnerPassesLastMonthsSplitWithin30DaysAndKeepsTheBudget(
      double tightness, AdAccount.Past past, double shareOfOracle) {
    AdAccount own = account(tightness, past);
    AdPolicies.learner(own, SpecFile.parse("ads.yaml", own.spec()).resolve());
    AdAccount lastMonth = AdPolicies.lastMonth(account(tightness, past));
    assertThat(IntStream.rangeClosed(97, 120))
        .anyMatch(end -> own.surplus(end - 7, end) > lastMonth.surplus(end - 7, end));
    assertThat(own.surplus(90, 120))
        .isGreaterThan(
            shareOfOracle * AdPolicies.oracle(account(tightness, past)).surplus(90, 120));
    assertThat(own.monthsSpent()[0]).isBetween(tightness < 1 ? 0.98 : 0, 1.01);
  }

  @Test
  void aReplayKeepsEachMonthsBudgetAndCannotSeeALaterExport(@TempDir Path folder)
      throws IOException {
    AdAccount account = new AdAccount(2, 4, 0.6, AdAccount.Past.VARIED, 40, 47);
    for (int morning = 1; morning <= 40; morning++) {
      Files.writeString(
          folder.resolve(AdAccount.date(morning) + ".csv"),
          account.export(Math.max(0, morning - 14), morning));
    }
    List<double[]> plans = replay(account, folder);
    assertThat(plans.subList(0, 31).stream().mapToDouble(Vectors::sum).sum())
        .isCloseTo(account.monthBudget(0), withinPercentage(20));

    Path export = folder.resolve(AdAccount.date(35) + ".csv");
    Files.writeString(
        export, Files.readString(export).replaceAll(",[\\d.]+,([01])\n", ",999,$1\n"));
    List<double[]> changed = replay(account, folder);
    assertThat(changed.subList(0, 35)).containsExactlyElementsOf(plans.subList(0, 35));
    assertThat(changed.get(35)).isNotEqualTo(plans.get(35));
  }

  private static List<double[]> replay(AdAccount account, Path folder) {
    List<double[]> plans = new ArrayList<>();
    SpecFile spec = SpecFile.parse("ads.yaml", account.spec()).with("pace.counts", "plans");
    try (Playback playback =
        Playback.open(Playback.offline(spec), folder.toString(), warning -> {})) {
      Result result = Replay.inMemory(playback, (block, rounds, agent, plan) -> plans.add(plan));
      assertThat(result.worst().reward())
          .isBetween(result.baselines().even(), result.baselines().foresight());
    }
    return plans;
  }

  @Test
  void aChannelThatOnlyFollowsTheMarketIsNotCreditedWithIt() {
    Path file = Shared.file("data/marketing/robyn_dt_simulated_weekly.csv");
    FittedModel plain = FittedModel.of(IdleChannel.addedTo(file, 1, false, false));
    FittedModel told = FittedModel.of(IdleChannel.addedTo(file, 1, true, true));
    assertThat(IdleChannel.marginal(plain.curves()::at)).isGreaterThan(10);
    assertThat(IdleChannel.marginal(told.curves()::at)).isLessThan(2);
    assertThat(told.heldOut().error()).isLessThan(plain.heldOut().error() / 2);
  }
}
