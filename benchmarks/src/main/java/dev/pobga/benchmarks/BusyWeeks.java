package dev.pobga.benchmarks;

import dev.pobga.replay.internal.FittedModel;
import dev.pobga.simulation.internal.IdleChannel;
import java.nio.file.Path;
import java.util.List;

/** What fitted totals make of a channel that earns nothing, and whose spend follows the market. */
final class BusyWeeks {
  private BusyWeeks() {}

  static void run() {
    Path file = Benchmarks.shared("data/marketing/robyn_dt_simulated_weekly.csv");
    if (file == null) {
      return;
    }
    Benchmarks.header("Spec", "Marginal return of the idle channel", "Held-out error");
    for (String keys : List.of("", "forecast: {}", "forecast: {}; features")) {
      List<FittedModel> fits =
          Benchmarks.SEEDS.stream()
              .map(
                  seed ->
                      FittedModel.of(
                          IdleChannel.addedTo(
                              file, seed, !keys.isEmpty(), keys.contains("features"))))
              .toList();
      Benchmarks.row(
          keys.isEmpty() ? "no forecast" : keys,
          Benchmarks.over(fits, fit -> IdleChannel.marginal(fit.curves()::at)),
          Benchmarks.over(fits, fit -> fit.heldOut().error()));
    }
  }
}
