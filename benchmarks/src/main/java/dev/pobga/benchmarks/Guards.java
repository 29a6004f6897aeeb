package dev.pobga.benchmarks;

import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.replay.internal.Replay;
import dev.pobga.simulation.internal.MovingTotal;
import dev.pobga.simulation.internal.SparseSales;
import java.util.DoubleSummaryStatistics;
import java.util.function.BiFunction;

/** Changing totals, the worth of budget, and whole units. */
final class Guards {
  private Guards() {}

  static void run() {
    Benchmarks.header("Figure", "Observations", "Rewards");
    row(
        "Share, with the total moving by up to 30% every 10 blocks",
        (feedback, seed) -> new MovingTotal(feedback, seed).shareOver(500));
    row(
        "Reported worth over true worth, once settled",
        (feedback, seed) -> new MovingTotal(feedback, seed).settledWorths().getAverage());
    row(
        "1 less its largest error in 100 decisions",
        (feedback, seed) -> {
          DoubleSummaryStatistics worths = new MovingTotal(feedback, seed).settledWorths();
          return 1 - Math.max(worths.getMax() - 1, 1 - worths.getMin());
        });
    Benchmarks.row(
        "Dead stores, share",
        Benchmarks.overSeeds(seed -> Replay.inMemory(SparseSales.playback(1000, seed)).share()),
        "");
  }

  private static void row(String name, BiFunction<FeedbackKind, Long, Double> figure) {
    Benchmarks.row(
        name,
        Benchmarks.overSeeds(seed -> figure.apply(FeedbackKind.OBSERVATIONS, seed)),
        Benchmarks.overSeeds(seed -> figure.apply(FeedbackKind.REWARDS, seed)));
  }
}
